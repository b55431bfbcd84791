import json
from dataclasses import replace
from itertools import islice, product

import pytest

from oracle import SpinSystem, WignerFunction, wigner_6j
from oracle.laws import domains
from oracle.laws.generic import harmonics
from oracle.laws.law import CENTRAL, Equation
from oracle.laws.proofs import prove_laws
from oracle.laws.registry import all_laws, chosen_laws
from oracle.laws.sampling import sample_laws, samples_of
from oracle.reporting.formats.json import render
from oracle.reporting.verification import verification_report
from properties import deep

NAMED = """linearity inverse reality normalisation traciality covariance associativity cyclicity
trace_as_integral closedness marginal star_algebraic star_arrays star_differential star_integral
moyal matrix_evolution""".split()  # noqa: SIM905


@pytest.mark.parametrize("seed", range(2))
def test_each_central_law_is_asked_for_its_depth(seed):
    for law in chosen_laws(NAMED):
        samples = samples_of(law, seed=seed)
        kinds = [set(sample.systems) for sample in samples]
        assert sum(map(len, kinds)) == len(set().union(*kinds))
        for fewest_spins, least in ((1, 150), (2, 100), (3, 20)):
            on = (each for each in samples if min(map(len, each.systems)) >= fewest_spins)
            assert sum(sample.wanted for sample in on) >= least, law.id


def test_the_report_gives_the_depth_that_was_reached():
    laws = chosen_laws(["inverse"])
    report = verification_report(laws, sample_laws(laws), 0, "verify", "")
    depth = json.loads(render(report))["laws"][0]["depth"]
    assert (depth["distinct"], depth["coupled"]) == (CENTRAL, 120)
    assert min(depth["three_or_more_spins"], depth["mixed_j"], depth["structured"]) >= 20
    assert report.tables[0].rows == (("inverse", *map(str, depth.values())),)
    assert report.entries[0].scope.endswith(", also mixed; dense up to dimension 16.")


def test_repeated_and_empty_cases_add_no_depth(monkeypatch):
    system = [SpinSystem("1/2", "1/2")]
    assert (
        sample_laws(chosen_laws(["spin_algebra"]), system, examples=9)["spin_algebra"].telling == 2
    )
    empty = replace(all_laws()["spin_algebra"], body=lambda system, spin: Equation(0, 0))
    vars(empty)["parameters"] = all_laws()["spin_algebra"].parameters
    monkeypatch.setitem(all_laws(), empty.id, empty)
    tally = sample_laws([empty], system, examples=9)[empty.id]
    assert (tally.cases, tally.telling, tally.systems) == (2, 0, {})


@pytest.mark.parametrize("name", ["associativity", "jacobi", "leibniz"])
def test_all_triples_at_once_count_as_one_at_a_time(name):
    law, system = all_laws()[name], SpinSystem("1/2")
    tally = prove_laws([law], [system])[name]

    one_by_one = [law.check(*triple) for triple in product(harmonics(system), repeat=3)]
    assert (tally.cases, tally.telling) == (len(one_by_one), sum(one_by_one))
    assert not tally.has_ended


@pytest.mark.parametrize("name", ["associativity", "jacobi", "leibniz"])
def test_one_wrong_pair_is_found_among_all_triples(monkeypatch, name):

    system, star = SpinSystem(1), WignerFunction.star
    first, second = (harmonics(system)[k] for k in (7, 2))

    def wrong(f, g, method):
        x, y = f.coefficients()[7], g.coefficients()[2]
        return star(f, g, method) + star(first, second, method) * x * y

    monkeypatch.setattr(WignerFunction, "star", wrong)
    assert len(prove_laws(chosen_laws([name]), [system])[name].failure.arguments) == 3


def test_a_domain_holds_every_symbol_that_is_not_zero():
    every = product(range(4), repeat=6)
    not_zero = {each for each in every if wigner_6j(*(f"{twice}/2" for twice in each))}
    assert not_zero == set(domains.six_j(3))


def test_a_deep_run_starts_with_the_largest_systems_and_follows_its_seed():
    first = list(islice(deep.runs(1), 10))
    assert first == list(islice(deep.runs(1), 10)) != list(islice(deep.runs(2), 10))
    assert "--spins 6x1/2 --dense" in " ".join(first[0][1])
    assert "--spins 10 --dense" in " ".join(first[1][1])


@pytest.mark.parametrize(
    ("modules", "seconds", "status", "words"),
    [
        (["this"], 60, 0, "PASS  Runs that finished: dense N = 6: 0; dense J = 10: 0; this: 1."),
        (["this", "no_such_module", "this"], 60, 1, "-m no_such_module"),
        (["this"], 0, 1, "Allow more minutes."),
    ],
)
def test_how_a_deep_run_ends(capsys, modules, seconds, status, words):
    assert deep.run_for(seconds, [(name, [name]) for name in modules]) == status
    assert capsys.readouterr().out.endswith(words + "\n")
