"""Whatever the postulates leave open passes and is reported; what they do not is told apart."""

import math

import numpy as np
import pytest

from tests.foreign_laws.sound import (
    SOUND,
    as_table,
    at_angles,
    base,
    factors,
    husimi_weight,
    in_basis,
    on_grid,
    weighted,
)

W = base.wigner_function


def outcomes(report):
    return {entry.id: entry.outcome for entry in report.entries if entry.outcome != "pass"}


def tilted(theta, phi):
    x, y, z = np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)
    x, z = 0.6 * x - 0.8 * z, 0.8 * x + 0.6 * z
    return math.atan2(math.hypot(x, y), z), math.atan2(y, x)


def shuffle(size):
    rng = np.random.default_rng(3)
    return np.eye(size)[rng.permutation(size)] * np.exp(1j * rng.normal(size=size))


def mixing(size):
    return np.linalg.qr(np.random.default_rng(3).normal(size=(size, size)))[0]


def entangled_signs(spins, matrix, angles):
    """No product of kernels: the sign belongs to the pair of ranks (1, 1)."""
    return W(spins, matrix, angles) - 2 * weighted(lambda J, j, m: j == 1)(spins, matrix, angles)


KERNELS = {
    "scaled": (lambda *a: -1e-20 * W(*a), "1", "constant of traciality: 1e-40"),
    "signs": (weighted(lambda J, j, m: -1 if j == 2 else 1), "3/2", "++-+"),
    "mirrored theta": (at_angles(lambda t, p: (math.pi - t, p)), "1", "x, y, -z"),
    "mirrored phi": (at_angles(lambda t, p: (t, -p)), "1", "x, -y, z"),
    "tilted": (at_angles(tilted), "1", "(0.6 0 -0.8), y, (0.8 0 0.6)"),
    "ascending m": (in_basis(lambda size: np.eye(size)[::-1]), "1/2,1/2", "x, -y, -z"),
    "transposed": (lambda s, a, at: W(s, a.T, at), "1", "x, -y, z"),
    "last spin slowest": (lambda s, a, at: W(s[::-1], a, at[::-1]), "1/2,1", "first: 2, 1"),
    "angles reversed": (lambda s, a, at: W(s, a, at[::-1]), "1/2,1", "first: 2, 1"),
    "shuffled basis": (in_basis(shuffle), "3/2", "unusual order"),
    "shuffled pair": (in_basis(shuffle), "1/2,1/2", "unusual order"),
    "entangled signs": (entangled_signs, "1/2,1/2", "traciality: 1"),
}


@pytest.mark.parametrize("name", KERNELS)
def test_a_valid_kernel_passes_and_its_convention_is_stated(name, verify):
    function, spins, stated = KERNELS[name]
    report = verify({"wigner_function": function}, spins=spins)
    assert report.verdict == "pass" and len(report.entries) == 6
    assert stated in "\n".join(report.notes)


@pytest.mark.parametrize(
    ("function", "spins", "cause"),
    [
        (weighted(lambda J, j, m: -1 if (j, m) == (2, 0) else 1), "1", "W of the rotated A"),
        (weighted(lambda J, j, m: np.exp(1e-7j * m * j)), "1", "W of the rotated A"),
        (in_basis(mixing), "1", "not in a basis of eigenstates"),
        (in_basis(mixing), "1/2,1/2", "not in a basis of eigenstates"),
    ],
)
def test_a_kernel_can_break_covariance_alone(function, spins, cause, verify):
    report = verify({"wigner_function": function}, spins=spins)
    assert outcomes(report) == {"covariance": "fail"}
    assert cause in str(report.entries[-1].failure)


@pytest.mark.parametrize(
    ("function", "told"),
    [
        (at_angles(lambda t, p: (math.pi - t, p), base.husimi_function), "a Husimi Q function"),
        (weighted(lambda J, j, m: 7 / husimi_weight(J, j)), "a Glauber P function"),
        (weighted(lambda J, j, m: husimi_weight(J, j) ** 0.5), "s = -0.5"),
        (weighted(lambda J, j, m: j < 2), "weights 1, 1, 0"),
    ],
)
def test_another_function_fails_traciality_and_is_named(function, told, verify):
    report = verify({"wigner_function": function})
    assert outcomes(report) == {"traciality": "fail"}
    assert told in next(e.failure.diagnosis for e in report.entries if e.failure)


def test_a_grid_alone_gets_the_postulates_on_one_spin(verify):
    grid = {"wigner_function_grid": on_grid(base.husimi_function)}
    assert outcomes(verify(grid)) == {"traciality": "fail"}
    report = verify(grid, spins="1/2,1/2")
    assert report.verdict == "fail" and "no law ran" in " ".join(report.notes)


