"""The right-hand side of the Moyal equation, written here as {h, f}."""

from collections.abc import Iterator

import numpy as np

from oracle.conformance.foreign_laws import geometry
from oracle.conformance.foreign_laws.bilinear import Bilinear, overlap
from oracle.conformance.foreign_laws.kernel import TRANSFORM, Kernel
from oracle.conformance.foreign_laws.law import law
from oracle.conformance.foreign_laws.operands import (
    Function,
    Hermitian,
    Number,
    RealFunction,
    Turns,
)
from oracle.conformance.foreign_laws.statement import Array, Close, Refuted, norm
from oracle.conformance.foreign_laws.subject import measured

GROUP = "The Moyal equation"
_RHS = "moyal_rhs"


@law("The Moyal bracket is bilinear", r"\{c f + g, h\} = c \{f, h\} + \{g, h\}", of=_RHS)
def moyal_bilinearity(
    rhs: Bilinear, c: Number, f: RealFunction, g: RealFunction, h: RealFunction
) -> Iterator[Close]:
    yield from rhs.linear_in_both(c.real, f, g, h)
    claim = "{h, c f} = c {h, f}"
    yield Close(claim, rhs(h, c * f), c * rhs(h, f), abs(c) * rhs.scale(h, f))


@law("The Moyal bracket is real and antisymmetric", r"\{f, g\} = \{f, g\}^* = -\{g, f\}", of=_RHS)
def moyal_antisymmetry(rhs: Bilinear, f: RealFunction, g: RealFunction) -> Iterator[Close]:
    bracket, scale = rhs(f, g), rhs.scale(f, g)
    yield Close("{f, g} = -{g, f}", bracket, -rhs(g, f), scale)
    yield Close("{f, g} = conj({f, g})", bracket, geometry.conjugated(bracket), scale)


@law(
    "The Moyal bracket obeys the Jacobi identity",
    r"\{f, \{g, h\}\} + \{g, \{h, f\}\} + \{h, \{f, g\}\} = 0",
    of=_RHS,
)
def moyal_jacobi(rhs: Bilinear, f: RealFunction, g: RealFunction, h: RealFunction) -> Close:
    others = -rhs(g, rhs(h, f)) - rhs(h, rhs(f, g))
    claim = "{f, {g, h}} = -{g, {h, f}} - {h, {f, g}}"
    return Close(claim, rhs(f, rhs(g, h)), others, rhs.scale(f, g, h))


@law(
    "The Moyal equation conserves trace, energy and purity",
    r"\int \{h, f\} \, d\Omega = \int h \{h, f\} \, d\Omega = \int f \{h, f\} \, d\Omega = 0",
    of=_RHS,
)
def moyal_conservation(rhs: Bilinear, h: RealFunction, f: RealFunction) -> Iterator[Close]:
    change, scale = rhs(h, f), rhs.scale(h, f)
    moves = norm(change) > 10 * rhs.bench.rtol * scale
    yield Close("the constant part of {h, f} = 0", change.flat[0], 0, scale, moves)
    yield Close("the integral of h {h, f} = 0", overlap(h, change), 0, scale * norm(h), moves)
    yield Close("the integral of f {h, f} = 0", overlap(f, change), 0, scale * norm(f), moves)


@law("The Moyal bracket is covariant", r"\{R f, R g\} = R \{f, g\}", of=_RHS)
def moyal_covariance(rhs: Bilinear, f: RealFunction, g: RealFunction, turns: Turns) -> Close:
    return rhs.commutes_with(turns, f, g)


@measured
def _rates(rhs: Bilinear) -> list[float]:
    rates = []
    for axis in range(len(rhs.spins)):
        x, y, z = geometry.coordinates(rhs.shape, axis)
        rates.append(float(np.vdot(z, rhs(x, y)).real))
        if abs(rates[-1]) <= 10 * rhs.bench.rtol * rhs.scale(x, y):
            raise Refuted(f"{{x, y}} has no part along z on sphere {axis + 1}: nothing precesses")
    rhs.constants["rate of precession under Y_10"] = ", ".join(f"{rate:.8g}" for rate in rates)
    rhs.compare_senses(rates)
    return rates


@law(
    "A Hamiltonian that is linear in the spins turns the spheres",
    r"\{\mathbf{b} \cdot \mathbf{r}, f\} = -i \gamma \, \mathbf{b} \cdot \mathbf{L} f, \quad "
    r"\gamma \ne 0",
    of=_RHS,
)
def moyal_precession(rhs: Bilinear, fields: Turns, f: Function) -> Close:
    h: Array = np.zeros(f.shape, complex)
    turning = np.zeros(f.shape, complex)
    for axis, (field, rate) in enumerate(zip(fields, _rates(rhs), strict=True)):
        h += np.tensordot(field, geometry.coordinates(f.shape, axis), 1)
        generator = np.tensordot(field, geometry.angular_momentum(f.shape[axis]), 1)
        turning += -1j * rate * geometry.on_axis(generator, f, axis)
    return Close("{b.r, f} = -i gamma b.L f", rhs(h, f), turning, rhs.scale(h, f))


@law(
    "The Moyal bracket is the commutator of the star product",
    r"i \{h, f\} = h \star f - f \star h",
    of=_RHS,
    needs="star_product",
)
def moyal_star(rhs: Bilinear, h: RealFunction, f: Function) -> Close:
    star = rhs.beside(Bilinear, "star_product")
    claim = "i {h, f} = h * f - f * h"
    return Close(claim, 1j * rhs(h, f), star(h, f) - star(f, h), star.scale(h, f))


@law(
    "The Moyal equation is von Neumann's",
    r"\{W_H, W_\rho\} = W_{-i [H, \rho]}",
    of=_RHS,
    needs=TRANSFORM,
)
def moyal_matrices(rhs: Bilinear, h: Hermitian, rho: Hermitian) -> Close:
    transform = rhs.beside(Kernel, TRANSFORM).coefficients
    change = transform(geometry.hermitian_part(-1j * geometry.commutator(h, rho)))
    f, g = transform(h), transform(rho)
    return Close("{W_H, W_rho} = W of -i [H, rho]", rhs(f, g), change, rhs.scale(f, g))
