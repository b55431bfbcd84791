"""The input space of functions that take a spin system and operators on it."""

import math
from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, cached_property, partial
from itertools import product
from random import Random
from typing import Any

import numpy as np
from flint import acb

from oracle.bounds import require_within
from oracle.conformance.calls import layouts
from oracle.conformance.calls.arguments import (
    ARRAY_KINDS,
    Arguments,
    Array,
    array_shape,
    dimension,
    frozen,
    nested,
)
from oracle.conformance.calls.case import Case
from oracle.conformance.calls.convention import (
    CONJUGATED,
    NO_PHASE,
    REVERSED_BASIS,
    TRANSPOSED_RESULT,
    Convention,
    rewriting,
    same_value,
)
from oracle.conformance.calls.doubles import Doubles, from_complex_balls
from oracle.conformance.calls.function import Function
from oracle.conformance.calls.space import Aspect, Tier, below, nudged
from oracle.conformance.calls.values import Values, as_values, wide_middle
from oracle.conformance.inputs import angles, basic_operators
from oracle.conformance.inputs.momenta import SHRINKING_RATIOS
from oracle.conformance.references.operators import coefficients_of
from oracle.exact.enclosures import working_precision
from oracle.exact.half_integers import halved
from oracle.laws.structured import KINDS, structured_matrix
from oracle.operators.system import SpinSystem

MOST_SPINS = 6
_LARGEST_DIMENSION = 64
_FEWEST_SYSTEMS = 3
_QUICK_BITS, _WIDE_BITS = 128, 320
_RESIDUE = 2.0**-48
# A shortcut for a structure may be taken too readily. These are a structure, and its small flaw.
_SPOILT = {
    "nearly diagonal": ("diagonal", "dense Hermitian"),
    "nearly real": ("real", "dense Hermitian"),
    "nearly pure": ("pure", "dense Hermitian"),
    "nearly the identity": ("identity", "dense Hermitian"),
    "nearly Hermitian": ("dense Hermitian", "general"),
}
_BITS_DOWN_TO_A_FLAW = range(17, 31)
_HERMITIAN = (*KINDS, *(name for name in _SPOILT if name != "nearly Hermitian"), "dense Hermitian")
_STRUCTURES = (*_HERMITIAN, "nearly Hermitian", "general", "one entry", "triangular")
_NORMS = ("below 0.01", "near 1", "from 100 to 1e5", "above 1e5")
_LEAST_NORM, _GREATEST_NORM = 1e-6, 1e9
_GREATEST_JUDGED = 1e150  # so that a product of two stays a double
_SYSTEMS = ("one", "two", "three", "four", "five", "six")


def _matrix(structure: str, spins: tuple[int, ...], seed: int) -> Any:
    rng, size = Random(seed), dimension(spins)
    if structure in KINDS:
        return structured_matrix(structure, spins, rng)
    if structure in _SPOILT:
        plain, flaw = (_matrix(each, spins, rng.getrandbits(48)) for each in _SPOILT[structure])
        return plain + flaw * 2.0 ** -rng.choice(_BITS_DOWN_TO_A_FLAW)
    parts = np.frombuffer(rng.randbytes(4 * size * size), "<i2") / 2**15
    matrix = parts.view(complex).reshape(size, size)
    if structure == "one entry":
        return matrix * (np.arange(size * size) == below(rng, size * size)).reshape(size, size)
    if structure == "triangular":
        return np.triu(matrix, 1) if rng.random() < 0.5 else np.tril(matrix)
    return matrix if structure == "general" else (matrix + matrix.conj().T) / 2


def _numbers(kind: str, structure: str, spins: tuple[int, ...], seed: int, norm: float) -> Any:
    numbers = _matrix(structure, spins, seed)
    if kind == "coefficients":
        parts = np.ascontiguousarray(coefficients_of(numbers.astype(complex), spins)).view(float)
        # What rounding leaves of a 0 would hide the structure from code that looks for it.
        numbers = np.where(abs(parts) < _RESIDUE, 0.0, parts).view(complex)
        if structure in _HERMITIAN:
            numbers = (numbers + layouts.adjoint(numbers, kind)) / 2
    return (np.ascontiguousarray(numbers).view(float) * norm).view(complex)


