"""A star product or a Moyal bracket: a map from two arrays of coefficients to a third."""

import math
from contextlib import suppress

import numpy as np

from oracle.conformance.foreign_laws import operands
from oracle.conformance.foreign_laws.geometry import conjugated, rotated
from oracle.conformance.foreign_laws.kernel import TRANSFORM, Kernel
from oracle.conformance.foreign_laws.statement import Array, Close, Reals, Verdict, norm
from oracle.conformance.foreign_laws.subject import Subject, measured


class Bilinear(Subject):
    def __call__(self, f: Array, g: Array) -> Array:
        return self.array((self.spins, f, g), f.shape)

    @property
    def ranks(self) -> tuple[int, ...]:
        """The axes are in the order that the implementation's own transform gives them."""
        if TRANSFORM in self.bench.implementation.offered:
            with suppress(Verdict):
                return self.beside(Kernel, TRANSFORM).ranks
        return super().ranks

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple((rank + 1) ** 2 for rank in self.ranks)

    @property
    def is_constant(self) -> bool:
        return _generic_products(self)[1]

    def scale(self, *factors: Array) -> float:
        """The size that a product of functions with these norms has, in this normalisation."""
        return _generic_products(self)[0] ** (len(factors) - 1) * math.prod(map(norm, factors))

    def linear_in_both(self, c: complex, f: Array, g: Array, h: Array) -> tuple[Close, Close]:
        scale = abs(c) * self.scale(f, h) + self.scale(g, h)
        return (
            Close("linearity in the first", self(c * f + g, h), c * self(f, h) + self(g, h), scale),
            Close(
                "linearity in the second", self(h, c * f + g), c * self(h, f) + self(h, g), scale
            ),
        )

    def commutes_with(self, turns: Reals, f: Array, g: Array) -> Close:
        turned = (rotated(function, turns) for function in (f, g))
        # Rounding must not take a real function out of the implementation's domain.
        real = ((t + conjugated(t)) / 2 for t in turned)
        return Close("covariance", self(*real), rotated(self(f, g), turns), self.scale(f, g))


@measured
def _generic_products(product: Bilinear) -> tuple[float, bool]:
    """The norm of a product of two functions of norm 1, and whether a factor is ignored."""
    f, g, h = (operands.real_function(product, "dense", product.rng(name)) for name in "fgh")
    value = product(f, g)
    change = min(norm(value - product(h, g)), norm(value - product(f, h)))
    return norm(value) / norm(f) / norm(g), change <= 10 * product.bench.rtol * norm(value)


def overlap(f: Array, g: Array) -> complex:
    """The integral of f times g."""
    return complex(np.vdot(conjugated(f), g))
