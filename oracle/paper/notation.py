"""The paper's symbols on one spin system, with the operations left to a route."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from itertools import combinations, permutations, product
from operator import mul
from typing import Any, ClassVar, Self

from oracle.exact.combinations import Terms, renumbered
from oracle.exact.scalar import ONE, PI, I, Scalar, sqrt, symbol
from oracle.operators.internal import sizes_of, sum_terms
from oracle.operators.system import SpinSystem
from oracle.phase_space.transform import WignerFunction
from oracle.sphere.harmonics import Y00, harmonics_of

R = sqrt(3 / (8 * PI))
ROOT_2, ROOT_2PI, ROOT_4PI = sqrt(2), sqrt(2 * PI), sqrt(4 * PI)
HALF = ONE / 2
OMEGA, PI_NU = symbol("omega"), PI * symbol("nu")

Index = tuple[int, int]
_LARGEST_GENERAL_DIMENSION = 4
_SAMPLE_TERMS = 10


def indices(top_rank: int) -> list[Index]:
    return [(j, m) for j in range(top_rank + 1) for m in range(-j, j + 1)]


def prod(factors: Iterable[Any]) -> Any:
    return reduce(mul, factors)


def dot(left: Iterable[Any], right: Iterable[Any]) -> Any:
    return sum(a * b for a, b in zip(left, right, strict=True))


def commutator(left: Any, right: Any) -> Any:
    return left * right - right * left


class Notation(ABC):
    """N spins J. Operators and functions both take `+` and `*`; spins are numbered from 1."""

    name: ClassVar[str]
    _function_type: ClassVar[type[WignerFunction]]

    def __init__(self, system: SpinSystem) -> None:
        self.system = system
        self.N, self.J, self.size = len(system), system.spins[0], sizes_of(system)[0]
        self.spins = range(1, self.N + 1)
        self.indices = indices(self.size - 1)
        self.operands = ""  # What `arbitrary` stood for, if it was called.

    @abstractmethod
    def _operator(self, terms: Terms) -> Any: ...

    @abstractmethod
    def _component(self, spin: int, component: str) -> Any: ...

    @abstractmethod
    def T(self, spin: int, j: int, m: int) -> Any:
        """The embedded tensor operator."""

    @abstractmethod
    def W(self, operator: Any) -> Any: ...

    @abstractmethod
    def matrix(self, rows: Sequence[Sequence[Any]]) -> Any:
        """The operator on spins 1/2 with these entries."""

    @abstractmethod
    def bracket(self, f: Any, g: Any, *spins: int) -> Any:
        """The Poisson brackets on these spheres at once; on none, the pointwise product."""

    @abstractmethod
    def P(self, f: Any, *spins: int) -> Any:
        """The projector on these spheres, or else on all."""

    def with_spins(self, count: int) -> Self:
        return type(self)(SpinSystem(*[self.J] * count))

    @property
    def one(self) -> Any:
        return self._operator({(): ONE})

    def I(self, *names: str) -> Any:  # noqa: E743
        """A product of components: I("1z", "2x"). Those of one spin are x, y, z, +, -, a and b."""
        return prod(self._component(int(name[0]), name[1]) for name in names)

    def vector(self, spin: int) -> list[Any]:
        return [self._component(spin, axis) for axis in "xyz"]

    def tensor(self, *factors: Any) -> Any:
        """The tensor product of one-spin operators."""
        return prod(self._operator(renumbered(sum_terms(f), [k])) for k, f in enumerate(factors))

    def tensor_T(self, *pairs: Index) -> Any:
        single = self.with_spins(1)
        return self.tensor(*(single.T(1, *pair) for pair in pairs))

    def embedded(self, spin: int, operator: Any) -> Any:
        idle = self.with_spins(1).T(1, 0, 0)
        return self.tensor(*(operator if k == spin else idle for k in self.spins))

    def basis(self) -> Iterator[tuple[Index, ...]]:
        return product(self.indices, repeat=self.N)

    def arbitrary(self, name: str) -> Any:
        """On a small system, a free coefficient on each basis operator; else a fixed sample."""
        basis = list(self.basis())
        general = self.system.dimension <= _LARGEST_GENERAL_DIMENSION
        self.operands = "every operator" if general else "sample operators"
        if general:
            return sum(symbol(f"{name}{n}") * self.tensor_T(*b) for n, b in enumerate(basis))
        seed = ord(name[0])
        return sum(
            (n + I * (seed % 7 - n)) * self.tensor_T(*basis[-(seed * n**3 + 7 * n) % len(basis)])
            for n in range(1, _SAMPLE_TERMS + 1)
        )

    def ket(self, state: str) -> Any:
        """|state><a...a|, a matrix whose first column is the ket, such as "ba"."""
        return self.I(*(f"{k}{'a' if s == 'a' else '-'}" for k, s in enumerate(state, 1)))

    def rate(self, hamiltonian: Any, state: Any) -> Any:
        """The time derivative by the von Neumann equation."""
        return -I * commutator(hamiltonian, state)

    def function(self, terms: Terms) -> Any:
        return self._function_type(self.system, terms)

    def Y(self, spin: int, j: int, m: int) -> Any:
        """The harmonic on the sphere of one spin."""
        return self.function({((spin - 1, j, m),): ONE} if j else {(): Y00})

    def embedded_Y(self, spin: int, j: int, m: int) -> Any:
        return self.Y(spin, j, m) / ROOT_4PI ** (self.N - 1)

    def product_Y(self, *pairs: Index) -> Any:
        return prod(self.Y(k, *pair) for k, pair in enumerate(pairs, 1))

    def on_sphere(self, spin: int, function: Any) -> Any:
        """A function of one spin, in the angles of this spin."""
        return self.function(renumbered(sum_terms(function), [spin - 1]))

    def r(self, spin: int) -> list[Any]:
        """sin(theta) cos(phi), sin(theta) sin(phi) and cos(theta)."""
        u, v, z = (
            self.function(harmonics_of({((spin - 1, m, c),): ONE}))
            for m, c in ((1, 0), (-1, 0), (0, 1))
        )
        return [(u + v) / 2, (u - v) / (2 * I), z]

    def brackets(self, f: Any, g: Any, count: int, ordered: bool = False) -> Any:
        """The sum over choices of so many different spins, as subsets or as ordered tuples."""
        choices = (permutations if ordered else combinations)(self.spins, count)
        return sum((self.bracket(f, g, *spins) for spins in choices), self.function({}))

    def prestar(self, *functions: Any) -> Any:
        """Results 2 and 3, multiplied out one sphere at a time and taken from the left."""

        def two(f: Any, g: Any) -> Any:
            weights: dict[tuple[int, ...], Scalar] = {(): ONE}
            for k in self.spins:
                weights = {
                    spins + more: weight * factor
                    for spins, weight in weights.items()
                    for more, factor in (((), ROOT_2PI), ((k,), -I / 2))
                }
            return sum(weight * self.bracket(f, g, *spins) for spins, weight in weights.items())

        return reduce(two, functions)

    def star(self, *functions: Any) -> Any:
        return reduce(lambda f, g: self.P(self.prestar(f, g)), functions)

    def star_commutator(self, f: Any, g: Any) -> Any:
        return self.star(f, g) - self.star(g, f)
