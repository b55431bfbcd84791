"""A law must be able to fail: each fault gives wrong values, and the law named sees them."""

import subprocess
import sys
from pathlib import Path

import pytest

ROUTES, EVOLUTION = "phase_space.routes.", "phase_space.evolution."
FAULTS = [
    ("exact.units", "shared = -shared", "pass", "scalar_arithmetic"),
    ("exact.squarefree", "root *= at_least_twice", "pass", "canonical_roots"),
    (
        "exact.rounding",
        "int(value.numerator) / int(value.denominator)",
        "float(mpq(int(value * 2**1070), 2**1070))",
        "nearest_double",
    ),
    ("exact.combinations", "sums[key] += value", "sums[key] = value", "kronecker_layout"),
    ("exact.scalar", "c if u[0] > 0 else -c for", "c for", "scalar_arithmetic"),
    (
        "exact.scalar",
        "left * right if whole == 1 else left * right * whole",
        "left * right",
        "scalar_arithmetic",
    ),
    ("coupling.clebsch_gordan", "-total if low % 2 else total", "total", "cg_recurrence"),
    ("coupling.clebsch_gordan", "comb(n + two_j + 1, n)", "comb(n + two_j, n)", "cg_orthogonality"),
    (
        "coupling.three_j",
        "(two_j1 - two_j2 - two_m3) % 4",
        "(two_j1 - two_j2 + two_m3) % 4",
        "three_j_symmetries",
    ),
    (
        "coupling.racah",
        "range(self.last, self.first, -1)",
        "range(self.last - 1, self.first, -1)",
        "six_j_orthogonality",
    ),
    ("coupling.racah", "-size if k % 2 else size", "size", "six_j_from_three_j"),
    ("coupling.nine_j", "-(x + 1) if x % 2 else x + 1", "x + 1", "nine_j_from_six_j"),
    ("coupling.gaunt", "dimensions, 4)", "dimensions, 2)", "gaunt_integral"),
    (
        "coupling.six_j",
        "-symbol if (two_a + two_b + two_c + two_d) % 4 else symbol",
        "symbol",
        "six_j_symmetries",
    ),
    ("operators.one_spin", "(-I / 2)", "(I / 2)", "spin_algebra"),
    ("operators.tensors", "(-1) ** j * math.prod", "math.prod", "tensor_entries"),
    ("operators.tensors", "above - here", "above + here", "racah_commutators"),
    ("operators.rotations", "y - I * x, -y - I * x", "-y - I * x, y - I * x", "covariance"),
    ("operators.operator", "(site, column, row) for", "(site, row, column) for", "reality"),
    ("operators.propagators", "H._matrix() * -I", "H._matrix() * I", "matrix_evolution"),
    ("sphere.harmonics", "(-1) ** max(m, 0)", "(-1) ** abs(m)", "gaunt_integral"),
    ("sphere.polynomials", "(2 * PI)", "(4 * PI)", "traciality"),
    ("sphere.brackets", "(I / RADIUS)", "(-I / RADIUS)", "poisson_bracket"),
    (ROUTES + "differential", "if project:", "if False:", "star_differential"),
    (ROUTES + "differential", "n % 2 == 1 and", "n == 1 and", "moyal_by_brackets"),
    (ROUTES + "integral", "(v1 * u2 - u1 * v2)", "(u1 * v2 - v1 * u2)", "star_integral"),
    (ROUTES + "expansions", "min(j1 + j2, top) + 1", "min(j1 + j2, top)", "associativity"),
    (
        ROUTES + "expansions",
        "halved(size - 1), j1, j2, j)",
        "halved(size), j1, j2, j)",
        "star_algebraic",
    ),
    (ROUTES + "algebraic", "if odd % 2 and", "if odd == 1 and", "moyal"),
    (ROUTES + "dense", "modulus <= 2 * bound", "modulus <= 2**64", "dense_fast_path"),
    ("phase_space.moyal", ".project() / 4", ".project() * 6 / 4", "moyal_short_forms"),
    ("phase_space.moyal", "mpq(6, size * (size * size - 1))", "1", "moyal_linear"),
    ("phase_space.coherent", "** times)", "** -times)", "husimi_function"),
    ("phase_space.functions", "(4 * PI) ** len(removed)", "(2 * PI) ** len(removed)", "marginal"),
    (EVOLUTION + "certified", "{product: -I}", "{product: I}", "matrix_evolution"),
    (EVOLUTION + "certified", "value * scale))", "value))", "conservation"),
    (
        EVOLUTION + "certified",
        "ball_of(value) * time\n",
        "ball_of(value) * time + 0.001\n",
        "reversal",
    ),
    (EVOLUTION + "solving", "cos - I * sin", "cos + I * sin", "closed_form"),
    (
        EVOLUTION + "evolved",
        "advance(blocks, state, time.ball())",
        "advance(blocks, state, time.ball() ** 2)",
        "composition",
    ),
    (EVOLUTION + "evolve", "moyal_rhs(W_H, term) / order", "moyal_rhs(W_H, term)", "taylor_series"),
]


def run(*fault):
    command = [sys.executable, Path(__file__).with_name("seeded.py"), *fault]
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout


@pytest.mark.parametrize("fault", FAULTS, ids=lambda fault: f"{fault[0]}-{fault[3]}")
def test_the_law_catches_the_fault(fault):
    output = run(*fault)
    assert output.startswith("refuted") and "raised" not in output[:40]


def test_a_patch_that_changes_nothing_is_not_refuted():
    assert run("exact.units", "shared", "shared", "scalar_arithmetic") == "held\n"
