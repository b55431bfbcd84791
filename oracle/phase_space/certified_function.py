"""Functions on the spheres whose coefficients are balls."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import chain
from typing import TYPE_CHECKING, Any, Self

from flint import acb

from oracle.bounds import limit, require_within
from oracle.coupling.harmonics import spherical_harmonic
from oracle.errors import InputError
from oracle.exact.argument_types import RealNumber
from oracle.exact.ball import Ball, digits_of, number_operand
from oracle.exact.combinations import Factor, Product, collect, positions
from oracle.exact.enclosures import endpoints, refine, working_precision
from oracle.exact.kept import Kept
from oracle.exact.reals import RealArgument
from oracle.exact.rounding import bits_for, spare_bits_for
from oracle.exact.scalar import ONE, PI, I, Scalar, ball_of, sqrt
from oracle.operators.ball_matrices import rows_of
from oracle.operators.ball_tensors import mapped_site
from oracle.operators.certified import CertifiedOperator, certified, numeric_turns
from oracle.operators.certified_sum import (
    DIGITS_OF_THE_RULE,
    CertifiedSum,
    Traits,
    enclosed,
    narrowed,
    require_numbers,
    scale_of,
    settled_scale,
    weighted_sum,
    wrong_kind,
)
from oracle.operators.certified_text import labelled_balls, labelled_operators, written
from oracle.operators.internal import (
    ball_entries,
    is_nearly_hermitian_result,
    other_sites,
    sites_of,
    sizes_of,
    subsystem_of,
    traits_of,
)
from oracle.operators.linear import require_same_system
from oracle.operators.rotations import Turns, rotation_balls
from oracle.operators.rounding import BITS_OF_THE_RULE, is_rounding
from oracle.operators.system import SpinSystem
from oracle.operators.tensors import LARGEST_TABULATED
from oracle.phase_space.ball_transform import (
    Enclosures,
    entries_from_harmonics,
    harmonics_from_entries,
    smoothed,
)
from oracle.phase_space.evaluation import read_angles
from oracle.phase_space.evolution.result_terms import require_form
from oracle.phase_space.functions import SphereFunction, product_at
from oracle.phase_space.internal import (
    function_labels,
    is_real_function,
    kept_operator,
    star_operands,
)
from oracle.phase_space.kernel_values import value_of_rows
from oracle.phase_space.operator_functions import OperatorFunction
from oracle.phase_space.routes.expansions import identity_value_of, norm_of
from oracle.phase_space.transform import WignerFunction, wigner
from oracle.sphere.harmonics import Y00

if TYPE_CHECKING:
    import numpy
    import sympy
    from numpy.typing import NDArray

_MOST_ENTRIES_SHOWN = 4096


def _rotated(source: Kept[Enclosures], turns: Turns) -> Enclosures:
    """The harmonics of rank j turn as the states of a spin j do."""
    matrix = cache(lambda site, j: rotation_balls(2 * j + 1, turns[site]))

    def image(factor: Factor) -> list[tuple[Product, acb]]:
        site, j, m = factor
        weights = ((k, matrix(site, j)[j - k, j - m]) for k in range(-j, j + 1))
        return [(((site, j, k),), weight) for k, weight in weights if not weight.is_zero()]

    harmonics = source()
    for site in turns:
        harmonics = mapped_site(harmonics, site, image)
    return harmonics


def _conjugated(source: Kept[Enclosures]) -> Enclosures:
    return conjugated(source())


def _traced(source: Kept[Enclosures], kept: Sequence[int], factor: Scalar) -> Enclosures:
    place, weight = positions(kept), ball_of(factor)
    return {
        tuple((place[site], j, m) for site, j, m in product): ball * weight
        for product, ball in source().items()
        if all(site in place for site, _, _ in product)
    }


def _middle(ball: acb) -> Scalar:
    """A part that cannot be told from 0 is 0."""
    real, imaginary = (
        0 if x.contains(0) else sum(endpoints(x)) / 2 for x in (ball.real, ball.imag)
    )
    return real + I * imaginary


def weighted_by_norm(harmonics: Enclosures) -> list[acb]:
    return [ball * ball_of(norm_of(product)) for product, ball in harmonics.items()]


def conjugated(harmonics: Enclosures) -> Enclosures:
    return {
        tuple((site, j, -m) for site, j, m in p): z.conjugate() * (-1) ** (sum(f[2] for f in p) % 2)
        for p, z in harmonics.items()
    }


class CertifiedFunction(CertifiedSum):
    """The Husimi or Glauber function of a certified result. Every number from it is a `Ball`.

    It has the methods of an exact function, but for the pointwise product and the brackets, whose
    results stand for no operator. It can be plotted and pickled.

    Examples
    --------
    >>> system = oracle.SpinSystem("1/2")
    >>> rho = oracle.evolve_matrix(system.operator("Iy"), system.operator("|a>"), 1)
    >>> oracle.husimi(rho)(0, 0).digits(5)
    '0.77015'
    """

    def __init__(
        self,
        harmonics: Kept[Enclosures],
        traits: Traits,
        matrix: CertifiedOperator | None = None,
        kind: type[OperatorFunction] = WignerFunction,
    ) -> None:
        """`harmonics` are the Wigner function's, whatever the kind. They may come from `matrix`."""
        self._harmonics, self._traits, self._matrix, self._kind = harmonics, traits, matrix, kind
        self._smoothings = kind._smoothings

    @classmethod
    def _of(cls, matrix: CertifiedOperator, kind: type[OperatorFunction] = WignerFunction) -> Self:
        harmonics = Kept(harmonics_from_entries, ball_entries(matrix), sizes_of(matrix.system))
        return cls(harmonics, traits_of(matrix), matrix, kind)

    @classmethod
    def _of_harmonics(cls, function: WignerFunction, digits: int, name: str) -> Self:
        require_numbers(function, name)
        harmonics = Kept(enclosed, star_operands(function, function)[1])
        size = refine(lambda: scale_of(weighted_by_norm(harmonics())), bits_for(digits), "a size")
        area = sqrt(4 * PI) ** len(function.system)
        traits = Traits(function.system, digits, size * area, is_real_function(function))
        return cls(harmonics, traits)

    @classmethod
    def _of_exact(cls, function: WignerFunction, digits: int, name: str) -> Self:
        source = kept_operator(function)
        if source is None or function.system.dimension > limit("dimension"):
            return cls._of_harmonics(function, digits, name)
        return cls._of(certified(source, digits, name))

    @staticmethod
    def _of_any_kind(function: OperatorFunction, digits: int) -> CertifiedFunction:
        lifted = CertifiedFunction._of_exact(wigner(function), digits, "the function")
        return CertifiedFunction._smoothed(lifted, type(function))

    @staticmethod
    def _of_numbers(
        system: SpinSystem, numbers: Mapping[Product, Scalar | Ball], kind: type[OperatorFunction]
    ) -> CertifiedFunction:
        """From the coefficients of a function of this kind."""
        used = {p: number for p, number in numbers.items() if isinstance(number, Ball) or number}
        kind(system, dict.fromkeys(used, ONE))._within_rank()
        if any(number.symbols for number in used.values()):
            raise InputError("coefficients with no exact form cannot stand beside symbols")
        harmonics = Kept(smoothed, Kept(enclosed, used), sizes_of(system), -kind._smoothings)
        scale = settled_scale(lambda: weighted_by_norm(harmonics())) * sqrt(4 * PI) ** len(system)
        traits = Traits(system, digits_of(used.values()), scale, is_hermitian=False)
        return CertifiedFunction._smoothed(CertifiedFunction(harmonics, traits), kind)

    @staticmethod
    def _smoothed(
        source: CertifiedOperator | CertifiedFunction, kind: type[OperatorFunction]
    ) -> CertifiedFunction:
        """The function of this kind that stands for the same operator."""
        from oracle.phase_space.evolution.certified_result import CertifiedEvolution

        made = CertifiedEvolution if kind is WignerFunction else CertifiedFunction
        if isinstance(source, CertifiedOperator):
            return made._of(source, kind)
        return made(source._harmonics, source._traits, source._matrix, kind)

    def _lifted(self, other: object) -> Self:
        if (number := number_operand(other)) is not None:
            other = self._kind(self.system, {(): ONE}) * number
        if isinstance(other, self._kind):
            other = self._of_any_kind(other, self._traits.digits)
        if not isinstance(other, type(self)) or other._kind is not self._kind:
            raise wrong_kind(f"a {self._kind.__name__}, exact or certified", other)
        require_same_system(self.system, other.system)
        return other

    def _combination(self, parts: list[tuple[Self, Scalar | Ball]], traits: Traits) -> Self:
        if any(each._matrix is not None for each, _ in parts):
            first, *others = (each.operator() * factor for each, factor in parts)
            return self._of(sum(others, first), self._kind)
        arguments = chain.from_iterable((each._harmonics, factor) for each, factor in parts)
        return type(self)(Kept(weighted_sum, *arguments), traits, None, self._kind)

    def _own_harmonics(self) -> Kept[Enclosures]:
        sizes, times = sizes_of(self.system), self._smoothings
        return Kept(smoothed, self._harmonics, sizes, times) if times else self._harmonics

    def _in_harmonics(self, digits: int) -> Enclosures:
        """Of this kind of function, each within 10^-digits of the size of the whole."""
        scale = self._traits.scale * self._unit_value()
        return narrowed(self._own_harmonics(), digits, scale, "the function")

    def _unit_value(self) -> Scalar:
        """About the size of the values, for an operator of norm 1."""
        spread = identity_value_of(sizes_of(self.system)) ** -self._smoothings
        return spread / sqrt(4 * PI) ** len(self.system)

    def _is_nearly_hermitian(self) -> bool:
        if self._traits.is_hermitian:
            return True
        if self._matrix is not None:
            return is_nearly_hermitian_result(self._matrix)
        whole = self._smoothed(self, WignerFunction)._in_harmonics(DIGITS_OF_THE_RULE)
        with working_precision(BITS_OF_THE_RULE):
            mirror = conjugated(whole)
            defect = {p: whole.get(p, 0) - mirror.get(p, 0) for p in whole | mirror}
            sides = weighted_by_norm(defect), weighted_by_norm(whole)
            return is_rounding(*sides, self.system.dimension)

    def _value(self, point: Sequence[RealArgument]) -> acb:
        sizes, times = sizes_of(self.system), self._smoothings
        if self._matrix is not None:
            return value_of_rows(sizes, rows_of(ball_entries(self._matrix)()), times, point)
        state = smoothed(self._harmonics, sizes, times) if times else self._harmonics()
        harmonics = {
            (site, j, m): ball_of(spherical_harmonic(j, m, *point[2 * site : 2 * site + 2]))
            for site, j, m in {factor for product in state for factor in product}
        }
        return sum(math.prod(map(harmonics.__getitem__, p), start=z) for p, z in state.items())

    def __call__(self, *angles: RealNumber) -> Ball:
        """Return the value at a point of the spheres.

        Parameters
        ----------
        *angles : number or str
            theta1, phi1, theta2, phi2...: the polar angle and the azimuth of each spin.

        Returns
        -------
        Ball

        Raises
        ------
        InputError
            If there are not two real numbers for each spin.

        Examples
        --------
        >>> z, x = (oracle.wigner(oracle.SpinSystem("1/2").operator(a)) for a in ("Iz", "Ix"))
        >>> oracle.evolve(z, x, 1)("pi/2", 1).digits(5)
        '0.34549'
        """
        point = read_angles(len(self.system), angles)
        if any(angle.is_symbolic for angle in point):
            raise InputError(
                "a certified function takes numeric angles; a closed form takes symbols"
            )
        return self._number(
            lambda: self._value(point),
            self._traits.is_hermitian,
            self._is_nearly_hermitian,
            self._unit_value(),
        )

    def operator(self) -> CertifiedOperator:
        """Return the operator that this function stands for.

        Returns
        -------
        CertifiedOperator

        Raises
        ------
        LimitError
            If the system is past the limit `dimension`. Remove some spins first.

        Examples
        --------
        >>> z, x = (oracle.wigner(oracle.SpinSystem("1/2").operator(a)) for a in ("Iz", "Ix"))
        >>> oracle.evolve(z, x, "pi").operator().to_numpy().real.tolist()
        [[0.0, -0.5], [-0.5, 0.0]]
        """
        if self._matrix is not None:
            return self._matrix
        entries = Kept(entries_from_harmonics, self._harmonics, sizes_of(self.system))
        return CertifiedOperator(entries, self._traits)

    def partial_trace(self, *spins: int) -> Self:
        """Return the function of the operator with some spins traced out.

        Parameters
        ----------
        *spins : int
            The spins to remove.

        Returns
        -------
        certified function
            Of the same kind, on the other spins, which are numbered from 1 again.

        Raises
        ------
        InputError
            If a spin does not exist or is named twice, or if none would remain.

        Examples
        --------
        >>> pair = oracle.SpinSystem("1/2", "1/2")
        >>> H, rho = (oracle.wigner(pair.operator(a)) for a in ("I1.I2", "|ab>"))
        >>> oracle.evolve(H, rho, 1, digits=4).partial_trace(2)
        (0.5000) + (0.5403) I1z
        """
        if self._matrix is not None:
            return self._of(self._matrix.partial_trace(*spins), self._kind)
        kept = other_sites(self.system, spins)
        removed = self._sizes_without(kept)
        factor = identity_value_of(removed) * (4 * PI) ** len(removed)
        system, scale = subsystem_of(self.system, kept), self._traits.scale
        traits = replace(self._traits, system=system, scale=scale * sqrt(math.prod(removed)))
        return type(self)(Kept(_traced, self._harmonics, kept, factor), traits, None, self._kind)

    def _sizes_without(self, kept: Sequence[int]) -> list[int]:
        return [size for site, size in enumerate(sizes_of(self.system)) if site not in kept]

    def marginal(self, *spins: int) -> Self:
        """Integrate over the spheres of some spins. That is `partial_trace` times a constant.

        Parameters
        ----------
        *spins : int
            The spins to remove.

        Returns
        -------
        certified function

        Raises
        ------
        InputError
            If a spin does not exist or is named twice, or if none would remain.

        Examples
        --------
        >>> pair = oracle.SpinSystem("1/2", "1/2")
        >>> H, rho = (oracle.wigner(pair.operator(a)) for a in ("I1.I2", "|ab>"))
        >>> oracle.evolve(H, rho, 1).marginal(2).system
        SpinSystem('1/2')
        """
        removed = self._sizes_without(other_sites(self.system, spins))
        return self.partial_trace(*spins) * self._kind._integral_over_trace(removed)

    def integral(self) -> Ball:
        """Return the integral over all the spheres, each of area 4 pi.

        Returns
        -------
        Ball

        Examples
        --------
        >>> z, up = (oracle.SpinSystem("1/2").operator(a) for a in ("Iz", "|a>"))
        >>> float(oracle.glauber(oracle.evolve_matrix(z, up, 1)).integral())
        1.0
        """
        sizes = sizes_of(self.system)
        factor = self._kind._integral_over_trace(sizes)

        def trace() -> acb:
            if self._matrix is not None:
                return ball_of(self._matrix.trace())
            area = (4 * PI) ** len(sizes)
            return self._harmonics().get((), 0) * ball_of(area * identity_value_of(sizes))

        return self._number(
            lambda: trace() * ball_of(factor),
            self._traits.is_hermitian,
            self._is_nearly_hermitian,
            factor,
        )

    def coefficients(self) -> NDArray[numpy.object_]:
        """Return the coefficient of every product of harmonics.

        Returns
        -------
        numpy.ndarray of Ball
            One axis for each spin, with Y_jm at index j*j + j + m.

        Raises
        ------
        LimitError
            If there are more than the limit `terms`.

        Examples
        --------
        >>> z = oracle.wigner(oracle.SpinSystem("1/2").operator("Iz"))
        >>> oracle.evolve(z, z, 1).coefficients()[2].digits(5)
        '0.70711'
        """
        import numpy

        from oracle.exact.number_array import number_array

        sizes, own = sizes_of(self.system), self._own_harmonics()
        require_within("terms", self.system.dimension**2, "the number of coefficients")
        scale = identity_value_of(sizes) ** -self._smoothings
        constants = [Y00**-count for count in range(len(sizes) + 1)]
        is_nearly_hermitian = cache(self._is_nearly_hermitian)

        def coefficient(product: Product) -> acb:
            return own().get(product, 0) * ball_of(constants[len(sizes) - len(product)])

        array = numpy.empty([size**2 for size in sizes], object)
        for index in numpy.ndindex(array.shape):
            product = product_at(index)
            is_zonal = not any(m for _, _, m in product)
            array[index] = self._number(
                partial(coefficient, product),
                is_zonal and self._traits.is_hermitian,
                is_nearly_hermitian if is_zonal else bool,
                scale,
            )
        return number_array(array)

    def conjugate(self) -> Self:
        """Return the complex conjugate, which is the function of the adjoint operator.

        Returns
        -------
        certified function

        Examples
        --------
        >>> z, plus = (oracle.wigner(oracle.SpinSystem("1/2").operator(a)) for a in ("Iz", "I+"))
        >>> oracle.evolve(z, plus, 0, digits=2).conjugate()
        (1.0) I1x + (-1.0i) I1y
        """
        if self._matrix is not None:
            return self._of(self._matrix.adjoint(), self._kind)
        return type(self)(Kept(_conjugated, self._harmonics), self._traits, None, self._kind)

    def rotated(self, rotations: Mapping[int, Sequence[RealNumber]]) -> Self:
        """Return f(R^-1 r), with each sphere named turned by its own quaternion.

        Parameters
        ----------
        rotations : mapping
            From a spin's number to a quaternion (w, x, y, z), as in `Operator.rotated`.

        Returns
        -------
        certified function

        Raises
        ------
        InputError
            If a spin does not exist, or a quaternion is 0 or not four real numbers.

        Examples
        --------
        >>> z = oracle.wigner(oracle.SpinSystem(1).operator("Iz"))
        >>> oracle.evolve(z, z, 1, digits=3).rotated({1: (2, 0, 1, 0)})
        (0.800) I1x + (0.600) I1z
        """
        if self._matrix is not None:
            return self._of(self._matrix.rotated(rotations), self._kind)
        turned = Kept(_rotated, self._harmonics, numeric_turns(self.system, rotations))
        return type(self)(turned, self._traits, None, self._kind)

    def project(self, *spins: int) -> Self:
        """Return it as it is, since it has no rank above 2J to remove.

        Parameters
        ----------
        *spins : int
            Any of its spins.

        Returns
        -------
        certified function

        Examples
        --------
        >>> z = oracle.wigner(oracle.SpinSystem(1).operator("Iz"))
        >>> oracle.evolve(z, z, 1, digits=3).project()
        (1.00) I1z
        """
        sites_of(self.system, spins)
        return self

    def to_sympy(self) -> sympy.Expr:
        """Return its formula in the real symbols theta1, phi1, theta2..., with Floats.

        Each coefficient of a harmonic is within 10^-digits of the size of the whole.

        Returns
        -------
        sympy.Expr

        Examples
        --------
        >>> z = oracle.SpinSystem("1/2").operator("Iz")
        >>> oracle.husimi(oracle.evolve_matrix(z, z, 1, digits=3)).to_sympy()
        0.5*cos(theta1)
        """
        digits = self._traits.digits + 5
        middles = ((p, _middle(ball)) for p, ball in self._in_harmonics(digits).items())
        return SphereFunction(self.system, collect(middles)).to_sympy().evalf(digits)

    def _written(self, form: str, latex: bool) -> str:
        digits = self._traits.digits
        require_form(form)
        shown = self._smoothed(self, WignerFunction if form == "operators" else self._kind)
        harmonics = shown._in_harmonics(digits + 5)

        def spelled(factor: Factor) -> list[tuple[Scalar, str]]:
            return function_labels(SphereFunction(self.system, {(factor,): ONE}), form, latex)

        with working_precision(spare_bits_for(digits + 5)):
            if form == "operators":
                balls = labelled_operators(sizes_of(self.system), harmonics, Y00, latex)
            else:
                balls = labelled_balls(harmonics, spelled, latex)
            return written(balls, digits).replace("*", " ")

    def text(self, form: str = "operators") -> str:
        """Write it with the certain digits of each coefficient.

        A term that is too small to tell from 0 is left out.

        Parameters
        ----------
        form : {"operators", "harmonics", "angles"}
            As a sum of product operators, of spherical harmonics, or of sines and cosines.

        Returns
        -------
        str

        Raises
        ------
        LimitError
            If a spin is past the limit `tensor_spin`.

        Examples
        --------
        >>> z, x = (oracle.wigner(oracle.SpinSystem("1/2").operator(a)) for a in ("Iz", "Ix"))
        >>> oracle.evolve(z, x, 1, digits=4).text()
        '(0.5403) I1x + (0.8415) I1y'
        """
        return self._written(form, latex=False)

    def latex(self, form: str = "operators") -> str:
        """Write it as `text` does, in LaTeX without the dollar signs.

        Parameters
        ----------
        form : {"operators", "harmonics", "angles"}

        Returns
        -------
        str

        Examples
        --------
        >>> z = oracle.wigner(oracle.SpinSystem("1/2").operator("Iz"))
        >>> oracle.evolve(z, z, 1, digits=2).latex()
        '(1.0) I_{1z}'
        """
        return self._written(form, latex=True)

    def _is_too_long_to_show(self) -> bool:
        if self._matrix is None:
            return False
        largest = max(sizes_of(self.system))
        with working_precision(64):
            count = len(ball_entries(self._matrix)())
        spread = largest if largest > LARGEST_TABULATED else 1
        return largest // 2 > limit("tensor_spin") or (
            min(count * spread, self.system.dimension**2) > _MOST_ENTRIES_SHOWN
        )

    def __repr__(self) -> str:
        if self._is_too_long_to_show():
            return f"<{type(self).__name__} on {self.system}, too long to show>"
        return self.text("operators" if self._kind is WignerFunction else "harmonics")

    def _repr_latex_(self) -> Any:
        if self._is_too_long_to_show():
            return None
        return f"${self.latex('operators' if self._kind is WignerFunction else 'harmonics')}$"
