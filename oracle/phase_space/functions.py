"""Functions on one sphere for each spin."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, Self

from oracle.bounds import require_within
from oracle.errors import InputError
from oracle.exact.combinations import Factor, Product, Terms, collect, scaled
from oracle.exact.half_integers import half_text
from oracle.exact.printing import combination
from oracle.exact.scalar import PI, ZERO, Scalar, as_scalar, terms_of
from oracle.operators.internal import sites_of, sizes_of
from oracle.operators.linear import SystemSum
from oracle.operators.system import SpinSystem
from oracle.phase_space.evaluation import evaluate, read_angles
from oracle.phase_space.routes import algebraic
from oracle.sphere import angles as angle_form
from oracle.sphere.harmonics import Y00, harmonics_of, monomials_of
from oracle.sphere.rotations import rotate


class SphereFunction(SystemSum):
    """An exact, sparse sum of products of spherical harmonics. `*` is the pointwise product.

    A product or a bracket may hold ranks above 2J, which `project` removes.
    """

    def _product(self, right: Terms) -> Terms:
        return algebraic.poisson(sizes_of(self._system), self._terms, right, ())

    def __call__(self, *angles: object) -> Any:
        """The value at theta1, phi1, theta2, phi2...

        It is a Scalar where that is exact, a SymPy expression where symbols remain that a Scalar
        cannot hold, and otherwise a Ball.
        """
        return evaluate(self._terms, read_angles(len(self._system), angles), self._is_real)

    @cached_property
    def _is_real(self) -> bool:
        return self == self.conjugate()

    def conjugate(self) -> Self:
        return self._with(
            {
                tuple((site, j, -m) for site, j, m in product): (
                    -value if sum(m for _, _, m in product) % 2 else value
                ).conjugate()
                for product, value in self._terms.items()
            }
        )

    def poisson(self, other: Self, spin: int | Iterable[int] = 1) -> Self:
        """The Poisson bracket on the sphere of one spin; for several, all their brackets at once.

        {f, g} = (df/dphi dg/dtheta - df/dtheta dg/dphi) / (R sin(theta)), with R = sqrt(3/(8 pi)).
        """
        sites = sites_of(self._system, spin if isinstance(spin, Iterable) else [spin])
        right = self._require_alike(other)
        return self._with(algebraic.poisson(sizes_of(self._system), self._terms, right, sites))

    def project(self, *spins: int) -> Self:
        """Remove every rank above 2J, on these spins or else on all."""
        sizes = sizes_of(self._system)
        sites = set(sites_of(self._system, spins) or range(len(sizes)))
        return self._with(
            {
                product: value
                for product, value in self._terms.items()
                if all(j < sizes[site] or site not in sites for site, j, _ in product)
            }
        )

    def _within_rank(self) -> Terms:
        """Its terms, if it stands for an operator."""
        sizes = sizes_of(self._system)
        for product in self._terms:
            for site, j, _ in product:
                if j >= sizes[site]:
                    raise InputError(
                        f"this function has rank {j} on spin {site + 1}, where J = "
                        f"{half_text(sizes[site] - 1)} allows {sizes[site] - 1}: "
                        "it stands for no operator until project() removes that"
                    )
        return self._terms

    def integral(self) -> Scalar:
        """Over all the spheres, each of area 4 pi."""
        return self._terms.get((), ZERO) * (4 * PI) ** len(self._system)

    def marginal(self, *spins: int) -> Self:
        """Integrate out the spheres of these spins. The others are numbered from 1 again."""
        remaining, terms, removed = self._system._without(spins, self._terms)
        return type(self)(remaining, scaled(terms, (4 * PI) ** len(removed)))

    def rotated(self, rotations: Mapping[int, Sequence[object]]) -> Self:
        """f(R^-1 r), with each sphere named turned by its own quaternion (w, x, y, z)."""
        turns = self._system._rotations(rotations)
        return self._with(harmonics_of(rotate(monomials_of(self._terms), turns)))

    def coefficients(self) -> Any:
        """A NumPy array of Scalars: one axis a spin, with Y_jm at index j*j + j + m."""
        import numpy

        ranks = list(sizes_of(self._system))
        for product in self._terms:
            for site, j, _ in product:
                ranks[site] = max(ranks[site], j + 1)
        require_within("terms", math.prod(ranks) ** 2, "the number of coefficients")
        array = numpy.full([rank**2 for rank in ranks], ZERO, object)
        for product, value in self._terms.items():
            index = [0] * len(ranks)
            for site, j, m in product:
                index[site] = j * j + j + m
            array[tuple(index)] = value * Y00 ** (len(product) - len(ranks))
        return array

    @classmethod
    def from_coefficients(cls, system: SpinSystem, coefficients: Any) -> Self:
        """The inverse of `coefficients`, from any array or nested list of exact numbers."""
        import numpy

        array = numpy.asarray(coefficients, object)
        if array.ndim != len(system) or any(
            math.isqrt(length) ** 2 != length or length < size**2
            for length, size in zip(array.shape, sizes_of(system), strict=True)
        ):
            shape = tuple(size**2 for size in sizes_of(system))
            raise InputError(f"{system} needs coefficients of shape {shape}, not {array.shape}")
        constants = [Y00**count for count in range(array.ndim + 1)]

        def term(index: tuple[int, ...], value: object) -> tuple[Product, Scalar]:
            ranks = enumerate(map(math.isqrt, index))
            product = tuple((site, j, index[site] - j * j - j) for site, j in ranks if j)
            scalar = as_scalar(value, f"the coefficient at {index}")
            return product, scalar * constants[array.ndim - len(product)]

        return cls(system, collect(term(*item) for item in numpy.ndenumerate(array)))

    def to_sympy(self) -> Any:
        """In the real symbols theta1, phi1, theta2... Call the function to use symbols of yours."""
        from oracle.exact.sympy_bridge import real_symbol

        names = [f"{name}{k + 1}" for k in range(len(self._system)) for name in ("theta", "phi")]
        if clash := sorted(self.symbols & set(names)):
            raise InputError(f"{clash[0]} is also a coefficient here: call with other symbols")
        return angle_form.to_sympy(self._terms, [real_symbol(name) for name in names])

    def _labelled_terms(self, form: str, latex: bool) -> list[tuple[Scalar, str]]:
        if form == "angles":
            return angle_form.labelled_terms(self._terms, latex)
        if form != "harmonics":
            raise InputError(f"the form is 'harmonics' or 'angles', not {form!r}")
        return [
            (self._terms[product], (" " if latex else "*").join(_label(f, latex) for f in product))
            for product in sorted(self._terms, key=lambda product: (len(product), product))
        ]

    def _written(self, form: str, latex: bool) -> str:
        terms = self._labelled_terms(form, latex)
        return combination(((terms_of(value), label) for value, label in terms), latex)

    def text(self, form: str = "harmonics") -> str:
        """In "harmonics", where Y2(1,0) is Y_10 on the sphere of spin 2, or in "angles"."""
        return self._written(form, latex=False)

    def latex(self, form: str = "harmonics") -> str:
        return self._written(form, latex=True)

    def __repr__(self) -> str:
        return self.text()


def _label(factor: Factor, latex: bool) -> str:
    site, j, m = factor
    return rf"Y_{{{j},{m}}}(\Omega_{{{site + 1}}})" if latex else f"Y{site + 1}({j},{m})"