def _changed(array: Array, change: Callable[[Any], Any]) -> Array:
    return Array(lambda: change(array.numbers), array.structure, array.norm)


def draw_norm(rng: Random) -> float:
    style = rng.random()
    if style < 0.45:
        return 1.0 if style < 0.3 else 0.1 + 10 * rng.random()
    return min(max(math.ldexp(1 + rng.random(), below(rng, 51) - 21), _LEAST_NORM), _GREATEST_NORM)


def draw_array(rng: Random, kind: str, spins: tuple[int, ...], hermitian: bool) -> Array:
    structure = rng.choice(_HERMITIAN if hermitian else _STRUCTURES)
    norm, seed = draw_norm(rng), rng.getrandbits(48)
    return Array(partial(_numbers, kind, structure, spins, seed, norm), structure, norm)


@cache
def _coupled_systems(largest: int, dimensions: range) -> list[list[tuple[int, ...]]]:
    """For each number of spins that has some, every system with no 2J above `largest`."""
    systems: list[tuple[int, ...]] = [(two_spin,) for two_spin in range(1, largest + 1)]
    found = []
    for _ in range(1, MOST_SPINS):
        grown = ((*spins, more) for spins in systems for more in range(1, largest + 1))
        systems = [spins for spins in grown if dimension(spins) <= dimensions[-1]]
        found.append([spins for spins in systems if dimension(spins) in dimensions])
    return list(filter(None, found))


