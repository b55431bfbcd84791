"""A broken implementation for each diagnosis. Declaring what it names must then pass."""

import shlex

import pytest

from oracle.conformance.functions import FUNCTIONS
from oracle.conformance.judging.tolerance import Tolerance

pytestmark = pytest.mark.usefixtures("in_process")

HELPERS = """
def swap_spins(spins, matrix):
    sizes, n = [round(2 * J + 1) for J in spins], len(spins)
    order = [*range(n)][::-1]
    axes = order + [k + n for k in order]
    return matrix.reshape(sizes[::-1] * 2).transpose(axes).reshape(matrix.shape)
def root_ratio(l, m):
    return math.sqrt(math.factorial(l - m) / math.factorial(l + m)) if abs(m) <= l else 0
def sign(exponent):
    return -1 if round(exponent) % 2 else 1
"""

# The function, what its broken version returns (F is the right one), and words of the diagnosis.
CONVENTIONS = [
    ("wigner_6j", "F(j1/2, j2/2, j3/2, j4/2, j5/2, j6/2)", "doubled"),
    ("wigner_3j", "F(*(int(x) / 2 for x in (j1, j2, j3, m1, m2, m3)))", "doubled"),
    ("clebsch_gordan", "F(j1, m2, m1, j, j2, m)", "order (j1, j2, j, m1, m2, m)"),
    ("clebsch_gordan", "F(j1/2, m2/2, m1/2, j/2, j2/2, m/2)", "2j and 2m and that its arguments"),
    ("wigner_6j", "F(j1, j2, j3, j5, j4, j6)", "permuted"),
    ("wigner_9j", "F(j1, j2, j5, j3, j4, j6, j7, j8, j9)", "permuted"),
    ("wigner_3j", "F(j2, j1, j3, m2, m1, m3)", "phase"),
    ("wigner_3j", "-F(j1, j2, j3, m1, m2, m3)", "factor -1"),
    ("clebsch_gordan", "right.wigner_3j(j1, j2, j, m1, m2, -m)", "/sqrt(2*j+1)"),
    ("racah_w", "right.wigner_6j(a, b, e, d, c, f)", "(-1)^("),
    ("gaunt", "F(l1, l2, l3, m1, m2, m3) * math.sqrt(4 * math.pi)", "factor sqrt(4*pi)"),
    ("gaunt", "F(l1, l2, l3, -m1, m2, m3) * sign(m1)", "first harmonic is conjugated"),
    ("wigner_d", "F(j, m1, m2, -beta)", "transposed"),
    ("spherical_harmonic", "F(l, m, theta, phi) * sign(m)", "Condon-Shortley"),
    ("spherical_harmonic", "F(l, m, theta, phi) * sign(max(m, 0))", "positive m only"),
    ("spherical_harmonic", "np.conj(F(l, m, theta, phi))", "conjugated"),
    ("spherical_harmonic", "F(l, m, phi, theta)", "theta and phi are swapped"),
    ("spherical_harmonic", "F(m, l, phi, theta)", "order (m, l, phi, theta)"),
    ("spherical_harmonic", "F(l, m, math.pi - theta, phi)", "theta is mirrored"),
    (
        "spherical_harmonic",
        "F(l, m, theta, phi) * (4 * math.pi / (2 * l + 1)) ** 0.5",
        "J-dependent",
    ),
    ("spherical_harmonic", "F(l, m, theta, phi) * sign(m) * (4 * math.pi) ** 0.5", "4 pi"),
    ("spherical_harmonic", "F(m, l, phi, theta) * sign(l) * 3", "order (m, l, phi, theta)"),
    ("real_spherical_harmonic", "F(l, m, theta, phi) * sign(m)", "Condon-Shortley phase (-1)^m is"),
    (
        "real_spherical_harmonic",
        "F(l, m, theta, phi) * (4 * math.pi / (2 * l + 1)) ** 0.5",
        "Schmidt",
    ),
    ("associated_legendre", "F(l, m, x) * sign(m)", "Condon-Shortley"),
    ("associated_legendre", "F(l, m, x) * root_ratio(l, m) * math.sqrt(l + 0.5)", "orthonormal"),
    (
        "associated_legendre",
        "F(l, m, x) * root_ratio(l, m) * sign(m) * 2 ** (bool(m) / 2)",
        "Schmidt",
    ),
    ("wigner_D", "np.conj(F(j, m1, m2, alpha, beta, gamma))", "conjugated"),
    ("wigner_D", "np.conj(F(j, m2, m1, alpha, beta, gamma))", "passive"),
    ("coherent_state", "F(J, theta, phi) * np.exp(1j * J * phi)", "m = J is real"),
    ("coherent_state", "F(J, theta, phi)[::-1]", "basis is reversed"),
    (
        "wigner_function",
        "F(spins, matrix[::-1, ::-1], angles) * ((4 * math.pi) ** len(spins) / len(matrix)) ** 0.5",
        "basis is reversed: m runs from -J up to J and that the value carries",
    ),
    (
        "wigner_function",
        "2 * F(spins, swap_spins(spins, matrix), [(t, p + math.pi) for t, p in angles])",
        "fastest index of a matrix and that the angle phi is shifted by pi and that the value",
    ),
    ("tensor_operator", "F(J, j, m).T", "transposed"),
    ("tensor_operator", "F(J, j, m)[::-1, ::-1]", "basis is reversed"),
    ("tensor_operator", "F(J, j, m) * math.sqrt(2 * J + 1)", "sqrt(2*J+1)"),
    ("wigner_function", "F(spins, matrix, [(t, -p) for t, p in angles])", "phi is mirrored"),
    ("wigner_function", "F(spins, matrix, [(t, p + math.pi) for t, p in angles])", "shifted"),
    ("wigner_function", "F(spins, matrix, [(p, t) for t, p in angles])", "swapped"),
    ("wigner_function", "F(spins, matrix, angles).real", "Hermitian"),
    ("wigner_function", "F(spins, swap_spins(spins, matrix), angles)", "spin order"),
    ("husimi_function", "F(spins, matrix, [(math.pi - t, p) for t, p in angles]).real", "mirrored"),
    (
        "husimi_function",
        "F(spins, matrix, angles) * len(matrix) / (4 * math.pi) ** len(spins)",
        "^N*D",
    ),
    ("wigner_transform", "F(spins, matrix.T)", "transposed"),
    ("wigner_transform", "F(spins, matrix).conj()", "conjugated"),
    ("wigner_transform", "F(spins, matrix).T", "axes"),
    ("wigner_transform", "F(spins[::-1], matrix)", "fastest index of a matrix and that the axes"),
    ("star_product", "F(spins, b, a)", "factors of the star product are swapped"),
    ("moyal_rhs", "-F(spins, h, rho)", "time is reversed"),
    ("moyal_rhs", "1j * F(spins, h, rho)", "factor i"),
    ("evolve", "F(spins, hamiltonian, rho, -t)", "time is reversed"),
    ("evolve", "F(spins, hamiltonian, rho, t).T", "transposed"),
]


