"""Each law refutes a broken function, and holds for the sound one."""

import math

import numpy as np
import pytest

from oracle.conformance.foreign_laws.registry import foreign_laws
from oracle.reporting.formats import html, markdown
from tests.foreign_laws.sound import SOUND, at_angles, base, factors, weighted

W, Q, STAR, RHS = base.wigner_function, base.husimi_function, base.star_product, base.moyal_rhs


def times(function, factor):
    return lambda *arguments: SOUND[function](*arguments) * factor(*arguments)


def flipped(function, where):
    return times(function, lambda *arguments: -1 if where(*arguments) else 1)


def in_other_weights(product, weight):
    def changed(spins, f, g):
        w = factors(spins, weight)
        return product(spins, f / w, g / w) * w

    return changed


def sheared(product):
    """As good an algebra as the true one, but only its rank 2 is turned about z."""
    return in_other_weights(product, lambda J, j, m: np.exp(0.3j * m * (j == 2)))


def kernel_faults(f, prefix):
    return {
        f"{prefix}linearity": lambda s, a, at: f(s, a, at).conjugate(),
        f"{prefix}reality": lambda s, a, at: f(s, a, at) * np.exp(0.01j),
        f"{prefix}band_limit": at_angles(lambda theta, phi: (theta, phi + np.cos(theta)), f),
        f"{prefix}normalisation": lambda s, a, at: f(s, a, at) + 1e-6 * (a[0, 0] - a[1, 1]),
        f"{prefix}covariance": weighted(lambda J, j, m: -1 if (j, m) == (2, 0) else 1),
    }


def half_summed(spins, h, rho, t):
    return (base.evolve(spins, h, rho, t) + rho) / 2


