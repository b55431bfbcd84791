"""Functions on one sphere for each spin."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

from oracle.bounds import require_within
from oracle.errors import InputError, InputTypeError
from oracle.exact.argument_types import RealNumber
from oracle.exact.ball import Ball, as_number
from oracle.exact.combinations import Factor, Product, Terms, scaled
from oracle.exact.enclosures import working_precision
from oracle.exact.half_integers import half_text
from oracle.exact.printing import combination
from oracle.exact.reals import RealArgument
from oracle.exact.scalar import PI, ZERO, Scalar, ball_of, terms_of
from oracle.operators.internal import (
    rotations_by_site,
    sites_of,
    sizes_of,
    sum_terms,
    without_spins,
)
from oracle.operators.linear import SystemSum
from oracle.operators.reading import exact_numbers
from oracle.operators.rounding import BITS_OF_THE_RULE, is_rounding
from oracle.operators.system import SpinSystem
from oracle.phase_space.evaluation import evaluate, formula_at, read_angles
from oracle.phase_space.routes import algebraic
from oracle.phase_space.routes.expansions import norm_of
from oracle.sphere import angles as angle_form
from oracle.sphere.harmonics import Y00, harmonics_of, monomials_of
from oracle.sphere.rotations import rotate

if TYPE_CHECKING:
    import numpy
    import sympy
    from numpy.typing import ArrayLike, NDArray


class SphereFunction(SystemSum):
    """An exact, sparse sum of products of spherical harmonics. `*` is the pointwise product.

    A product or a bracket may hold ranks above 2J, which `project` removes. In print,
    `Y2(1,0)` is the harmonic of rank 1 and order 0 on the sphere of spin 2.

    Examples
    --------
    >>> W = oracle.wigner(oracle.SpinSystem("1/2").operator("Iz"))
    >>> W * W
    1/(8*pi) + sqrt(5)/(10*sqrt(pi))*Y1(2,0)
    """

    def _product(self, right: Terms) -> Terms:
        return algebraic.poisson(sizes_of(self._system), self._terms, right, ())

    def __call__(self, *angles: RealNumber) -> Scalar | Ball | sympy.Expr:
        """Return the value at a point of the spheres.

        Parameters
        ----------
        *angles : number, str or sympy.Expr
            theta1, phi1, theta2, phi2...: the polar angle and the azimuth of each spin.

        Returns
        -------
        Scalar, Ball or sympy.Expr
            A `Scalar` where the harmonics are exact, as at multiples of pi/12, unless the function
            is too long to show. A SymPy expression where symbols remain that a `Scalar` cannot
            hold. Otherwise a `Ball`.

        Raises
        ------
        InputError
            If there are not two real angles for each spin.

        Examples
        --------
        >>> Q = oracle.husimi(oracle.SpinSystem("1/2").operator("|a>"))
        >>> Q("pi/3", 0), Q(1.0, 0).digits(5)
        (3/4, '0.77015')
        """
        return self._value(read_angles(len(self._system), angles))

    def _value(self, angles: Sequence[RealArgument]) -> Any:
        return evaluate(self._terms, angles, self._is_real, self._is_nearly_real)

    def _formula(self, angles: Sequence[RealArgument]) -> Any:
        return formula_at(self._terms, angles)

    @cached_property
    def _is_real(self) -> bool:
        return self == self.conjugate()

    def _is_nearly_real(self) -> bool:
        """Whether its operator is Hermitian to within the rounding of doubles."""
        if self._is_real or self.symbols:
            return self._is_real
        with working_precision(BITS_OF_THE_RULE):
            defect, whole = (
                [ball_of(value * norm_of(product)) for product, value in sum_terms(each).items()]
                for each in (self - self.conjugate(), self)
            )
            return is_rounding(defect, whole, self._system.dimension)

    def conjugate(self) -> Self:
        """Return the complex conjugate, which is the function of the adjoint operator.

        Returns
        -------
        function

        Examples
        --------
        >>> oracle.wigner(oracle.SpinSystem(1).operator("I+")).conjugate().operator()
        I1-
        """
        return self._conjugate()

    def _conjugate(self) -> Self:
        return self._with(
            {
                tuple((site, j, -m) for site, j, m in product): (
                    -value if sum(m for _, _, m in product) % 2 else value
                ).conjugate()
                for product, value in self._terms.items()
            }
        )

    def poisson(self, other: Self, spin: int | Iterable[int] = 1) -> Self:
        """Return the Poisson bracket on the sphere of one spin, or those of several at once.

        {f, g} = (df/dphi dg/dtheta - df/dtheta dg/dphi) / (R sin(theta)), with R = sqrt(3/(8 pi)).

        Parameters
        ----------
        other : function
            g, of the same kind and on the same system.
        spin : int or iterable of int
            The spheres that get a bracket. On the others the functions are multiplied.

        Returns
        -------
        function

        Raises
        ------
        InputError
            If the systems differ, or a spin does not exist.

        Examples
        --------
        >>> x, y = (oracle.wigner(oracle.SpinSystem("1/2").operator(a)) for a in ("Ix", "Iy"))
        >>> x.poisson(y).operator()
        -I1z
        """
        sites = sites_of(self._system, spin if isinstance(spin, Iterable) else [spin])
        right = sum_terms(self._require_alike(other))
        return self._with(algebraic.poisson(sizes_of(self._system), self._terms, right, sites))

    def project(self, *spins: int) -> Self:
        """Remove every harmonic of a rank above 2J, which no operator has.

        Parameters
        ----------
        *spins : int
            The spins on which to do so; by default, all.

        Returns
        -------
        function

        Examples
        --------
        >>> W = oracle.wigner(oracle.SpinSystem("1/2").operator("Iz"))
        >>> (W * W).project()
        1/(8*pi)
        """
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
        """Return the integral over all the spheres, each of area 4 pi.

        Returns
        -------
        Scalar

        Examples
        --------
        >>> oracle.glauber(oracle.SpinSystem("1/2").operator("|a>")).integral()
        1
        """
        return self._integral()

    def _integral(self) -> Scalar:
        return self._terms.get((), ZERO) * (4 * PI) ** len(self._system)

    def marginal(self, *spins: int) -> Self:
        """Integrate over the spheres of some spins.

        Parameters
        ----------
        *spins : int
            The spins to remove.

        Returns
        -------
        function
            Of the other spins, which are numbered from 1 again.

        Raises
        ------
        InputError
            If a spin does not exist or is named twice, or if none would remain.

        Examples
        --------
        >>> oracle.glauber(oracle.SpinSystem("1/2", "1/2").operator("|ab>")).marginal(2).operator()
        1/2 + I1z
        """
        return self._marginal(spins)

    def _marginal(self, spins: Sequence[int]) -> Self:
        remaining, terms, removed = without_spins(self._system, spins, self._terms)
        return type(self)(remaining, scaled(terms, (4 * PI) ** len(removed)))

    def rotated(self, rotations: Mapping[int, Sequence[RealNumber]]) -> Self:
        """Return f(R^-1 r), with each sphere named turned by its own quaternion.

        Parameters
        ----------
        rotations : mapping
            From a spin's number to a quaternion (w, x, y, z), as in `Operator.rotated`.

        Returns
        -------
        function

        Raises
        ------
        InputError
            If a spin does not exist, or a quaternion is 0 or not four real numbers.

        Examples
        --------
        >>> oracle.wigner(oracle.SpinSystem(1).operator("Ix")).rotated({1: (1, 0, 0, 1)}).operator()
        I1y
        """
        return self._rotated(rotations)

    def _rotated(self, rotations: Mapping[int, Sequence[RealNumber]]) -> Self:
        turns = rotations_by_site(self._system, rotations)
        return self._with(harmonics_of(rotate(monomials_of(self._terms), turns)))

    def coefficients(self) -> NDArray[numpy.object_]:
        """Return the coefficient of every product of harmonics.

        Returns
        -------
        numpy.ndarray of Scalar
            One axis for each spin, with Y_jm at index j*j + j + m.

        Raises
        ------
        LimitError
            If there are more than the limit `terms`.

        Examples
        --------
        >>> oracle.wigner(oracle.SpinSystem("1/2").operator("Iz")).coefficients().tolist()
        [0, 0, sqrt(2)/2, 0]
        """
        import numpy

        from oracle.exact.number_array import number_array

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
        return number_array(array)

    @classmethod
    def from_coefficients(cls, system: SpinSystem, coefficients: ArrayLike) -> Self:
        """Make a function from the coefficients of its harmonics: the inverse of `coefficients`.

        Parameters
        ----------
        system : SpinSystem
        coefficients : array_like
            One axis for each spin, with Y_jm at index j*j + j + m. Floats are taken exactly.

        Returns
        -------
        function
            Certified if a coefficient has no exact form, as a `Ball` has none.

        Raises
        ------
        InputError
            If the shape does not fit the system, or an entry is not finite.

        Examples
        --------
        >>> oracle.WignerFunction.from_coefficients(oracle.SpinSystem("1/2"), [0, 0, 1, 0])
        Y1(1,0)
        """
        import numpy

        array = numpy.asarray(coefficients, object)
        if array.ndim != len(system) or any(
            math.isqrt(length) ** 2 != length or length < size**2
            for length, size in zip(array.shape, sizes_of(system), strict=True)
        ):
            shape = tuple(size**2 for size in sizes_of(system))
            raise InputError(f"{system} needs coefficients of shape {shape}, not {array.shape}")
        constants = [Y00**count for count in range(array.ndim + 1)]
        numbers = {
            (product := product_at(index)): as_number(value, f"the coefficient at {index}")
            * constants[array.ndim - len(product)]
            for index, value in numpy.ndenumerate(array)
        }
        terms = exact_numbers(numbers)
        return cls._of_balls(system, numbers) if terms is None else cls(system, terms)

    @classmethod
    def _of_balls(cls, system: SpinSystem, numbers: Mapping[Product, Scalar | Ball]) -> Any:
        raise InputTypeError(f"a {cls.__name__} takes exact numbers only, not a Ball")

    def to_sympy(self) -> sympy.Expr:
        """Return its formula in the real symbols theta1, phi1, theta2...

        To use symbols of your own, call the function with them.

        Returns
        -------
        sympy.Expr

        Raises
        ------
        InputError
            If a coefficient holds a symbol of one of those names.

        Examples
        --------
        >>> oracle.husimi(oracle.SpinSystem("1/2").operator("Iz")).to_sympy()
        cos(theta1)/2
        """
        from oracle.exact.sympy_bridge import real_symbol

        names = [f"{name}{k + 1}" for k in range(len(self._system)) for name in ("theta", "phi")]
        if clash := sorted(self.symbols & set(names)):
            raise InputError(f"{clash[0]} is also a coefficient here: call with other symbols")
        return angle_form.to_sympy(self._terms, [real_symbol(name) for name in names])

    def _labelled_terms(self, form: str, latex: bool) -> list[tuple[Scalar, str]]:
        if form == "angles":
            require_within("exact_work", _length_in_angles(self._terms), "the work of the formula")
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
        """Write its formula, however long.

        Parameters
        ----------
        form : {"harmonics", "angles", "operators"}
            In spherical harmonics, in sines and cosines of the angles, or as its operator.

        Returns
        -------
        str

        Raises
        ------
        LimitError
            If a spin is past the limit `tensor_spin`, or the formula past `terms` or `exact_work`.

        Examples
        --------
        >>> oracle.husimi(oracle.SpinSystem("1/2").operator("Iz")).text("angles")
        '1/2*cos(theta1)'
        """
        return self._written(form, latex=False)

    def latex(self, form: str = "harmonics") -> str:
        """Write its formula in LaTeX, without the dollar signs.

        Parameters
        ----------
        form : {"harmonics", "angles", "operators"}
            As in `text`.

        Returns
        -------
        str

        Examples
        --------
        >>> "theta_{1}" in oracle.husimi(oracle.SpinSystem("1/2").operator("Iz")).latex("angles")
        True
        """
        return self._written(form, latex=True)

    def __repr__(self) -> str:
        if self._is_too_long_to_show():
            return f"<{type(self).__name__} on {self._system}, too long to show>"
        return self.text()


def product_at(index: Sequence[int]) -> Product:
    """The harmonics at this place in an array of coefficients."""
    ranks = enumerate(map(math.isqrt, index))
    return tuple((site, j, index[site] - j * j - j) for site, j in ranks if j)


def _length_in_angles(terms: Terms) -> int:
    """Y_jm has about (j - |m|)/2 monomials, and each is split into a cosine and a sine."""
    return sum(
        len(terms_of(value))
        * 4
        * (len(product) + math.prod((j - abs(m)) // 2 + 1 for _, j, m in product))
        for product, value in terms.items()
    )


def _label(factor: Factor, latex: bool) -> str:
    site, j, m = factor
    return rf"Y_{{{j},{m}}}(\Omega_{{{site + 1}}})" if latex else f"Y{site + 1}({j},{m})"
