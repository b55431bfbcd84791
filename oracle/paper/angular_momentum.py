"""Sections 5.1 and 5.2: the canonical angular momentum, and the kinship with flat phase space."""

from math import factorial
from typing import Any

from oracle.exact.scalar import PI, I, sqrt, substituted, symbol
from oracle.laws.law import AtMost
from oracle.laws.witnesses import polynomial
from oracle.paper.claim import ANY_J, Comparison, Comparisons, claim, equal
from oracle.paper.few_spins import legendre
from oracle.paper.notation import OMEGA, Notation, R, commutator, dot, indices
from oracle.paper.phases import (
    TURN,
    conjugate,
    cos,
    d_dt,
    dagger,
    exp_i,
    in_angles,
    partial,
    sin,
)
from oracle.paper.routes import expansion
from oracle.paper.transform import kernel_in_angles
from oracle.sphere.polynomials import U, V, Z

GROUP = "Sections 5.1 and 5.2: angular momentum and flat phase space"

_THETA, _PHI = "theta1", "phi1"


def _momentum(s: Notation, f: Any) -> list[Any]:
    """The three components of r x p, applied to f."""
    up, down, z = (
        s.function(expansion(polynomial(f).angular_momentum(0, axis))) for axis in (U, V, Z)
    )
    return [(up + down) / 2, (up - down) / (2 * I), z]


def _sine_times_D(hamiltonian: Any, f: Any) -> Any:
    h, w = in_angles(hamiltonian), in_angles(f)
    return I / R * (partial(h, _THETA) * partial(w, _PHI) - partial(h, _PHI) * partial(w, _THETA))


@claim(
    "Sec. 5.1",
    "The equation of motion as a differential operator",
    r"\partial_tW_A = -i\mathcal{D}W_A, \quad "
    r"\mathcal{D} = \frac{i}{R\sin\theta}(\partial_\theta W_H\,\partial_\phi "
    r"- \partial_\phi W_H\,\partial_\theta)",
)
def differential_operator(s: Notation) -> Comparisons:
    H, A = s.arbitrary("a"), s.arbitrary("b")
    yield equal(in_angles(s.W(s.rate(H, A))) * sin(_THETA), -I * _sine_times_D(s.W(H), s.W(A)))


@claim(
    "Sec. 5.1",
    "For a field along an axis, that operator is the angular momentum",
    r"\mathcal{D}_z = -i\omega\partial_\phi = \omega\mathcal{L}_z, \quad "
    r"\mathcal{D}_x = i\omega[\sin\phi\,\partial_\theta + \cot\theta\cos\phi\,\partial_\phi] "
    r"= \omega\mathcal{L}_x, \quad \mathcal{D}_y = \omega\mathcal{L}_y",
    scope="On harmonics up to rank 3.",
)
def operator_is_angular_momentum(s: Notation) -> Comparisons:
    for j, m in indices(3):
        f, w = s.Y(1, j, m), in_angles(s.Y(1, j, m))
        Dx, Dy, Dz = (_sine_times_D(s.W(OMEGA * each), f) for each in s.vector(1))
        Lx, Ly, Lz = (OMEGA * sin(_THETA) * in_angles(each) for each in _momentum(s, f))
        about_x = sin(_THETA) * sin(_PHI) * partial(w, _THETA) + cos(_THETA) * cos(_PHI) * partial(
            w, _PHI
        )
        yield equal(Dz, -I * OMEGA * sin(_THETA) * partial(w, _PHI), Lz, j=j, m=m)
        yield equal(Dx, I * OMEGA * about_x, Lx, j=j, m=m)
        yield equal(Dy, Ly, j=j, m=m)


@claim(
    "Sec. 5.1, Eq. WignertoSchroedingerEq",
    "The motion has the form of a Schrödinger equation, for any J",
    r"i\,\partial_tW_\rho = [W_H,W_\rho]_\star = \sum_a\omega_a(r\times p)_aW_\rho",
    ANY_J,
)
def schroedinger_form(s: Notation) -> Comparisons:
    field, rho = [symbol(f"omega_{axis}") for axis in "xyz"], s.arbitrary("a")
    yield equal(I * s.W(s.rate(dot(field, s.vector(1)), rho)), dot(field, _momentum(s, s.W(rho))))


@claim(
    "Secs. 5.1 and 5.2.1",
    "The propagator of Iz turns the function about z",
    r"\exp(-i\omega\mathcal{L}_zt)W(\theta,\phi) = W(\theta,\phi-\omega t)",
    ANY_J,
)
def propagator_turns_function(s: Notation) -> Comparisons:
    for j, m in s.indices[1:]:
        state = s.T(1, j, m) * TURN**-m
        shifted = substituted(in_angles(s.Y(1, j, m)), {str(exp_i(_PHI)): exp_i(_PHI) / TURN})
        yield equal(d_dt(state, OMEGA), s.rate(OMEGA * s.I("1z"), state), j=j, m=m)
        yield equal(in_angles(s.W(state)), shifted)


