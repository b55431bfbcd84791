"""Two meanings for the paper's symbols, which share no way of multiplying or differentiating."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, Self

from oracle.errors import InputError
from oracle.exact.combinations import Element, Terms, scaled
from oracle.exact.half_integers import halved
from oracle.exact.scalar import ONE, I, Scalar, sqrt
from oracle.laws.witnesses import polynomial
from oracle.operators.internal import sizes_of, sum_terms, with_terms
from oracle.operators.operator import Operator
from oracle.operators.system import SpinSystem
from oracle.paper.notation import Notation, prod
from oracle.phase_space.functions import SphereFunction
from oracle.phase_space.plain import wigner
from oracle.phase_space.routes import integral
from oracle.phase_space.routes.expansions import identity_value_of
from oracle.phase_space.transform import WignerFunction
from oracle.sphere.brackets import poisson, polynomial_projector
from oracle.sphere.harmonics import harmonics_of
from oracle.sphere.polynomials import SpherePolynomial


@lru_cache(maxsize=9)
def _bracket_by_commutator(m1: int, m2: int) -> WignerFunction:
    spin = SpinSystem("1/2")
    return wigner(spin.tensor_operator(1, 1, m1).commutator(spin.tensor_operator(1, 1, m2))) * I


class Matrices(Notation):
    """Operators are matrices, and a bracket of rank 1 with rank 1 is a 2 x 2 commutator.

    Pointwise products, and brackets of higher ranks, come from Clebsch-Gordan coefficients.
    """

    name = "matrices"
    _function_type = WignerFunction

    def _operator(self, terms: Terms) -> Any:
        return Operator(self.system, terms)

    def _component(self, spin: int, component: str) -> Any:
        return self.system.spin_operator(
            spin, {"a": "alpha", "b": "beta"}.get(component, component)
        )

    def T(self, spin: int, j: int, m: int) -> Any:
        return self.system.tensor_operator(spin, j, m)

    def W(self, operator: Any) -> Any:
        return wigner(operator)

    def matrix(self, rows: Sequence[Sequence[Any]]) -> Any:
        return self.system.from_matrix(rows)

    def _by_harmonic(self, f: Any, spin: int) -> dict[Any, Any]:
        """What multiplies each harmonic of this sphere, the constant apart."""
        parts: dict[Element, Terms] = defaultdict(dict)
        for factors, value in sum_terms(f).items():
            for n, (site, j, m) in enumerate(factors):
                if site == spin - 1:
                    parts[j, m][factors[:n] + factors[n + 1 :]] = value
        return {index: self.function(terms) for index, terms in parts.items()}

    def bracket(self, f: Any, g: Any, *spins: int) -> Any:
        if not spins:
            return f * g
        spin, *others = spins
        left, right = self._by_harmonic(f, spin), self._by_harmonic(g, spin)
        if any(j > 1 for j, _ in (*left, *right)):
            return f.poisson(g, spins)
        terms = (
            self.on_sphere(spin, _bracket_by_commutator(m1, m2)) * self.bracket(a, b, *others)
            for (_, m1), a in left.items()
            for (_, m2), b in right.items()
            if _bracket_by_commutator(m1, m2)
        )
        return sum(terms, self.function({}))

    def P(self, f: Any, *spins: int) -> Any:
        return f.project(*spins)


def expansion(f: SpherePolynomial) -> Terms:
    return harmonics_of(f.monomials())


def _alike(left: SphereFunction, right: SphereFunction) -> SphereFunction:
    if left.system != right.system:
        raise InputError(f"the spin systems differ: {left.system} and {right.system}")
    return right


class _Pointwise(WignerFunction):
    def __mul__(self, other: Any) -> Self:
        if not isinstance(other, _Pointwise):
            return super().__mul__(other)
        return with_terms(self, expansion(polynomial(self) * polynomial(_alike(self, other))))

    def integral(self) -> Scalar:
        return polynomial(self).integral()


class _Symbol(SphereFunction):
    """An operator, kept as its Wigner function over that of the identity."""

    @property
    def _unit(self) -> Scalar:
        return identity_value_of(sizes_of(self.system))

    def __mul__(self, other: Any) -> Self:
        if not isinstance(other, _Symbol):
            return super().__mul__(other)
        terms = integral.star(
            sizes_of(self.system), sum_terms(self), sum_terms(_alike(self, other))
        )
        return with_terms(self, scaled(terms, self._unit))

    def adjoint(self) -> Self:
        return self.conjugate()

    def trace(self) -> Scalar:
        return self.integral() * self._unit**2

    def __repr__(self) -> str:
        return repr(WignerFunction(self.system, scaled(sum_terms(self), self._unit)).operator())


@lru_cache(maxsize=16)
def _components(size: int) -> dict[str, Any]:
    """Ix, Iy and Iz are x, y and z, at the length for which their squares add up to J(J + 1)."""
    spin = Calculus(SpinSystem(halved(size - 1)))
    axes = [spin._operator(sum_terms(axis)) for axis in spin.r(1)]
    length = sqrt(spin.J * (spin.J + 1) * size / sum((axis * axis).trace() for axis in axes))
    x, y, z = (axis * length for axis in axes)
    half = ONE / 2
    return {"x": x, "y": y, "z": z, "+": x + I * y, "-": x - I * y, "a": half + z, "b": half - z}


class Calculus(Notation):
    """Everything is a polynomial on spheres: no matrix and no coupling coefficient is used.

    Operators multiply by the trikernel integral; brackets and the projector are real derivatives.
    """

    name = "calculus"
    _function_type = _Pointwise

    def _operator(self, terms: Terms) -> Any:
        return _Symbol(self.system, terms)

    def _component(self, spin: int, component: str) -> Any:
        return self._operator(sum_terms(self.on_sphere(spin, _components(self.size)[component])))

    def T(self, spin: int, j: int, m: int) -> Any:
        return self._operator(sum_terms(self.embedded_Y(spin, j, m))) / self.one._unit

    def W(self, operator: Any) -> Any:
        return self.function(sum_terms(operator)) * operator._unit

    def matrix(self, rows: Sequence[Sequence[Any]]) -> Any:
        def unit(row: int, column: int) -> Any:
            bits = ((k, row >> (self.N - k) & 1, column >> (self.N - k) & 1) for k in self.spins)
            return prod(self._component(k, ("a+", "-b")[r][c]) for k, r, c in bits)

        return sum(unit(r, c) * value for r, row in enumerate(rows) for c, value in enumerate(row))

    def bracket(self, f: Any, g: Any, *spins: int) -> Any:
        spheres = [spin - 1 for spin in spins]
        return self.function(expansion(poisson(polynomial(f), polynomial(g), spheres)))

    def P(self, f: Any, *spins: int) -> Any:
        result = polynomial(f)
        for spin in spins or self.spins:
            result = polynomial_projector(result, spin - 1)
        return self.function(expansion(result))