def broken(name, expression):
    parameters = ", ".join(FUNCTIONS[name].parameters)
    return f"{HELPERS}F = right.{name}\ndef {name}({parameters}):\n    return {expression}\n"


def small(name):
    return 1 if FUNCTIONS[name].takes_arrays or name == "wigner_9j" else 2


@pytest.mark.parametrize(("name", "expression", "words"), CONVENTIONS)
def test_a_convention_is_named_and_fails_until_declared(entry, name, expression, words):
    code = broken(name, expression)
    found = entry(code, max_j=small(name))
    assert found.outcome == "fail"
    assert words in found.data["diagnosis"]
    options = shlex.split(found.data["diagnosis"].partition("declare it: ")[2])
    assert set(options[::2]) == {"--convention"}
    assert entry(code, max_j=small(name), conventions=options[1::2]).outcome == "pass"


@pytest.mark.parametrize(
    ("rounded", "words", "tolerance"),
    [
        ("float(np.float32(x))", "single precision", Tolerance(1e-4, 1e-5)),
        ("float('%.6g' % x)", "6 significant digits", Tolerance(rtol=1e-5)),
        ("round(x, 8)", "8 digits after the decimal point", Tolerance(atol=1e-8)),
    ],
)
def test_lost_precision_is_named_with_a_tolerance_that_passes(entry, rounded, words, tolerance):
    code = f"def wigner_3j(*a):\n    x = right.wigner_3j(*a)\n    return {rounded}"
    # Only a value below 0.1 tells decimal places from significant digits, and j = 4 has some.
    assert words in entry(code, max_j=4).data["diagnosis"]
    assert entry(code, max_j=4, tolerance=tolerance).outcome == "pass"


def test_a_normalisation_with_no_formula_is_named(entry):
    code = broken("tensor_operator", "F(J, j, m) * math.sqrt(J * (J + 1) + j)")
    assert "depends only on J and j" in entry(code, max_j=2).data["diagnosis"]


