"""Wigner and Husimi functions, at a point and on a grid."""

import math
import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from random import Random
from typing import Any

import numpy as np

from oracle.conformance.calls.arguments import Arguments, Array, dimension
from oracle.conformance.calls.case import Case
from oracle.conformance.calls.convention import (
    MIRRORED_PHI,
    MIRRORED_THETA,
    SHIFTED_PHI,
    SWAPPED_ANGLES,
    Convention,
    of_value,
    rewriting,
)
from oracle.conformance.calls.space import Aspect, Tier, below, generator
from oracle.conformance.calls.values import as_values
from oracle.conformance.inputs import angles
from oracle.conformance.inputs.momenta import draw_m
from oracle.conformance.inputs.operators import (
    OperatorFunction,
    draw_norm,
    euclidean_norm,
    system_of,
)
from oracle.conformance.references import large_states
from oracle.conformance.references.large_states import LargeState
from oracle.conformance.references.operators import (
    as_balls,
    as_flint,
    from_flint,
    husimi_kernel,
    traced_with,
    turn,
    wigner_kernel,
)
from oracle.coupling.selection import is_projection
from oracle.errors import InputError
from oracle.exact.half_integers import doubled
from oracle.phase_space.coherent import husimi
from oracle.phase_space.transform import wigner

_LARGEST_DENSE = 24  # twice J
_NAMED_STATE = re.compile(r"identity\(([^,()]+)\)|dicke\(([^,()]+),([^,()]+),([^,()]+)\)")
_ANGLE_CHANGES: dict[tuple[str, str], Callable[[float, float], tuple[float, float]]] = {
    MIRRORED_THETA: lambda theta, phi: (math.pi - theta, phi),
    MIRRORED_PHI: lambda theta, phi: (theta, math.tau - phi),
    SHIFTED_PHI: lambda theta, phi: (theta, (phi + math.pi) % math.tau),
}


def _draw_state(rng: Random, two_spin: int) -> LargeState:
    style = below(rng, 4)
    if style == 0:
        return LargeState(two_spin, None, weight=rng.choice((1 / (two_spin + 1), draw_norm(rng))))
    two_m = two_spin if style == 1 else draw_m(rng, -two_spin, two_spin, 0, two_spin)
    axis = (0.0, 0.0) if style == 2 else (angles.draw_polar(rng), angles.draw_azimuth(rng))
    return LargeState(two_spin, two_m, *axis)


def _aimed_at(rng: Random, state: LargeState) -> tuple[float, float]:
    """A point near the ring on which the state lives, where its function is far from 0."""
    assert state.two_m is not None
    ring = math.pi / 2 - angles.arcsine(max(state.two_m / state.two_spin, -1.0))
    spread = 2 / math.sqrt(state.two_spin)
    theta = state.theta + rng.choice((ring, -ring)) + spread * (2 * rng.random() - 1)
    phi = state.phi + spread * (2 * rng.random() - 1) if state.theta else angles.draw_azimuth(rng)
    if not 0 <= (theta := theta % math.tau) <= math.pi:
        theta, phi = math.tau - theta, phi + math.pi
    return theta, phi


