"""The kinds of operand that a law can ask for by annotation, and how each is drawn."""

import math
import random
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NewType

from oracle.exact.scalar import Scalar
from oracle.laws import makers
from oracle.laws.law import LARGEST_DENSE, Law
from oracle.laws.structured import KINDS
from oracle.operators.internal import sizes_of
from oracle.operators.operator import Operator
from oracle.operators.system import SpinSystem
from oracle.phase_space.plain import wigner
from oracle.phase_space.transform import WignerFunction

Spin = NewType("Spin", int)
Indices = NewType("Indices", tuple[tuple[int, int], ...])
Point = NewType("Point", tuple[Scalar, ...])
Angle = NewType("Angle", float)
Rotations = NewType("Rotations", dict[int, tuple[int, ...]])
NaturalHamiltonian = NewType("NaturalHamiltonian", Operator)
LinearHamiltonian = NewType("LinearHamiltonian", Operator)
Hamiltonian = NewType("Hamiltonian", Operator)
Time = NewType("Time", Fraction)

_SPARSE_SPINS = 4
# Past this dimension, rational entries give each harmonic too long a sum of roots.
_LARGEST_RATIONAL = 6


@dataclass(frozen=True)
class Drawn:
    """`styles` says whether each operator drawn is dense or sparse, or names its structure."""

    system: SpinSystem | None
    arguments: tuple[Any, ...]
    styles: tuple[str, ...] = ()


def all_spins_half(system: SpinSystem) -> bool:
    return set(sizes_of(system)) == {2}


def is_dense(system: SpinSystem) -> bool:
    return system.dimension <= LARGEST_DENSE


def tensor_indices(system: SpinSystem) -> list[list[tuple[int, int]]]:
    """For each spin, every (j, m)."""
    return [[(j, m) for j in range(size) for m in range(-j, j + 1)] for size in sizes_of(system)]


class _Drawing:
    def __init__(self, system: SpinSystem, rng: random.Random, style: str | None) -> None:
        self.system, self.rng, self._style = system, rng, style
        self.styles: list[str] = []
        self.spins = list(range(1, len(system) + 1))
        if style == "sparse" and len(system) > _SPARSE_SPINS:
            # Operands on unrelated spins would commute, and so test little.
            self.spins = sorted(rng.sample(self.spins, _SPARSE_SPINS))

    def sparse(self, bodies: int = 3) -> Operator:
        self.styles.append("sparse products")
        return makers.sparse_operator(self.rng, self.system, self.spins, bodies, fewest=2)

    def operator(self, dense_in_ten: int = 5) -> Operator:
        rng, system, lot = self.rng, self.system, self.rng.randint(0, 9)
        if self._style == "sparse" or (not self._style and lot == 0):
            return self.sparse()
        if self._style == "dense" or lot <= dense_in_ten:
            self.styles.append("dense")
            with_roots = rng.randint(0, 3) < 3 or system.dimension > _LARGEST_RATIONAL
            return makers.dense_operator(rng, system, with_roots)
        self.styles.append(rng.choice(KINDS))
        return makers.structured_operator(rng, system, self.styles[-1])

    def hamiltonian(self) -> Operator:
        """Evolution under a full matrix is slow, so it is not forced on the larger spins."""
        system = self.system
        is_slow = system.dimension > _LARGEST_RATIONAL and not all_spins_half(system)
        is_sparse = len(system) > 3 or (is_slow and self._style == "dense")
        half = self.sparse() if is_sparse else self.operator(dense_in_ten=2)
        return (half + half.adjoint()) / 2

    def linear(self) -> Operator:
        parts = (self.system.spin_operator(spin, axis) for spin in self.spins for axis in "xyz")
        return sum((part * self.rng.randint(-5, 5) for part in parts), self.system.identity())

    def indices(self) -> tuple[tuple[int, int], ...]:
        every = enumerate(tensor_indices(self.system), 1)
        return tuple(self.rng.choice(each) if k in self.spins else each[0] for k, each in every)

    def angle(self) -> float:
        """Anywhere in a few turns, or else at or beside a pole or the equator."""
        if self.rng.randint(0, 2) < 2:
            return self.rng.randint(-800, 800) / 61
        return self.rng.randint(0, 2) * math.pi / 2 + math.ldexp(1, -self.rng.randint(5, 60))


_KINDS: dict[Any, Callable[[_Drawing], Any]] = {
    SpinSystem: lambda drawing: drawing.system,
    Operator: _Drawing.operator,
    WignerFunction: lambda drawing: wigner(drawing.operator()),
    Scalar: lambda drawing: makers.scalar(drawing.rng),
    Hamiltonian: _Drawing.hamiltonian,
    NaturalHamiltonian: lambda drawing: drawing.sparse(bodies=2),
    LinearHamiltonian: _Drawing.linear,
    Time: lambda drawing: Fraction(drawing.rng.randint(1, 9), 61),
    Spin: lambda drawing: drawing.rng.choice(drawing.spins),
    Indices: _Drawing.indices,
    Point: lambda drawing: makers.exact_point(drawing.rng, drawing.system),
    Angle: _Drawing.angle,
    Rotations: lambda drawing: {spin: makers.quaternion(drawing.rng) for spin in drawing.spins},
}


def draw_case(law: Law, system: SpinSystem, rng: random.Random, style: str | None = None) -> Drawn:
    """Arguments for the law. Its operators are all "dense", all "sparse", or of any style."""
    drawing = _Drawing(system, rng, "sparse" if system.dimension > law.dense_up_to else style)
    arguments = tuple(_KINDS[kind](drawing) for kind in law.parameters.values())
    return Drawn(system, arguments, tuple(drawing.styles))
