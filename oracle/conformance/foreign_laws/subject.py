"""What a law is about: one function of an implementation, and the constants measured of it."""

import math
import random
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import wraps
from typing import Any, TypeVar

import numpy as np

from oracle.conformance.foreign_laws.calls import Call, Implementation, Shape
from oracle.conformance.foreign_laws.statement import Array, Declined, Verdict, number_text
from oracle.conformance.functions import FUNCTIONS

Spins = tuple[Fraction, ...]
S = TypeVar("S", bound="Subject")
Value = TypeVar("Value")

_CONSTANT_DIGITS = 8


@dataclass
class Bench:
    """One implementation under test, and all that has been measured of it."""

    implementation: Implementation
    seed: int
    rtol: float
    subjects: dict[tuple[type, str, Spins], Any] = field(default_factory=dict)

    def subject(self, kind: type[S], function: str, spins: Spins) -> S:
        if (key := (kind, function, spins)) not in self.subjects:
            self.subjects[key] = kind(self, function, spins)
        subject: S = self.subjects[key]
        return subject


class Subject:
    """`spins` is empty for a function that takes no spin system.

    `role` is the function's name or, if it returns a whole table, that of its entries.
    """

    def __init__(self, bench: Bench, function: str, spins: Spins) -> None:
        self.bench, self.function, self.spins = bench, function, spins
        self.role = (FUNCTIONS[function].entry or FUNCTIONS[function]).name
        self.sizes = tuple(int(2 * spin + 1) for spin in spins)
        self.dimension = math.prod(self.sizes)
        self.constants: dict[str, str] = {}
        self.remark: str | None = None
        self.measurements: dict[object, Any] = {}

    @property
    def slack(self) -> float:
        """For telling conventions apart, which needs less accuracy than the laws ask for."""
        return min(max(1e-5, 100 * self.bench.rtol), 0.02)

    @property
    def ranks(self) -> tuple[int, ...]:
        """The highest rank, 2J, on each sphere."""
        return tuple(size - 1 for size in self.sizes)

    def try_matrix(self, matrix: Array) -> None:
        """Make a call with this operator, if the function takes one."""

    @property
    def is_hermitian_only(self) -> bool:
        return _is_hermitian_only(self)

    @property
    def is_constant(self) -> bool:
        """Whether it ignores an argument, so that a law that it obeys says nothing for it."""
        return False

    def rng(self, *purpose: object) -> random.Random:
        return random.Random(f"{self.bench.seed} {self.sizes} {purpose}")

    def beside(self, kind: type[S], function: str) -> S:
        return self.bench.subject(kind, function, self.spins)

    def found(self, name: str, constant: complex) -> complex:
        """Keep a constant for the report."""
        self.constants[name] = number_text(constant, _CONSTANT_DIGITS)
        return complex(constant)

    def compare_senses(self, senses: Sequence[float]) -> None:
        """Each spin may precess either way, by its sign here. But seldom do they differ."""
        if odd := [str(k) for k, sense in enumerate(senses, 1) if sense * senses[0] < 0]:
            which = f"spheres {' and '.join(odd)}" if odd[1:] else f"sphere {odd[0]}"
            self.remark = f"precession runs backwards on {which}, compared with sphere 1"

    def numbers(self, calls: Iterable[Call]) -> Array:
        return self.bench.implementation.numbers(self.function, list(calls))

    def number(self, *call: Any) -> complex:
        return complex(self.numbers([call])[0])

    def array(self, call: Call, *shapes: Shape) -> Array:
        """The value of one call, which must have one of the shapes."""
        value: Array = self.bench.implementation.arrays(self.function, [call], shapes)[0]
        return value


def measured(measure: Callable[[S], Value]) -> Callable[[S], Value]:
    """Measure once for each subject. If that ends in a verdict, the verdict is kept instead."""

    @wraps(measure)
    def once(subject: S) -> Value:
        if measure not in subject.measurements:
            try:
                subject.measurements[measure] = measure(subject)
            except Verdict as verdict:
                verdict.is_of_case = False
                subject.measurements[measure] = verdict
        result: Value = subject.measurements[measure]
        if isinstance(result, Verdict):
            raise result
        return result

    return once


@measured
def _is_hermitian_only(subject: Subject) -> bool:
    """Whether that is declared, or an operator is declined just for not being Hermitian."""
    if not subject.bench.implementation.declares(subject.function, "hermitian-only"):
        mixed = np.eye(subject.dimension, dtype=complex) / subject.dimension
        subject.try_matrix(mixed)
        try:
            subject.try_matrix(mixed + np.eye(subject.dimension, k=1))
        except Declined:
            pass
        else:
            return False
    subject.constants["operators taken"] = "Hermitian only"
    return True
