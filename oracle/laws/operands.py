"""The kinds of operand that a law can ask for by annotation, and the systems they are drawn on."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from math import prod
from typing import Any, NewType

from hypothesis import strategies as st
from hypothesis.strategies import DrawFn, SearchStrategy

from oracle.exact.half_integers import halved
from oracle.exact.scalar import Scalar
from oracle.laws import strategies
from oracle.laws.law import Law
from oracle.operators.internal import sizes_of
from oracle.operators.operator import Operator
from oracle.operators.system import SpinSystem
from oracle.phase_space.plain import wigner
from oracle.phase_space.transform import WignerFunction

Spin = NewType("Spin", int)
Indices = NewType("Indices", tuple[tuple[int, int], ...])
Point = NewType("Point", tuple[Scalar, ...])
Rotations = NewType("Rotations", dict[int, tuple[int, ...]])
NaturalHamiltonian = NewType("NaturalHamiltonian", Operator)
LinearHamiltonian = NewType("LinearHamiltonian", Operator)
Hamiltonian = NewType("Hamiltonian", Operator)
Time = NewType("Time", Fraction)

LARGEST_DENSE = 16
_SPARSE_SPINS = 4

# None stands for a system that is itself drawn.
DEFAULT_SYSTEMS: tuple[SpinSystem | None, ...] = (
    *(SpinSystem(*["1/2"] * count) for count in (1, 2, 3, 4, 12)),
    SpinSystem("5/2"),
    SpinSystem("1/2", 1),
    SpinSystem(*["1/2", 1, "1/2", "3/2"] * 3),
    None,
)


@dataclass(frozen=True)
class Drawn:
    system: SpinSystem | None
    arguments: tuple[Any, ...]


def all_spins_half(system: SpinSystem) -> bool:
    return set(sizes_of(system)) == {2}


def is_dense(system: SpinSystem) -> bool:
    return system.dimension <= LARGEST_DENSE


def has_few_terms(system: SpinSystem) -> bool:
    """Whether its operands suit a law that must go through every pair of their terms."""
    return system.dimension <= 8 or not is_dense(system)


def tensor_indices(system: SpinSystem) -> list[list[tuple[int, int]]]:
    """For each spin, every (j, m)."""
    return [[(j, m) for j in range(size) for m in range(-j, j + 1)] for size in sizes_of(system)]


def _linear(system: SpinSystem, spins: list[int]) -> SearchStrategy[Operator]:
    components = [system.spin_operator(spin, axis) for spin in spins for axis in "xyz"]
    weights = st.tuples(*[st.integers(-5, 5)] * len(components))
    return weights.map(lambda ws: sum(map(Operator.__mul__, components, ws), system.identity()))


def _small_systems(law: Law) -> SearchStrategy[SpinSystem]:
    """Any mix of J up to 5/2. They are listed, since a filter would starve a choosy law."""
    sizes = (each for count in (1, 2, 3) for each in product(range(2, 7), repeat=count))
    systems = (SpinSystem(*(halved(n - 1) for n in each)) for each in sizes if prod(each) <= 9)
    return st.sampled_from([system for system in systems if law.applies(system)])


@st.composite
def _on_system(draw: DrawFn, law: Law, fixed: SpinSystem | None) -> Drawn:
    system = fixed or draw(_small_systems(law))
    spins = list(range(1, len(system) + 1))
    operators = strategies.dense_operators(system)
    if not is_dense(system):
        # Operands on unrelated spins would commute, and so test little.
        spins = sorted(draw(st.permutations(spins))[:_SPARSE_SPINS])
        operators = strategies.sparse_operators(system, spins)
    kinds = {
        SpinSystem: st.just(system),
        Operator: operators,
        WignerFunction: operators.map(wigner),
        Scalar: strategies.scalars(),
        Hamiltonian: strategies.sparse_operators(system, spins).map(lambda a: a + a.adjoint())
        if not is_dense(system) or len(system) > 3
        else operators.map(lambda a: a + a.adjoint()),
        Time: st.integers(1, 9).map(lambda steps: Fraction(steps, 61)),
        Spin: st.sampled_from(spins),
        Indices: st.tuples(
            *(
                st.sampled_from(indices[: None if k in spins else 1])
                for k, indices in enumerate(tensor_indices(system), 1)
            )
        ),
        Point: strategies.exact_points(system),
        Rotations: st.fixed_dictionaries(dict.fromkeys(spins, strategies.quaternions())),
        NaturalHamiltonian: strategies.sparse_operators(system, spins, bodies=2),
        LinearHamiltonian: _linear(system, spins),
    }
    return Drawn(system, tuple(draw(kinds[kind]) for kind in law.parameters.values()))


def cases(law: Law, system: SpinSystem | None = None) -> SearchStrategy[Drawn]:
    """Arguments for the law, on this system or on a drawn one."""
    if law.given is not None:
        return st.builds(Drawn, st.none(), law.given)
    return _on_system(law, system)