@pytest.mark.parametrize(
    ("name", "expression"),
    [
        ("wigner_6j", "F(j1, j2, j3, j4, j5, j6) * (-1 if j1 == j2 == j6 == 1 else 1)"),
        ("wigner_3j", "abs(F(j1, j2, j3, m1, m2, m3))"),
        ("wigner_3j", "F(j1, j2, j3, m1, m2, m3) * (1 + 1e-7 * math.sin(j1 + 3 * m2))"),
        ("wigner_3j", "F(j1, j2, j3, m1, m2, m3) * (2 if j1 > 1 else 1)"),
        ("wigner_3j", "0.0"),
        ("spherical_harmonic", "F(l, m, theta, phi).real"),
        ("tensor_operator", "F(J, j, m) * (-1 if J == j == 1 else 1)"),
        ("star_product", "a * b"),
        ("wigner_function", "abs(F(spins, matrix, angles))"),
    ],
)
def test_there_is_no_diagnosis_where_none_explains_every_answer(entry, name, expression):
    found = entry(broken(name, expression), max_j=small(name))
    assert (found.outcome, found.data["diagnosis"]) == ("fail", None)


@pytest.mark.parametrize(
    ("name", "expression", "words", "example"),
    [
        (
            "wigner_3j",
            "-F(j1, j2, j3, m1, m2, m3) + (j1 == j2 == j3 == 2 and m1 == -m2 == 1)",
            "factor -1",
            "wigner_3j(j1=2, j2=2, j3=2, m1=1, m2=-1, m3=0)",
        ),
        (
            "wigner_d_matrix",
            "F(j, beta)[::-1, ::-1] * (not 2 < beta < 2.2)",
            "basis is reversed",
            "gave 0",
        ),
        (
            "spherical_harmonic",
            "F(l, m, theta, phi) * sign(m * (not 1 < theta < 1.01))",
            "Condon-Shortley",
            "theta=1.00",
        ),
    ],
)
def test_a_convention_that_explains_all_but_a_few_is_named_with_the_few(
    entry, name, expression, words, example
):
    code = broken(name, expression).replace("right.wigner_d_matrix", "arrays.wigner_d_matrix")
    code, options = f"from oracle import arrays\n{code}", {"max_j": 2, "effort": 0.5}
    found = entry(code, **options)
    said = found.data["diagnosis"]
    assert said.startswith("All but") and words in said
    assert example in found.failure.message.partition("Not explained")[2]
    declared = entry(
        code, conventions=shlex.split(said.partition("declare it: ")[2])[1::2], **options
    )
    assert 0 < declared.data["failures"] < declared.cases / 15


@pytest.mark.parametrize("name", ["spherical_harmonic", "wigner_3j"])
def test_rounding_under_a_strict_tolerance_is_no_convention(entry, name):
    code = f"def {name}(*a):\n    return right.{name}(*a) * (1 + 2e-15)"
    found = entry(code, max_j=2, tolerance=Tolerance(max_ulp=4))
    assert (found.outcome, found.data["diagnosis"]) == ("fail", None)
    assert "rounding only" in found.failure.message


def test_a_convention_is_not_said_to_explain_what_the_tolerance_still_fails(entry):
    code = broken("wigner_3j", "-F(j1, j2, j3, m1, m2, m3) * (1 + 2e-15)")
    found = entry(code, max_j=2, tolerance=Tolerance(max_ulp=4))
    assert found.data["diagnosis"] is None and "would still fail" in found.failure.message


def test_single_precision_and_a_convention_are_named_together(entry):
    code = broken("spherical_harmonic", "np.complex64(F(l, m, theta, phi) * sign(m))")
    options = shlex.split(entry(code, max_j=2).data["diagnosis"].partition("declare it: ")[2])
    assert len(options) == 4 and entry(code, max_j=2, conventions=options[1::2]).outcome == "pass"


def test_a_cause_that_holds_only_at_small_j_is_a_remark(entry):
    expression = "F(l, m, theta, phi) * sign(m) if l < 9 else math.nan"
    found = entry(broken("spherical_harmonic", expression), max_j=10)
    assert found.data["diagnosis"] is None
    assert "Condon-Shortley" in found.failure.message


def test_a_cache_that_loses_the_sign_of_m_is_named(entry):
    found = entry("""
        cache = {}
        def wigner_3j(*a):
            return cache.setdefault(tuple(map(abs, a)), right.wigner_3j(*a))
    """)
    assert "earlier calls" in found.data["diagnosis"]
    assert "--only wigner_3j" in found.failure.reproducer


def test_a_convention_declared_by_mistake_is_named(entry):
    found = entry("wigner_d = right.wigner_d", conventions=["transposed"])
    assert "Leave it out" in found.data["diagnosis"]
