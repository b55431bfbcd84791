"""The star product, in any normalisation and with any sign for each rank."""

import math
from collections.abc import Iterator

import numpy as np

from oracle.conformance.foreign_laws.bilinear import Bilinear, overlap
from oracle.conformance.foreign_laws.geometry import conjugated, coordinates, hermitian_part
from oracle.conformance.foreign_laws.kernel import TRANSFORM, Kernel
from oracle.conformance.foreign_laws.law import law
from oracle.conformance.foreign_laws.operands import Function, Matrix, Number, RealFunction, Turns
from oracle.conformance.foreign_laws.statement import Array, Close, Refuted, norm
from oracle.conformance.foreign_laws.subject import measured

GROUP = "Star products and traces"
_STAR = "star_product"


@measured
def _unit(star: Bilinear) -> Array:
    """The constant function that is its own square."""
    constant = np.zeros(star.shape, complex)
    constant.flat[0] = 1
    square = complex(star(constant, constant).flat[0])
    if abs(square) <= 10 * star.bench.rtol * star.scale(constant, constant):
        raise Refuted(
            "the product of two constant functions has no constant part: there is no unit"
        )
    star.found("value of the unit", 1 / square / math.sqrt(4 * math.pi) ** len(star.spins))
    return constant / square


@law("The star product is bilinear", r"(c f + g) \star h = c \, f \star h + g \star h", of=_STAR)
def bilinearity(
    star: Bilinear, c: Number, f: Function, g: Function, h: Function
) -> tuple[Close, Close]:
    return star.linear_in_both(c, f, g, h)


@law(of=_STAR)
def associativity(star: Bilinear, f: Function, g: Function, h: Function) -> Close:
    claim = "(f * g) * h = f * (g * h)"
    return Close(claim, star(star(f, g), h), star(f, star(g, h)), star.scale(f, g, h))


@law(of=_STAR)
def unit(star: Bilinear, f: Function) -> Iterator[Close]:
    yield Close("W_1 * f = f", star(_unit(star), f), f, norm(f))
    yield Close("f * W_1 = f", star(f, _unit(star)), f, norm(f))


@law(of=_STAR)
def adjoint(star: Bilinear, f: Function, g: Function) -> Close:
    mirrored = star(conjugated(g), conjugated(f))
    claim = "conj(f * g) = conj(g) * conj(f)"
    return Close(claim, conjugated(star(f, g)), mirrored, star.scale(f, g))


@law(of=_STAR)
def cyclicity(star: Bilinear, f: Function, g: Function) -> Close:
    claim = "the constant part of f * g = that of g * f"
    return Close(claim, star(f, g).flat[0], star(g, f).flat[0], star.scale(f, g))


@law(of=_STAR)
def closedness(star: Bilinear, f: Function, g: Function) -> Close:
    claim = "the integral of W_1 (f * g) = that of f g"
    return Close(claim, overlap(_unit(star), star(f, g)), overlap(f, g), norm(f) * norm(g))


@law("The star product is covariant", r"R f \star R g = R (f \star g)", of=_STAR)
def star_covariance(star: Bilinear, f: RealFunction, g: RealFunction, turns: Turns) -> Close:
    return star.commutes_with(turns, f, g)


@law(
    "Multiples of x, y and z multiply as the components of a spin",
    r"S_x \star S_y - S_y \star S_x = i S_z, \quad \sum_a S_a \star S_a = J(J+1) \, W_1",
    of=_STAR,
)
def spin_algebra(star: Bilinear) -> Iterator[Close]:
    strengths = []
    for axis, rank in enumerate(star.ranks):
        x, y, z = coordinates(star.shape, axis)
        strength = np.vdot(1j * z, star(x, y) - star(y, x)).real
        if abs(strength) <= 10 * star.bench.rtol * star.scale(x, y):
            raise Refuted(
                f"x * y - y * x has no part along i z, on sphere {axis + 1}",
                "Spin operators do not commute, so a commutative product, such as the pointwise "
                "one, is no star product."
                if norm(star(x, y) - star(y, x)) <= star.bench.rtol * star.scale(x, y)
                else None,
            )
        strengths.append(strength)
        x, y, z = x / strength, y / strength, z / strength
        for a, b, c in ((x, y, z), (y, z, x), (z, x, y)):
            yield Close("[Sx, Sy] = i Sz", star(a, b) - star(b, a), 1j * c, star.scale(a, b))
        squares, casimir = star(x, x) + star(y, y) + star(z, z), rank * (rank + 2) / 4 * _unit(star)
        yield Close("Sx * Sx + Sy * Sy + Sz * Sz = J (J + 1) W_1", squares, casimir, norm(casimir))
    star.compare_senses(strengths)


@law(
    "The star product is the product of operators",
    r"W_A \star W_B = W_{AB}",
    of=_STAR,
    needs=TRANSFORM,
)
def star_matrices(star: Bilinear, a: Matrix, b: Matrix) -> Close:
    kernel = star.beside(Kernel, TRANSFORM)

    def transform(matrix: Array) -> Array:
        if not kernel.is_hermitian_only:
            return kernel.coefficients(matrix)
        real, imaginary = (kernel.coefficients(hermitian_part(c * matrix)) for c in (1, -1j))
        return real + 1j * imaginary

    f, g = transform(a), transform(b)
    return Close("W_A * W_B = W_AB", star(f, g), transform(a @ b), star.scale(f, g))
