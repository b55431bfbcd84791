"""The audit can fail: on a changed status, a bad correction, an error, or an empty check."""

from dataclasses import replace

import pytest

import oracle
from oracle.paper import few_spins, routes
from oracle.paper.audit import chosen_claims, ledger, recompute
from oracle.paper.claim import equal, vanishes
from oracle.paper.routes import Calculus, Matrices
from oracle.phase_space.routes import integral
from oracle.reporting.paper import paper_report

CONFIRMED, ERRATUM = chosen_claims(["precession_commutator,antiphase_operator"])


def problem(claim):
    finding = recompute(claim)
    assert paper_report([finding], "").verdict == ("fail" if finding.problem else "pass")
    return finding.problem


def with_cases(cases):
    return replace(CONFIRMED, body=lambda s: iter(cases(s)))


def test_a_false_claim_is_not_confirmed():
    assert "recorded as confirmed, fails" in problem(replace(ERRATUM, correction=None))


def test_a_true_claim_is_no_erratum():
    assert "holds as printed" in problem(replace(ERRATUM, body=ERRATUM.correction.body))


def test_a_wrong_correction_fails():
    wrong = replace(ERRATUM.correction, body=ERRATUM.body)
    assert "The correction fails" in problem(replace(ERRATUM, correction=wrong))


@pytest.mark.parametrize("route", [Matrices, Calculus])
def test_one_route_alone_makes_no_erratum(route):
    def printed(s):
        return (ERRATUM.correction.body if isinstance(s, route) else ERRATUM.body)(s)

    assert f"holds as printed by {route.name}" in problem(replace(ERRATUM, body=printed))


def test_the_routes_must_find_the_same_counterexample():
    differing = replace(ERRATUM, body=lambda s: iter([equal(s.name, "neither")]))
    assert "do not agree" in problem(differing)


def test_an_error_is_neither_a_confirmation_nor_a_refutation():
    for claim in (CONFIRMED, ERRATUM):
        assert "raised ZeroDivisionError" in problem(replace(claim, body=lambda s: s.one / 0))


@pytest.mark.parametrize(
    "cases",
    [
        lambda s: [],
        lambda s: [equal(s.one)],
        lambda s: [equal(s.I("1+", "1+"), 0)],
        lambda s: [equal(s.one, 1), equal(s.I("1+", "1+"), 0)],
        lambda s: [equal(s.I("1+", "1+"), 0, m=1)],
        lambda s: [vanishes(s.I("1+", "1+"), unlike=s.I("1-", "1-"))],
    ],
)
def test_an_empty_check_fails(cases):
    assert "0 = 0" in problem(with_cases(cases))


def test_a_limit_is_a_refusal_and_no_finding():
    with oracle.limits(terms=1), pytest.raises(oracle.LimitError):
        recompute(*chosen_claims(["one_spin_star_product"]))


def without_triple(right):
    return lambda s, f, g, *spins: right(s, f, g, *spins) * int(len(spins) != 3)


FAULTS = [
    (Matrices, "P", lambda _: lambda s, f, *spins: f, "one_spin_star_product"),
    (Calculus, "P", lambda _: lambda s, f, *spins: f, "antiphase_projected_derivative"),
    (Matrices, "W", lambda W: lambda s, A: W(s, A).conjugate(), "coherence_gains_phase"),
    (
        Matrices,
        "T",
        lambda T: lambda s, k, j, m: T(s, k, j, m) * (-1) ** abs(m),
        "antiphase_operator",
    ),
    (routes, "poisson", lambda p: lambda f, g, k: p(g, f, k), "cnot_second_bracket"),
    (integral, "star", lambda star: lambda n, f, g: star(n, g, f), "cnot_state"),
    *(
        (Matrices, "bracket", without_triple, name)
        for name in (
            "many_spin_star_product",
            "equation_of_motion_written_out",
            "three_spin_star_product",
            "three_spin_star_commutator",
            "three_spin_equation_of_motion",
        )
    ),
]


@pytest.mark.parametrize(("owner", "name", "spoil", "claim_id"), FAULTS)
def test_a_seeded_fault_is_caught(monkeypatch, owner, name, spoil, claim_id):
    [claim] = chosen_claims([claim_id])
    assert problem(claim) is None
    monkeypatch.setattr(owner, name, spoil(getattr(owner, name)))
    assert "fails by" in problem(claim)


@pytest.mark.parametrize("term", range(8))
def test_each_sign_of_the_triple_bracket_counts(monkeypatch, term):
    terms = [(-s if n == term else s, *d) for n, (s, *d) in enumerate(few_spins._TRIPLE_BRACKET)]
    monkeypatch.setattr(few_spins, "_TRIPLE_BRACKET", terms)
    assert "fails by" in problem(few_spins.triple_bracket_in_angles)


def test_the_ledger_is_read_once():
    assert ledger() is ledger()


def test_calculus_uses_no_matrix_and_no_coupling_coefficient(monkeypatch):
    for name in ("operators.products.multiply", "phase_space.routes.algebraic.poisson"):
        monkeypatch.setattr(f"oracle.{name}", None)
    assert "raised TypeError" in problem(ERRATUM)
    for claim in ledger():
        if claim.correction:
            assert problem(replace(claim, routes=(Calculus,))) is None, claim.id
