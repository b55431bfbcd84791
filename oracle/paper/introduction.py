"""Section 1.1: Wigner functions of a particle on a line, checked on polynomials and Gaussians."""

from collections.abc import Callable
from itertools import product
from math import comb, factorial
from typing import Any

from oracle.exact.scalar import (
    ONE,
    PI,
    ZERO,
    I,
    Scalar,
    from_terms,
    sqrt,
    substituted,
    symbol,
    terms_of,
    total,
)
from oracle.paper.claim import (
    Comparisons,
    claim,
    equal,
    erratum,
)
from oracle.paper.notation import Notation
from oracle.paper.phases import by_symbol

GROUP = "Section 1: flat phase space"

X, P, HBAR = symbol("x"), symbol("p"), symbol("hbar")
_POWERS = [(a, b) for a in range(4) for b in range(4 - a)]
_MONOMIALS: dict[str, Any] = {"on": (), "scope": "Monomials in x and p up to degree 3."}
_GAUSSIANS: dict[str, Any] = {
    "on": (),
    "scope": "Four states, each a polynomial times exp(-x²/2), at ħ = 1.",
}
_WAVES: dict[str, Callable[[Scalar], Scalar]] = {
    "1": lambda x: ONE,
    "x": lambda x: x,
    "1 + ix": lambda x: 1 + I * x,
    "x^2 + 2ix - 3": lambda x: x * x + 2 * I * x - 3,
}


def _derivative(f: Scalar, by_x: int, by_p: int) -> Any:
    return by_symbol(by_symbol(f, "x", by_x), "p", by_p)


def _brackets(f: Scalar, g: Scalar, count: int) -> Scalar:
    return total(
        (-1) ** k * comb(count, k) * _derivative(f, count - k, k) * _derivative(g, k, count - k)
        for k in range(count + 1)
    )


def _star(f: Scalar, g: Scalar) -> Scalar:
    return total((I * HBAR / 2) ** n / factorial(n) * _brackets(f, g, n) for n in range(4))


def _weyl(f: Scalar, wave: Scalar, momentum: Callable[[Scalar], Scalar]) -> Scalar:
    """The operator of a polynomial f, in Weyl's order, applied to a wave function."""
    result = ZERO
    for unit, coefficient in terms_of(f).items():
        a, b = (dict(unit[2]).get(name, 0) for name in "xp")
        for k in range(a + 1):
            moved = X**k * wave
            for _ in range(b):
                moved = momentum(moved)
            result += from_terms({unit: coefficient}) * comb(a, k) / 2**a * moved / (X**k * P**b)
    return result


def _gaussian_integral(f: Scalar, *names: str) -> Scalar:
    """Of f exp(-v^2) over the real line, for each variable v named."""
    for name in names:
        even = (by_symbol(f, name, 2 * n) / (4**n * factorial(n)) for n in range(6))
        f = sqrt(PI) * substituted(total(even), {name: 0})
    return f


def _state(name: str) -> tuple[Scalar, Scalar]:
    """The wave over exp(-x^2/2), and W over exp(-x^2 - p^2); both lack the factor of the norm."""
    wave = _WAVES[name]
    half_xi = symbol("eta") - I * P  # completes the square in the Fourier integral
    density = wave(X + half_xi) * wave((X - half_xi).conjugate()).conjugate()
    return wave(X), 2 * _gaussian_integral(density, "eta") / (2 * PI)


@claim(
    "Sec. 1.1",
    "The Wigner function is real, normalised, and has the densities in x and p as marginals",
    r"W_\rho = \frac{1}{2\pi h}\int \langle x+\xi/2|\rho|x-\xi/2\rangle e^{-ip\xi/h} d\xi, \quad "
    r"\int W_\rho\,dx\,dp = 1, \quad \int W_\rho\,dp = P(x)",
    reading="The h of the definition is taken as ħ.",
    **_GAUSSIANS,
)
def flat_wigner_function(s: Notation) -> Comparisons:
    for name in _WAVES:
        wave, W = _state(name)
        density = wave * wave.conjugate()
        yield equal(W, W.conjugate(), state=name)
        fourier = _gaussian_integral(_WAVES[name](sqrt(2) * symbol("eta") - I * P), "eta") / sqrt(
            PI
        )
        yield equal(_gaussian_integral(W, "p"), density, state=name)
        yield equal(_gaussian_integral(W, "x"), fourier * fourier.conjugate(), state=name)
        yield equal(_gaussian_integral(W, "x", "p"), _gaussian_integral(density, "x"), state=name)