class _AtAPoint(OperatorFunction):
    signature = "spins:spins matrix:matrix angles:points"
    result = "complex"
    limit = "check_point_spin"
    basic_limit = "check_spin"
    basic_max_j = 6
    search_counts = ((1, 800), (3, 800), (12, 400), (50, 200), (150, 150), (600, 200))
    coupled_counts = ((4, 300), (9, 400), (18, 300), (36, 200), (64, 150))
    transform: Callable[..., Any]
    kernel: Callable[..., Any]
    of_large_state: Callable[..., Any]

    @property
    def structures(self) -> tuple[str, ...]:
        return (*super().structures, *large_states.STRUCTURES[1:])

    def polar_angles(self, arguments: Arguments) -> list[float]:
        return [theta for theta, _ in arguments[2]]

    def read_array(self, text: str, arguments: Arguments) -> Array | None:
        if not (match := _NAMED_STATE.fullmatch("".join(text.split()))):
            return None
        two_spin = dimension(arguments[0]) - 1
        try:
            numbers = [float(part) for part in (match[1], match[3], match[4]) if part]
            two_m = None if match[1] else doubled(match[2], "m")
        except ValueError:
            numbers, two_m = [math.nan], None
        is_sound = two_m is None or is_projection(two_spin, two_m)
        if len(arguments[0]) != 1 or not is_sound or not all(map(math.isfinite, numbers)):
            raise InputError(
                "a named matrix is identity(WEIGHT) or dicke(M,THETA,PHI), of one spin"
            )
        if two_m is None:
            return LargeState(two_spin, None, weight=numbers[0])
        return LargeState(two_spin, two_m, *numbers)

    def complexity(self, case: Case) -> tuple[Any, ...]:
        if isinstance(case.arguments[1], LargeState):
            return case.size, self.load(case.arguments), 0, case.id
        return super().complexity(case)

    def exact(self, arguments: Arguments) -> Any:
        spins, matrix, points = arguments
        function = type(self).transform(system_of(spins).from_matrix(matrix.numbers.tolist()))
        return function(*(angle for point in points for angle in point))

    def balls(self, arguments: Arguments) -> Any:
        spins, matrix, points = arguments
        if isinstance(matrix, LargeState):
            return type(self).of_large_state(matrix, *points[0])
        kernels = [type(self).kernel(s, *point) for s, point in zip(spins, points, strict=True)]
        return traced_with(as_balls(matrix.numbers), kernels)

    def kernel_norm(self, two_spin: int) -> float:
        return 1.0

    def _largest_value(self, arguments: Arguments) -> float:
        spins, matrix, _ = arguments
        size = matrix.euclidean_norm if isinstance(matrix, LargeState) else euclidean_norm(matrix)
        return float(size * math.prod(map(self.kernel_norm, spins)))

    def typical(self, arguments: Arguments) -> float:
        return self._largest_value(arguments) / self.load(arguments)

    def flanks(self, arguments: Arguments) -> Iterator[tuple[Arguments, Arguments]]:
        spins, matrix, points = arguments
        for k, (theta, phi) in enumerate(points):
            step = 1 / (spins[k] + 1)  # about a sixth of the shortest wave
            for down, east in ((step, 0.0), (0.0, step)):
                moved = ((theta + side * down, phi + side * east) for side in (-1, 1))
                one, other = ((spins, matrix, (*points[:k], p, *points[k + 1 :])) for p in moved)
                yield one, other

    def sensitivity(self, arguments: Arguments) -> float:
        """By Bernstein's inequality, a function of rank 2J changes at most 2J times its size."""
        spins, _, points = arguments
        turning = sum(s * (abs(t) + abs(p) + 1) for s, (t, p) in zip(spins, points, strict=True))
        return float(self._largest_value(arguments) * (1 + turning))

    def further_aspects(self) -> Iterator[Aspect]:
        for place, (name, kind) in enumerate((("theta", "polar"), ("phi", "azimuth"))):
            values = partial(lambda k, calls: [call[2][-1][k] for call in calls], place)
            yield angles.aspect(f"the last {name}", kind, values)

    def draw_argument(
        self, rng: Random, tier: Tier, spins: tuple[int, ...], before: Arguments
    ) -> Any:
        if len(before) == 1:
            if len(spins) == 1 and (spins[0] > _LARGEST_DENSE or rng.random() < 0.2):
                return _draw_state(rng, spins[0])
            return super().draw_argument(rng, tier, spins, before)
        if isinstance(before[1], LargeState) and before[1].two_m is not None and rng.random() < 0.6:
            return (_aimed_at(rng, before[1]),)
        thetas = [angles.draw(rng, "polar", tier.any_polar) for _ in spins]
        phis = [angles.draw_azimuth(rng) for _ in spins]
        if rng.random() < 0.2:  # Plots often show a slice on which the spins share angles.
            for shared in rng.choice(([thetas], [phis], [thetas, phis], [thetas, phis])):
                shared[:] = shared[:1] * len(spins)
        return tuple(zip(thetas, phis, strict=True))

    def resized_array(self, old: Array, drawn: Array, spins: tuple[int, ...]) -> Array:
        if not isinstance(old, LargeState):
            return drawn
        if old.two_m is None:
            return LargeState(spins[0], None, weight=old.weight)
        depth = round((old.two_spin - old.two_m) / 2 * spins[0] / old.two_spin)
        return LargeState(spins[0], spins[0] - 2 * depth, old.theta, old.phi)

    def cost(self, arguments: Arguments) -> float:
        return 40 + self.load(arguments) ** 2 / 2000 + min(self.load(arguments), 64)

    def conventions(self) -> Iterator[Convention]:
        yield from super().conventions()
        for names, change in {SWAPPED_ANGLES: lambda t, p: (p, t), **_ANGLE_CHANGES}.items():
            each = partial(lambda f, points, _: tuple(f(*point) for point in points), change)
            yield Convention(*names, rewriting((2,), each))
        yield Convention(
            "reversed-angle-order",
            "the pairs of angles are taken in reversed spin order",
            rewriting((2,), lambda points, _: points[::-1]),
        )


class WignerValue(_AtAPoint):
    name = "wigner_function"
    transform = wigner
    kernel = wigner_kernel
    of_large_state = LargeState.wigner

    def kernel_norm(self, two_spin: int) -> float:
        return (two_spin + 1) / math.sqrt(4 * math.pi)


class HusimiValue(_AtAPoint):
    name = "husimi_function"
    transform = husimi
    kernel = husimi_kernel
    of_large_state = LargeState.husimi


