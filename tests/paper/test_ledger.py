"""The ledger as a whole. CI runs every claim when it renews the committed report."""

from pathlib import Path

import pytest
import sympy
from sympy.physics.wigner import wigner_6j

import oracle
from oracle.paper import audit
from oracle.paper.phases import COS, SIN, at, d_dt, in_angles
from oracle.paper.routes import Calculus, Matrices
from oracle.reporting.paper import paper_report
from oracle.reporting.web.formulas import typeset

CLAIMS = audit.ledger()


def test_ids_are_distinct_and_no_part_is_left_out():
    assert len({claim.id for claim in CLAIMS}) == len(CLAIMS)
    files = Path(audit.__file__).parent.glob("*.py")
    assert {path.stem for path in files if "\nGROUP = " in path.read_text("utf-8")} == set(
        audit.PARTS
    )


def test_every_formula_is_typeset():
    entries = paper_report([audit.Finding(claim) for claim in CLAIMS], "").entries
    assert [entry.id for entry in entries if "<code>" in typeset(entry.formula)] == []


@pytest.mark.parametrize("claim", [c for c in CLAIMS if c.correction], ids=lambda c: c.id)
def test_an_erratum_has_two_routes_a_counterexample_and_a_true_correction(claim):
    finding = audit.recompute(claim)
    assert finding.problem is None
    assert claim.routes == (Matrices, Calculus)
    sides = dict(finding.counterexample.arguments)
    assert sides["left side"] != sides["right side"]
    assert claim.correction.formula != claim.formula


def test_sympy_has_the_accidental_zero_too():
    assert wigner_6j(3, 5, 5, 3, 3, 3) == 0 != wigner_6j(3, 4, 4, 3, 3, 3)


def test_phases_are_trigonometry():
    assert COS**2 + SIN**2 == 1
    assert d_dt(SIN, oracle.Scalar(3)) == 3 * COS
    assert [at(SIN, degrees=angle) for angle in (0, 45, 90, 270)] == [0, 1 / sympy.sqrt(2), 1, -1]
    with pytest.raises(ValueError, match="30 degrees"):
        at(SIN, degrees=30)


def test_angles_agree_with_sympy():
    function = Matrices(oracle.SpinSystem(2)).Y(1, 3, -2)
    theta, phi = sympy.pi / 3, sympy.pi / 4
    phases = {"exp_i_theta1": theta, "exp_i_phi1": phi}
    expression = in_angles(function).to_sympy()
    value = expression.subs(
        {s: sympy.exp(sympy.I * phases[s.name]) for s in expression.free_symbols}
    )
    expected = sympy.Ynm(3, -2, theta, phi).expand(func=True)
    assert sympy.expand(value - expected, complex=True) == 0 != expected
