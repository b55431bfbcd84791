"""Answers that satisfy a law by saying nothing, and failures of the machinery, are no pass."""

import math

import numpy as np
import pytest

from oracle.conformance.foreign_laws import geometry, quadrature, trial
from tests.foreign_laws.sound import SOUND, base, weighted


def declining(*_):
    raise NotImplementedError


@pytest.mark.parametrize("factor", [0, math.nan])
def test_no_law_passes_for_zeros_or_nan(factor, verify):
    def scaled(function):
        return lambda *arguments: factor * np.array(function(*arguments))

    report = verify({name: scaled(f) for name, f in SOUND.items()}, spins="1/2", max_j=1)
    assert [entry.id for entry in report.entries if entry.outcome == "pass"] == []


@pytest.mark.parametrize(
    ("name", "function"),
    [
        ("wigner_function", lambda *_: 1.0),
        ("wigner_function", lambda spins, matrix, angles: matrix.trace()),
        ("husimi_function", lambda spins, matrix, angles: matrix.trace()),
        ("star_product", lambda spins, f, g: f),
        ("evolve", lambda spins, h, rho, t: rho),
        ("wigner_d", lambda j, m1, m2, beta: float(m1 == m2)),
        ("wigner_6j", declining),
        ("wigner_function", declining),
    ],
)
def test_no_law_passes_for_a_function_that_does_nothing(name, function, verify):
    assert {entry.outcome for entry in verify({name: function}).entries} <= {"fail", "undecided"}


def test_a_function_that_declines_everything_spoils_the_run(verify):
    report = verify({"wigner_6j": base.wigner_6j, "evolve": declining})
    assert report.verdict == "fail"
    assert "evolve: offered, but no law was judged on it." in report.notes


def answering(domain):
    return {"wigner_6j": lambda *a: base.wigner_6j(*a) if domain(a) else declining()}


@pytest.mark.parametrize("only", [(0,) * 6, (1,) * 6])
def test_one_value_is_next_to_nothing(verify, only):
    report = verify(answering(lambda a: a == only), max_j=2)
    assert {entry.outcome for entry in report.entries} == {"undecided"}


def test_the_range_is_that_which_was_answered(verify):
    report = verify(answering(lambda a: max(a) <= 1), "six_j_symmetries", max_j=20)
    assert report.verdict == "pass" and "j up to 1," in report.entries[0].scope
    assert report.notes[0] == "wigner_6j: tested to j = 1." and "declined" in report.notes[1]


def test_a_table_must_be_right_below_its_last_degree_too(verify):
    def table(is_right):
        def legendre(top, x):
            labels = [(l, m) for l in range(int(top) + 1) for m in range(l + 1)]
            return [base.associated_legendre(l, m, x) if is_right(l, top) else 7 for l, m in labels]

        return {"associated_legendre_table": legendre}

    sound = verify(table(lambda *_: True), max_j=3)
    assert sound.verdict == "pass" and "declined" not in " ".join(sound.notes)
    assert verify(table(lambda l, top: l == top), max_j=3).verdict == "fail"


def test_an_option_with_no_effect_is_named(verify):
    notes = verify({"wigner_6j": base.wigner_6j}, "six_j_symmetries", spins="3").notes
    assert any(note.startswith("--spins had no effect") for note in notes)
    notes = verify({"evolve": base.evolve}, max_j=20).notes
    assert any(note.startswith("--max-j had no effect") for note in notes)


def test_a_rank_that_vanishes_at_every_node_does_not_slip_through(verify):
    def aliased(spins, matrix, angles):
        hidden = base.spherical_harmonic(3, 0, *angles[0])  # Gauss's nodes are its zeros.
        return base.wigner_function(spins, matrix, angles) + 1e-7 * matrix[0, 0] * hidden

    assert abs(base.spherical_harmonic(3, 0, *quadrature.rule(4)[0][0])) < 1e-15
    outcomes = {entry.id: entry.outcome for entry in verify({"wigner_function": aliased}).entries}
    assert (outcomes["band_limit"], outcomes["traciality"]) == ("fail", "undecided")


@pytest.mark.parametrize("degree", range(1, 8))
def test_a_quadrature_is_exact_to_its_degree_and_no_further(degree):
    nodes, weights = quadrature.rule(degree)
    integrals = weights @ geometry.harmonics(degree + 1, nodes)
    integrals[0] -= math.sqrt(4 * math.pi)
    assert abs(integrals[: (degree + 1) ** 2]).max() < 1e-13 < 0.1 < abs(integrals).max()


@pytest.mark.parametrize("broken", ["search", "_spliced"])
def test_a_failure_of_our_own_is_undecided(broken, verify, monkeypatch):
    monkeypatch.setattr(trial, broken, lambda *_: 1 / 0)
    [entry] = verify({"wigner_6j": base.wigner_6j}, "biedenharn_elliott").entries
    assert entry.outcome == "undecided"
    assert "spin-oracle itself failed: ZeroDivisionError" in entry.failure.message


def test_a_counterexample_is_shrunk(verify):
    halved = {"wigner_function": weighted(lambda J, j, m: 0.5**j)}
    [entry] = verify(halved, "traciality", spins=None, shrink=True).entries
    case = dict(entry.failure.case)
    assert case["spins"] == "1/2"
    assert case["a"].count("[") <= 2 and "." not in case["a"] + case["b"]

    def wrong_from_three(*arguments):
        return base.wigner_6j(*arguments) * (1.01 if arguments[0] >= 3 else 1)

    [entry] = verify(
        {"wigner_6j": wrong_from_three}, "six_j_orthogonality", max_j=9, shrink=True
    ).entries
    assert dict(entry.failure.case)["a"] == "3"


def test_one_wrong_symbol_at_small_j_is_always_found(verify):
    def mistyped(*arguments):
        return -1 / 6 if arguments == (1,) * 6 else base.wigner_6j(*arguments)

    assert verify({"wigner_6j": mistyped}, "six_j_orthogonality").verdict == "fail"