class _OnAGrid(OperatorFunction):
    """One spin. Rows go with theta, and columns with phi."""

    signature = "J matrix:matrix thetas:polars phis:azimuths"
    result = "table"
    in_version_1 = False
    basic_max_j = 2
    search_counts = ((1, 250), (3, 200), (10, 60))
    coupled_counts = ()
    entry: _AtAPoint

    def spins(self, arguments: Arguments) -> tuple[int, ...]:
        return (arguments[0],)

    def objection(self, arguments: Arguments) -> str | None:
        if not all(each and all(type(a) is float for a in each) for each in arguments[2:]):
            return "thetas and phis must each be a list of one or more angles"
        return super().objection(arguments)

    def shape(self, arguments: Arguments) -> tuple[int, ...]:
        return len(arguments[2]), len(arguments[3])

    def polar_angles(self, arguments: Arguments) -> list[float]:
        return list(arguments[2])

    def typical(self, arguments: Arguments) -> float:
        return self.entry.typical(((arguments[0],), arguments[1], ()))

    def entries(self, arguments: Arguments) -> list[Arguments]:
        return [((arguments[0],), arguments[1], (point,)) for point in product(*arguments[2:])]

    def exact(self, arguments: Arguments) -> Any:
        values = as_values(list(map(self.entry.exact, self.entries(arguments))))
        return values.reshape(self.shape(arguments))

    def balls(self, arguments: Arguments) -> Any:
        """On each circle of latitude the function is a short Fourier series."""
        two_spin, matrix, thetas, phis = arguments
        transposed, orders = as_balls(matrix.numbers.T), range(-two_spin, two_spin + 1)
        products = (transposed * type(self.entry).kernel(two_spin, theta, 0.0) for theta in thetas)
        series = np.array([[each.trace(-order) for order in orders] for each in products], object)
        turns = np.array([[turn(2 * order, phi) for phi in phis] for order in orders], object)
        return from_flint(as_flint(series) * as_flint(turns))

    def basic_cases(self, seed: int, top: int) -> Iterator[Case]:
        rng = generator(self.name, seed)
        for case in self.entry.basic_cases(seed, top):
            if len(case.arguments[0]) == 1:
                [(theta, phi)] = case.arguments[2]
                grid = (theta, rng.randint(8, 92) / 32), (phi, 0.5, rng.randint(1, 200) / 32)
                yield Case(self, (case.arguments[0][0], case.arguments[1], *grid), case.flag)

    def draw_argument(
        self, rng: Random, tier: Tier, spins: tuple[int, ...], before: Arguments
    ) -> Any:
        if len(before) == 1:
            return super().draw_argument(rng, tier, spins, before)
        # Grids that are square, or have one row or column, are where axes get mixed up.
        counts = (1, 2, 7, 24, 60, *map(len, before[2:]))
        kind = "polar" if len(before) == 2 else "azimuth"
        if rng.random() < 0.4:  # These invite a Fourier transform, which may alias if they are few.
            fitting = (spins[0] + 1, 2 * spins[0] + 1, 2 * spins[0] + 2)
            return angles.evenly_spaced(rng, kind, rng.choice((*counts, *fitting)))
        drawn = [angles.draw(rng, kind, tier.any_polar) for _ in range(rng.choice(counts))]
        return tuple(sorted(drawn) if rng.random() < 0.8 else drawn)

    def simpler(self, rng: Random, case: Case) -> Iterator[Arguments | None]:
        two_spin, matrix, thetas, phis = case.arguments
        for half in (slice(len(thetas) // 2), slice(len(thetas) // 2, None)):
            yield (two_spin, matrix, thetas[half], phis) if thetas[half] else None
        for half in (slice(len(phis) // 2), slice(len(phis) // 2, None)):
            yield (two_spin, matrix, thetas, phis[half]) if phis[half] else None
        yield from super().simpler(rng, case)

    def complexity(self, case: Case) -> tuple[Any, ...]:
        size, _, entries, digest = super().complexity(case)
        return size, math.prod(self.shape(case.arguments)), entries, digest

    def conventions(self) -> Iterator[Convention]:
        yield of_value("swapped-axes", "rows go with phi, and columns with theta", np.transpose)
        yield from super().conventions()
        for names, change in _ANGLE_CHANGES.items():
            yield Convention(*names, partial(_on_each_axis, change))


def _on_each_axis(change: Callable[[float, float], tuple[float, float]], a: Arguments) -> Arguments:
    return *a[:2], tuple(change(t, 0)[0] for t in a[2]), tuple(change(0, p)[1] for p in a[3])


WIGNER, HUSIMI = WignerValue(), HusimiValue()


class WignerGrid(_OnAGrid):
    name = "wigner_function_grid"
    entry = WIGNER


class HusimiGrid(_OnAGrid):
    name = "husimi_function_grid"
    entry = HUSIMI


FUNCTIONS = (WIGNER, HUSIMI, WignerGrid(), HusimiGrid())