FAULTS = {
    "wigner_function": kernel_faults(W, "") | {"traciality": Q},
    "husimi_function": kernel_faults(Q, "husimi_") | {"husimi_mean": W},
    "star_product": {
        "bilinearity": lambda s, f, g: STAR(s, f, g.conj()),
        "associativity": lambda s, f, g: (STAR(s, f, g) + STAR(s, g, f)) / 2,
        "unit": lambda s, f, g: STAR(s, f, g) * factors(s, lambda J, j, m: j < 2),
        "adjoint": lambda s, f, g: STAR(s, f, g) * 1j,
        "cyclicity": lambda s, f, g: STAR(s, f * factors(s, lambda J, j, m: 1 + m / 9), g),
        "closedness": in_other_weights(STAR, lambda J, j, m: 1 / (1 + j)),
        "star_covariance": sheared(STAR),
        "spin_algebra": lambda s, f, g: f * g,
        "star_matrices": lambda s, f, g: STAR(s, g, f),
    },
    "moyal_rhs": {
        "moyal_bilinearity": lambda s, h, f: RHS(s, h, f.conj()),
        "moyal_antisymmetry": lambda s, h, f: RHS(s, h, f) * 1j,
        "moyal_jacobi": lambda s, h, f: RHS(s, h, f) * factors(s, lambda J, j, m: 1 + j),
        "moyal_conservation": lambda s, h, f: RHS(s, h, f) - 1e-6 * f,
        "moyal_covariance": sheared(RHS),
        "moyal_precession": lambda s, h, f: RHS(s, h, f * factors(s, lambda J, j, m: j < 2)),
        "moyal_star": lambda s, h, f: RHS(s, h, f) * 2,
        "moyal_matrices": lambda s, h, f: -RHS(s, h, f),
    },
    "evolve": {
        "matrix_evolution": lambda s, h, rho, t: base.evolve(s, h.T, rho, t),
        "composition": lambda s, h, rho, t: base.evolve(s, h, rho, abs(t)),
        "conservation": half_summed,
    },
    "clebsch_gordan": {
        "cg_orthogonality": times("clebsch_gordan", lambda *a: 1 + 1e-8 * a[4]),
        "cg_recurrence": lambda *a: abs(base.clebsch_gordan(*a)),
    },
    "wigner_3j": {
        "three_j_symmetries": flipped("wigner_3j", lambda *a: a[0] > a[1]),
        "three_j_from_cg": flipped("wigner_3j", lambda *a: sum(a[:3]) % 2),
    },
    "wigner_6j": {
        "six_j_symmetries": flipped("wigner_6j", lambda *a: a[0] > a[3]),
        "six_j_orthogonality": times("wigner_6j", lambda *a: 1 + (max(a) > 1) / 1000),
        "biedenharn_elliott": lambda *a: abs(base.wigner_6j(*a)),
    },
    "racah_w": {"six_j_from_three_j": lambda a, b, c, d, e, f: base.wigner_6j(a, b, e, d, c, f)},
    "wigner_9j": {
        "nine_j_symmetries": flipped("wigner_9j", lambda *a: a[1] > a[3]),
        "nine_j_orthogonality": times("wigner_9j", lambda *a: 2 * a[8] + 1),
        "nine_j_from_six_j": flipped("wigner_9j", lambda *a: True),
    },
    "gaunt": {
        "gaunt_symmetries": flipped("gaunt", lambda *a: a[3] % 2),
        "gaunt_orthogonality": times("gaunt", lambda *a: 1 + sum(a[:3]) / 1000),
    },
    "real_gaunt": {"gaunt_associativity": lambda *a: abs(SOUND["real_gaunt"](*a))},
    "wigner_d": {
        "d_group_law": lambda j, m1, m2, beta: base.wigner_d(j, m1, m2, abs(beta)),
        "d_symmetries": lambda j, m1, m2, beta: base.wigner_d(j, max(m1, m2), min(m1, m2), beta),
        "d_turns_spin": lambda j, m1, m2, beta: base.wigner_d(j, m1, m2, 2 * beta),
    },
    "wigner_D": {
        "rotation_group_law": lambda j, m, n, a, b, c: SOUND["wigner_D"](j, m, n, a, b, -c),
        "rotation_character": lambda j, m1, m2, *_: float(m1 == m2),
    },
    "spherical_harmonic": {
        "harmonic_orthogonality": times("spherical_harmonic", lambda l, m, *_: 1 + (m != 0) / 9),
        "addition_theorem": lambda l, m, t, p: base.spherical_harmonic(l, m, t, abs(p)),
        "harmonic_ladder": flipped("spherical_harmonic", lambda l, m, *_: l > 1 and m == 0),
    },
    "real_spherical_harmonic": {
        "harmonic_azimuth": lambda l, m, *at: SOUND["real_spherical_harmonic"](l, -m, *at)
    },
    "associated_legendre": {
        "legendre_orthogonality": lambda l, m, x: SOUND["associated_legendre"](l, m, abs(x)),
        "legendre_recurrence": flipped("associated_legendre", lambda l, m, x: l == 2),
    },
    "coherent_state": {
        "coherent_overlap": lambda J, theta, phi: SOUND["coherent_state"](J, theta, 2 * phi),
        "coherent_populations": lambda J, t, p: SOUND["coherent_state"](J, t + math.pi / 2, p),
    },
    "tensor_operator": {
        "tensor_orthogonality": times("tensor_operator", lambda J, j, m: 1 + abs(m)),
        "tensor_commutators": flipped("tensor_operator", lambda J, j, m: m > 0),
    },
}
CASES = {law: (name, fault) for name, faults in FAULTS.items() for law, fault in faults.items()}


def test_every_law_has_a_fault():
    assert CASES.keys() == foreign_laws().keys()


@pytest.mark.parametrize("law", CASES)
def test_a_law_refutes_its_fault(law, verify):
    name, fault = CASES[law]
    functions = {each: SOUND[each] for each in [foreign_laws()[law].needs] if each} | {name: fault}
    [entry] = verify(functions, law, max_j=3, examples=3).entries
    assert entry.outcome == "fail"
    assert not entry.failure.message.startswith(f"{name}("), "the fault is no exception"


def test_every_law_holds_for_sound_functions(verify):
    report = verify(SOUND, max_j=1)
    assert "Constants found" in html.render(report) and "Constants found" in markdown.render(report)
    assert {e.id: e.outcome for e in report.entries} == dict.fromkeys(foreign_laws(), "pass")