def test_a_kernel_for_hermitian_operators_passes_if_it_says_so(verify):
    def declining(spins, matrix, angles):
        if (matrix != matrix.conj().T).any():
            raise NotImplementedError
        return W(spins, matrix, angles).real

    assert verify({"wigner_function": declining}).verdict == "pass"
    real_part = {"wigner_function": lambda *arguments: W(*arguments).real}
    assert verify(real_part, conventions=("hermitian-only",)).verdict == "pass"
    report = verify(real_part, explain=True)
    assert outcomes(report) == {"linearity": "fail"}
    assert "wigner_function:hermitian-only" in report.entries[0].failure.diagnosis


def test_products_pass_in_the_convention_of_their_own_transform(verify):
    def w(spins):
        return -3 * factors(spins, lambda J, j, m: (-1) ** (j + m))

    def theirs(product):
        return lambda s, f, g: (product(s, f.T / w(s), g.T / w(s)) * w(s)).T

    functions = {
        "wigner_transform": lambda s, a: (base.wigner_transform(s, a) * w(s)).T,
        "star_product": theirs(base.star_product),
        "moyal_rhs": theirs(base.moyal_rhs),
    }
    assert verify(functions, spins="1/2,1").verdict == "pass"


def schmidt(l, m, x):
    square = math.factorial(l - m) / math.factorial(l + m) * (2 if m else 1)
    return (-1) ** m * math.sqrt(square) * SOUND["associated_legendre"](l, m, x)


@pytest.mark.parametrize(
    ("name", "function"),
    [
        ("clebsch_gordan", lambda a, x, b, y, j, m: base.clebsch_gordan(b, y, a, x, j, m)),
        ("gaunt", lambda *a: 4 * base.gaunt(*a) * (-1) ** sum(max(m, 0) for m in a[3:])),
        ("wigner_d", lambda j, m1, m2, beta: base.wigner_d(j, m2, m1, beta)),
        ("wigner_D", lambda *a: SOUND["wigner_D"](*a).conjugate()),
        ("wigner_D", lambda j, m, n, *at: SOUND["wigner_D"](j, n, m, *at).conjugate()),
        (
            "spherical_harmonic",
            lambda l, m, t, p: (
                base.spherical_harmonic(l, m, t, -p) * (-1) ** max(m, 0) / math.sqrt(2 * l + 1)
            ),
        ),
        (
            "real_spherical_harmonic",
            lambda l, m, *at: 5 * (-1) ** m * SOUND["real_spherical_harmonic"](l, m, *at),
        ),
        ("associated_legendre", schmidt),
        ("coherent_state", lambda J, t, p: SOUND["coherent_state"](J, t, -p)[::-1, None] * 1j),
        ("tensor_operator", lambda J, j, m: np.flip(base.tensor_operator(J, j, m)) * (j + 2)),
        (
            "husimi_function",
            at_angles(lambda t, p: (t, -p), lambda *a: base.husimi_function(*a) / 3),
        ),
        ("star_product", lambda s, f, g: 5 * base.star_product(s, g, f)),
    ],
)
def test_other_functions_pass_in_other_conventions(name, function, verify):
    assert verify({name: function}, max_j=1.5).verdict == "pass"


def test_a_convention_that_must_be_declared_is_named(verify):
    doubled = {"wigner_6j": lambda *twice: base.wigner_6j(*(each / 2 for each in twice))}
    [entry] = verify(doubled, "six_j_orthogonality", explain=True).entries
    assert "--convention wigner_6j:doubled" in entry.failure.diagnosis
    assert verify(doubled, conventions=("doubled",)).verdict == "pass"


def test_single_precision_passes_with_a_tolerance_to_match(verify):
    single = {"wigner_function": lambda s, a, at: np.complex64(W(s, a.astype(np.complex64), at))}
    assert verify(single, "linearity").verdict == "fail"
    assert verify(single, conventions=("single-precision",)).verdict == "pass"
    asked = verify(single, "linearity", conventions=("single-precision",), rtol=1e-10)
    assert asked.verdict == "fail"


@pytest.mark.parametrize(
    ("name", "law"),
    [
        ("wigner_3j_every_j3", "three_j_symmetries"),
        ("wigner_D_matrix", "rotation_group_law"),
        ("associated_legendre_table", "legendre_recurrence"),
    ],
)
def test_a_table_gets_the_laws_of_its_entries(name, law, verify):
    table = as_table(name)
    assert verify({name: table}, law).verdict == "pass"
    [entry] = verify({name: lambda *arguments: np.roll(table(*arguments), 1)}, law).entries
    assert entry.outcome == "fail"
