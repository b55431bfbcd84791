"""What a claim of the paper is, and the cases into which it is worked out."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from importlib import import_module
from itertools import pairwise
from typing import Any

from oracle.exact.argument_types import HalfInteger
from oracle.exact.scalar import Scalar
from oracle.laws.law import Equation
from oracle.operators.system import SpinSystem
from oracle.paper.notation import Notation
from oracle.paper.phases import at, d_dt
from oracle.paper.routes import Calculus, Matrices

Systems = tuple[SpinSystem, ...]


def systems(spin: HalfInteger, *counts: int) -> Systems:
    return tuple(SpinSystem(*[spin] * count) for count in counts)


ONE_SPIN, TWO_SPINS, THREE_SPINS = (systems("1/2", count) for count in (1, 2, 3))
UP_TO_THREE, UP_TO_FOUR = systems("1/2", 1, 2, 3), systems("1/2", 1, 2, 3, 4)
ANY_J = tuple(SpinSystem(spin) for spin in ("1/2", 1, "3/2", 2))
COUPLED = systems("1/2", 2, 3) + systems(1, 2)


@dataclass(frozen=True)
class Comparison:
    """`where` names one case of a sweep, and only such a case may be 0 = 0."""

    equations: tuple[Equation, ...]
    where: tuple[tuple[str, object], ...] = ()
    telling: bool = True


def equal(*sides: Any, **where: object) -> Comparison:
    """A chain a = b = c."""
    equations = tuple(Equation(*pair) for pair in pairwise(sides))
    return Comparison(equations, tuple(where.items()), not all(e.is_trivial() for e in equations))


def vanishes(value: Any, *, unlike: Any) -> Comparison:
    """`value` is 0, though `unlike`, the same computation on a neighbouring input, is not."""
    return Comparison((Equation(value, 0),), telling=bool(unlike))


Comparisons = Iterator[Comparison]
Body = Callable[[Notation], Comparisons]


def solves(s: Notation, hamiltonian: Any, start: Any, state: Any, frequency: Scalar) -> Comparisons:
    """`state` obeys the von Neumann equation at all times, and begins at `start`."""
    yield equal(d_dt(state, frequency), s.rate(hamiltonian, state))
    yield equal(at(state, degrees=0), start)


@dataclass(frozen=True)
class Correction:
    formula: str
    explanation: str
    body: Body


@dataclass(frozen=True)
class Claim:
    """`formula` is LaTeX, as printed. `reading` says how a loose statement was understood."""

    id: str
    group: str
    place: str
    title: str
    formula: str
    body: Body
    systems: Systems
    routes: tuple[type[Notation], ...] = (Matrices, Calculus)
    scope: str = ""
    reading: str = ""
    correction: Correction | None = None


def claim(
    place: str, title: str, formula: str, on: Systems = ONE_SPIN, **details: Any
) -> Callable[[Any], Claim]:
    """A claim that holds, on each system of `on`. The module's `GROUP` heads it in reports.

    With no system, it is about functions or numbers alone, and is computed once, by calculus.
    """
    if not on:
        details["routes"] = (Calculus,)

    def stated(body: Any) -> Claim:
        group = import_module(body.__module__).GROUP
        return Claim(body.__name__, group, place, title, formula, body, on, **details)

    return stated


def erratum(
    place: str,
    title: str,
    formula: str,
    corrected: str,
    explanation: str,
    on: Systems = ONE_SPIN,
    scope: str = "",
) -> Callable[[Callable[[Notation, bool], Comparisons]], Claim]:
    """A claim that is false as printed. The body's `corrected` chooses between the two forms."""

    def stated(body: Any) -> Claim:
        return replace(
            claim(place, title, formula, on, scope=scope)(body),
            body=partial(body, corrected=False),
            correction=Correction(corrected, explanation, partial(body, corrected=True)),
        )

    return stated