@cache
def _some_systems(largest: int, dimensions: range, seed: int) -> list[list[tuple[int, ...]]]:
    """Few of the large ones, since code often keeps a basis of D^4 numbers for each system."""
    rng, most = Random(seed), max(_FEWEST_SYSTEMS, 200 // dimensions[-1])
    groups = _coupled_systems(largest, dimensions)
    alike = [[spins for spins in group if len(set(spins)) == 1] for group in groups]
    some = [rng.sample(group, min(most, len(group))) for group in groups]
    return [
        list(dict.fromkeys(chosen + same[-1:])) for chosen, same in zip(some, alike, strict=True)
    ]


def euclidean_norm(array: Array) -> float:
    return float(np.linalg.norm(array.numbers.ravel()))


def system_of(two_spins: Sequence[int]) -> SpinSystem:
    return SpinSystem(*map(halved, two_spins))


class OperatorFunction(Function):
    """Its first argument lists the spins. `hamiltonian` names an argument that is Hermitian."""

    limit = "check_spin"
    in_version_1 = True
    smallest_size = 1
    variable_names = ("N", "D")
    hamiltonian: str | None = None
    # For each tier of coupled spins, the dimension at which it ends and how many cases it draws.
    coupled_counts: tuple[tuple[int, int], ...]
    largest_coupled_size = 14

    @cached_property
    def arrays(self) -> tuple[int, ...]:
        return self.positions(*ARRAY_KINDS)

    def spins(self, arguments: Arguments) -> tuple[int, ...]:
        return tuple(arguments[0])

    def size(self, arguments: Arguments) -> int:
        return max(self.spins(arguments))

    def load(self, arguments: Arguments) -> int:
        return dimension(self.spins(arguments))

    def patience(self, arguments: Arguments) -> float:
        # Enough for a loop in Python over every entry to be taken to the largest size.
        return 10 + self.load(arguments) ** 2 // 3_000

    def caveat(self, top: int) -> str | None:
        if not self.coupled_counts or top <= self.largest_coupled_size:
            return None
        return f"above J = {self.largest_coupled_size // 2}, only single spins were tried."

    def complexity(self, case: Case) -> tuple[Any, ...]:
        entries = sum(np.count_nonzero(case.arguments[index].numbers) for index in self.arrays)
        return case.size, self.load(case.arguments), entries, case.id

    def objection(self, arguments: Arguments) -> str | None:
        spins = self.spins(arguments)
        if not spins or min(spins) < 1:
            return "it needs one or more spins of at least 1/2"
        for name, kind, argument in zip(self.parameters, self.kinds, arguments, strict=True):
            if kind in ARRAY_KINDS and argument.shape != array_shape(kind, spins):
                return f"{name} must have the shape {array_shape(kind, spins)}"
            if kind in ARRAY_KINDS and argument.norm > _GREATEST_JUDGED:
                return f"the entries of {name} may not exceed {_GREATEST_JUDGED:g}"
            if kind == "points" and [np.shape(point) for point in argument] != [(2,)] * len(spins):
                return f"{name} must have the shape {(len(spins), 2)}"
        return None

    def require_within_limits(self, arguments: Arguments) -> None:
        if any(type(arguments[index]) is Array for index in self.arrays):
            require_within("dimension", self.load(arguments), "the dimension")
            require_within(
                "tensor_spin", self.size(arguments) // 2, "the spin J of a dense operator"
            )
        else:
            super().require_within_limits(arguments)

    def shape(self, arguments: Arguments) -> tuple[int, ...]:
        return () if self.gives_number else array_shape(self.result, self.spins(arguments))

    @abstractmethod
    def balls(self, arguments: Arguments) -> Any:
        """The true value at the working precision: a complex ball, or an array of them."""

    def _entries(self, arguments: Arguments) -> list[Any]:
        return [acb(ball) for ball in np.ravel(as_values(self.balls(arguments)))]

    def wide(self, arguments: Arguments) -> Values:
        with working_precision(_WIDE_BITS):
            middles = list(map(wide_middle, self._entries(arguments)))
        return as_values(middles).reshape(self.shape(arguments))

    def doubles(self, calls: Sequence[Arguments]) -> Doubles:
        with working_precision(_QUICK_BITS):
            return from_complex_balls(ball for call in calls for ball in self._entries(call))

    def basic_cases(self, seed: int, top: int) -> Iterator[Case]:
        return basic_operators.cases(self, seed, top)

    @property
    def structures(self) -> tuple[str, ...]:
        return _STRUCTURES

    @cached_property
    def aspects(self) -> tuple[Aspect, ...]:
        def each(locate: Any) -> Any:
            return lambda calls: [locate(arguments) for arguments in calls]

        def system(arguments: Arguments) -> int:
            return count - 1 if (count := len(self.spins(arguments))) <= MOST_SPINS else -1

        def mixture(arguments: Arguments) -> int:
            spins = self.spins(arguments)
            return int(len(set(spins)) > 1) if len(spins) > 1 else -1

        def structure(index: int, names: tuple[str, ...], arguments: Arguments) -> int:
            name = arguments[index].structure
            return names.index(name) if name in names else -1

        def norm(index: int, arguments: Arguments) -> int:
            return int(np.searchsorted((0.01, 100, 1e5), arguments[index].norm))

        ends = [end for end in (1, 6, 20, 100) if end < 2 * self.default_max_j]
        sizes = ("1/2", "from 1 to 3", "from 7/2 to 10", "from 21/2 to 50", "above 50")
        largest = each(lambda arguments: np.searchsorted(ends, self.size(arguments)))
        found = [Aspect("the largest J", sizes[: len(ends) + 1], largest)]
        if self.coupled_counts:
            found.append(Aspect("the number of spins", _SYSTEMS, each(system)))
            found.append(Aspect("coupled spins", ("all alike", "of mixed J"), each(mixture)))
        for index in self.arrays:
            name = self.parameters[index]
            names = _HERMITIAN if name == self.hamiltonian else self.structures
            found.append(Aspect(name, names, each(partial(structure, index, names))))
            found.append(Aspect(f"the norm of {name}", _NORMS, each(partial(norm, index))))
        return (*found, *self.further_aspects())

    def further_aspects(self) -> Iterator[Aspect]:
        return iter(())

    def tiers(self, top: int) -> Iterator[Tier]:
        yield from super().tiers(top)
        sizes, low = range(1, min(top, self.largest_coupled_size) + 1), 4
        for end, count in self.coupled_counts if sizes else ():
            if _coupled_systems(sizes[-1], range(low, end + 1)):
                yield Tier(sizes, count, range(low, end + 1))
            low = end + 1

    def rungs(self, tier: Tier) -> Iterator[Tier]:
        if not tier.dimensions:
            yield from super().rungs(tier)
            return
        for part in super().rungs(Tier(tier.dimensions)):
            dimensions = range(max(tier.dimensions[0], part.sizes[0] * 7 // 8), part.sizes[0] + 1)
            if _coupled_systems(tier.sizes[-1], dimensions):
                yield replace(tier, dimensions=dimensions)

    def draw_spins(self, rng: Random, tier: Tier) -> tuple[int, ...]:
        if tier.dimensions:
            return rng.choice(rng.choice(_some_systems(tier.sizes[-1], tier.dimensions, tier.seed)))
        return (rng.choice(tier.sizes),)

    def draw_argument(
        self, rng: Random, tier: Tier, spins: tuple[int, ...], before: Arguments
    ) -> Any:
        name, kind = self.parameters[len(before)], self.kinds[len(before)]
        return draw_array(rng, kind, spins, hermitian=name == self.hamiltonian)

    def _on(self, rng: Random, tier: Tier, spins: tuple[int, ...]) -> Arguments:
        arguments: Arguments = (spins if self.kinds[0] == "spins" else spins[0],)
        while len(arguments) < len(self.kinds):
            arguments += (self.draw_argument(rng, tier, spins, arguments),)
        return arguments

    def draw(self, rng: Random, tier: Tier) -> Arguments:
        return self._on(rng, tier, self.draw_spins(rng, tier))

    def sweep(self, rng: Random, tier: Tier) -> Iterator[Arguments]:
        """Each J, as far as dense operators go."""
        if not tier.dimensions:
            yield from (self._on(rng, tier, (s,)) for s in tier.sizes if s < _LARGEST_DIMENSION)

    def neighbour(self, rng: Random, arguments: Arguments) -> Arguments | None:
        """With one argument drawn again."""
        index = rng.randrange(1, len(arguments))
        if self.kinds[index] in angles.KINDS or "time" in self.kinds[index + 1 :]:
            return None  # A time is drawn to suit the operators before it.
        spins = self.spins(arguments)
        other = self.draw_argument(rng, Tier(range(1)), spins, arguments[:index])
        return (*arguments[:index], other, *arguments[index + 1 :])

    def relatives(self, arguments: Arguments) -> Iterator[Arguments]:
        if self.load(arguments) > _LARGEST_DIMENSION // 4:
            return
        for index, argument in enumerate(arguments[1:], 1):
            if index in self.arrays:
                changes = np.negative, np.conjugate, nudged
                others = [_changed(argument, change) for change in changes]
            else:
                others = [nested(nudged, argument, tuple)]
            yield from ((*arguments[:index], each, *arguments[index + 1 :]) for each in others)
        spins = self.spins(arguments)
        if spins != spins[::-1] and "coefficients" not in self.kinds:
            yield spins[::-1], *arguments[1:]

    def simpler(self, rng: Random, case: Case) -> Iterator[Arguments | None]:
        """Fewer or smaller spins, then halves of an array set to 0, then single entries."""
        spins = self.spins(case.arguments)
        smaller = [spins[:k] + spins[k + 1 :] for k in range(len(spins)) if len(spins) > 1]
        smaller += [tuple(max(1, int(s * ratio)) for s in spins) for ratio in SHRINKING_RATIOS]
        for fewer, _ in product(dict.fromkeys(smaller), range(2)):
            if fewer != spins:
                yield self._resized(rng, case.arguments, fewer)
        for index in self.arrays if dimension(spins) <= _LARGEST_DIMENSION else ():
            array = case.arguments[index].numbers
            filled = np.flatnonzero(array)
            for dropped in (*np.array_split(filled, 2), *filled[:8, None]):
                mask = np.isin(np.arange(array.size), dropped).reshape(array.shape)
                # What was Hermitian stays so.
                thinned = np.where(mask | layouts.partners(mask, self.kinds[index]), 0, array)
                if thinned.any():
                    yield (*case.arguments[:index], frozen(thinned), *case.arguments[index + 1 :])

    def _resized(self, rng: Random, arguments: Arguments, spins: tuple[int, ...]) -> Arguments:
        """Operators of the same structures and norms on other spins, at the same time or angles."""
        resized = list(self._on(rng, Tier(range(1)), spins))
        for index, (kind, old) in enumerate(zip(self.kinds, arguments, strict=True)):
            if kind in ARRAY_KINDS and old.structure in _STRUCTURES:
                structure = old.structure
                if self.parameters[index] == self.hamiltonian and structure not in _HERMITIAN:
                    structure = _HERMITIAN[-1]
                make = partial(_numbers, kind, structure, spins, rng.getrandbits(48), old.norm)
                resized[index] = self.resized_array(old, Array(make, structure, old.norm), spins)
            elif kind in ARRAY_KINDS:
                resized[index] = self.resized_array(old, resized[index], spins)
            elif index:
                resized[index] = old[: len(spins)] if kind == "points" else old
        return tuple(resized)

    def resized_array(self, old: Array, drawn: Array, spins: tuple[int, ...]) -> Array:
        return drawn

    def cost(self, arguments: Arguments) -> float:
        return 60 + self.load(arguments) ** 2 / 8

    def variables(self, arguments: Arguments) -> dict[str, float]:
        return {"N": len(self.spins(arguments)), "D": self.load(arguments)}

    def dimensions(self, arguments: Arguments) -> dict[str, int]:
        return {"D": self.load(arguments)}

    def normalised_by(self, case: Case) -> tuple[str, str]:
        return "the spins", case.texts[0]

    def _of_layout(self, kind: Any, name: str, meaning: str, change: Any) -> Convention:
        """One that changes every array of a kind, going in or coming out."""
        send = rewriting(self.positions(kind), lambda array, _: frozen(change(array.numbers)))
        distort = (lambda _, value: change(value)) if self.result == kind else same_value
        return Convention(name, meaning, send, distort)

    def _spin_order(self) -> Convention:
        def rewrite(step: int) -> Any:
            return rewriting(
                self.positions("matrix"),
                lambda m, a: frozen(layouts.with_spins_reversed(m.numbers, a[0][::step])),
            )

        def distortion(step: int) -> Any:
            if self.result != "matrix":
                return same_value
            return lambda arguments, value: layouts.with_spins_reversed(value, arguments[0][::step])

        meaning = "the spin order is reversed: spin 1 is the fastest index of a matrix"
        return Convention(
            "reversed-spin-order", meaning, rewrite(1), distortion(1), rewrite(-1), distortion(-1)
        )

    def conventions(self) -> Iterator[Convention]:
        yield CONJUGATED
        if self.result == "matrix":
            yield TRANSPOSED_RESULT
        elif "matrix" in self.kinds:
            yield self._of_layout("matrix", "transposed", "the matrix is transposed", np.transpose)
        if "matrix" in self.kinds:
            yield self._of_layout("matrix", *REVERSED_BASIS, np.flip)
        if "matrix" in self.kinds and self.coupled_counts:
            yield self._spin_order()
        if "coefficients" in (*self.kinds, self.result):
            for name, meaning, change in (
                (*NO_PHASE, layouts.with_m_phase),
                (
                    "reversed-m",
                    "m is reversed: Y_jm is at index j*j + j - m",
                    layouts.with_m_reversed,
                ),
                (
                    "reversed-axes",
                    "the axes of coefficients are in reversed spin order",
                    np.transpose,
                ),
            ):
                yield self._of_layout("coefficients", name, meaning, change)