@claim(
    "Sec. 5.2.2",
    "In the coordinates q = φ and p = R cos θ, the star commutator is the flat one",
    r"[f,g]_\star = i(\partial_qf\,\partial_pg - \partial_pf\,\partial_qg)",
)
def flat_form_of_commutator(s: Notation) -> Comparisons:
    A, B = s.arbitrary("a"), s.arbitrary("b")
    f, g = in_angles(s.W(A)), in_angles(s.W(B))
    dp_by_dtheta = partial(R * cos(_THETA), _THETA)
    yield equal(
        in_angles(s.W(commutator(A, B))) * dp_by_dtheta,
        I * (partial(f, _PHI) * partial(g, _THETA) - partial(f, _THETA) * partial(g, _PHI)),
    )


@claim(
    "Secs. 5.2.2 and 5.2.4",
    "The azimuth and Iz are a Heisenberg pair",
    r"[\phi,R\cos\theta/N_J]_\star = i",
    ANY_J,
    reading="As φ is the function of no operator, this is read as: the star commutator with W(Iz) "
    "acts as i ∂/∂φ.",
)
def heisenberg_pair(s: Notation) -> Comparisons:
    A = s.arbitrary("a")
    yield equal(in_angles(s.W(commutator(A, s.I("1z")))), I * partial(in_angles(s.W(A)), _PHI))


@claim(
    "Sec. 5.2.2",
    "The integrand of the inverse transform of φ separates in the two angles",
    r"\Delta_J \propto \sum_{jm}T_{jm}P_{j|m|}(\cos\theta)\exp(-im\phi)",
    (),
    scope="Ranks up to 4.",
    reading="The proportionality holds term by term, with a constant that depends on j and m.",
)
def azimuth_integrand(s: Notation) -> Comparisons:
    for j, m in indices(4):
        n = abs(m)
        constant = (-1) ** max(m, 0) * sqrt(
            (2 * j + 1) * factorial(j - n) / (4 * PI * factorial(j + n))
        )
        associated = sin(_THETA) ** n * legendre(j, n, cos(_THETA))
        yield equal(conjugate(in_angles(s.Y(1, j, m))), constant * associated * exp_i(_PHI) ** -m)


@claim(
    "Sec. 5.2.3",
    "The transform keeps the norm",
    r"\mathrm{tr}(AA^\dagger) = \sum_{jm}c_{jm}c^*_{jm} = \int|W_A|^2d\Omega",
    ANY_J,
)
def norm_is_kept(s: Notation) -> Comparisons:
    A = s.arbitrary("a")
    coefficients = [(dagger(s.T(1, *a)) * A).trace() for a in s.indices]
    yield equal(
        (A * dagger(A)).trace(),
        dot(coefficients, map(conjugate, coefficients)),
        (s.W(A) * conjugate(s.W(A))).integral(),
    )


@claim(
    "Sec. 5.2.3",
    "The squared norm of the kernel",
    r"\mathrm{tr}(\Delta_J\Delta_J) = \sum_{jm}Y_{jm}Y^*_{jm} = \sum_j\frac{2j+1}{4\pi} "
    r"= \frac{(2J+1)^2}{4\pi}",
    ANY_J,
)
def kernel_norm(s: Notation) -> Comparisons:
    delta = kernel_in_angles(s)
    yield equal(
        (delta * delta).trace(),
        sum(s.Y(1, *a) * conjugate(s.Y(1, *a)) for a in s.indices),
        sum(2 * j + 1 for j in range(s.size)) / (4 * PI),
        s.size**2 / (4 * PI),
    )


@claim(
    "Sec. 5.2.3, Eq. left_right",
    "The bound on a normalised Wigner function, which the kernel reaches",
    r"|W_A(\theta,\phi)| \le (2J+1)/\sqrt{4\pi}",
    ANY_J,
    scope="The basis operators at one point, and the kernel at the pole.",
)
def upper_bound(s: Notation) -> Comparisons:
    bound = s.size**2 / (4 * PI)
    for a in s.indices:
        value = s.W(s.T(1, *a))(PI / 3, PI / 4)
        yield Comparison(
            (AtMost(value * value.conjugate(), bound),), (("harmonic", a),), bool(value)
        )
    at_pole: Any = sum(sqrt(2 * j + 1) * s.T(1, j, 0) for j in range(s.size))
    yield equal(s.W(at_pole)(0, 0) ** 2 / (at_pole * at_pole).trace(), bound)