@claim(
    "Sec. 1.1",
    "The oscillator's two lowest states reach the bounds at the origin",
    r"-2/h \le W_\rho(x,p) \le 2/h",
    (),
    scope="The two extreme values only.",
    reading="Here h is 2πħ, while the definition of W uses h for ħ.",
)
def flat_bound(s: Notation) -> Comparisons:
    for name, sign in (("1", 1), ("x", -1)):
        wave, W = _state(name)
        yield equal(
            substituted(W, {"x": 0, "p": 0}) / _gaussian_integral(wave * wave, "x"),
            sign * 2 / (2 * PI),
        )


@claim(
    "Sec. 1.1",
    "An expectation value is an average over phase space",
    r"\langle A\rangle = \int W_\rho W_A\,dx\,dp",
    reading="W_A is the Weyl symbol: the transform without the factor 1/(2πħ) that W_ρ carries.",
    **_GAUSSIANS,
)
def flat_expectation_value(s: Notation) -> Comparisons:
    for name, (a, b) in product(_WAVES, _POWERS):
        (wave, W), A = _state(name), X**a * P**b
        image = _weyl(A, wave, lambda f: -I * (by_symbol(f, "x") - X * f))
        mean = _gaussian_integral(wave.conjugate() * image, "x")
        yield equal(mean, _gaussian_integral(W * A, "x", "p"), state=name, A=A)


@claim(
    "Sec. 1.1",
    "Groenewold's star product mirrors the product of operators",
    r"\mathcal{W}(AB) = W_A \star W_B, \quad \star = \exp(i\hbar\{\cdot,\cdot\}/2)",
    **_MONOMIALS,
)
def flat_star_product(s: Notation) -> Comparisons:
    def apply(f: Scalar, wave: Scalar) -> Scalar:
        return _weyl(f, wave, lambda g: -I * HBAR * by_symbol(g, "x"))

    wave = total(symbol(f"c{n}") * X**n for n in range(7))
    for f, g in product([X**a * P**b for a, b in _POWERS], repeat=2):
        yield equal(apply(f, apply(g, wave)), apply(_star(f, g), wave), f=f, g=g)


@claim(
    "Secs. 1.1 and 5.2.2",
    "The star commutator begins with the Poisson bracket",
    r"[f,g]_\star = i\hbar\{f,g\} + O(\hbar^3), \quad [q,p]_\star = i\hbar",
    **_MONOMIALS,
)
def flat_star_commutator(s: Notation) -> Comparisons:
    yield equal(_star(X, P) - _star(P, X), I * HBAR)
    for f, g in product([X**a * P**b for a, b in _POWERS], repeat=2):
        difference = _star(f, g) - _star(g, f)
        below_third = total(
            substituted(by_symbol(difference, "hbar", n), {"hbar": 0}) * HBAR**n / factorial(n)
            for n in range(3)
        )
        yield equal(below_third, I * HBAR * _brackets(f, g, 1), f=f, g=g)


@erratum(
    "Sec. 1.1, Eq. Moyal_infinite",
    "The star commutator in the Moyal equation",
    r"i\hbar\,\partial_t W_\rho = W_H \star W_\rho - W_H \star W_\rho",
    r"i\hbar\,\partial_t W_\rho = W_H \star W_\rho - W_\rho \star W_H",
    "The second product repeats the first, so the difference is always 0. Sec. 3.2.3 has the "
    "intended order. The order does not depend on the phase space, so the counterexample is a "
    "spin 1/2.",
)
def flat_moyal_equation(s: Notation, corrected: bool) -> Comparisons:
    H, rho = s.I("1z"), s.I("1x")
    second = s.star(s.W(rho), s.W(H)) if corrected else s.star(s.W(H), s.W(rho))
    yield equal(I * s.W(s.rate(H, rho)), s.star(s.W(H), s.W(rho)) - second, H=H, rho=rho)
