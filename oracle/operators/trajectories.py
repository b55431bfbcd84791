"""Certified evolution in the Hamiltonian's eigenbasis, where one more time costs only phases."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any

from flint import acb, acb_mat, arb

from oracle.bounds import require_within
from oracle.exact.enclosures import working_precision
from oracle.exact.kept import Kept, norm_bound, widened
from oracle.exact.reals import RealArgument
from oracle.exact.rounding import bits_for
from oracle.operators.ball_matrices import Entries, entries_of, filled
from oracle.operators.certified import CertifiedOperator
from oracle.operators.decomposition import (
    Decomposition,
    blocks_of,
    decomposed,
    decomposition_work,
    require_work,
    turning_work,
)
from oracle.operators.operator import Operator

_OBSERVABLES_KEPT = 8


class Generator:
    """The Hermitian part of a Hamiltonian without symbols. Nothing is decomposed until asked."""

    def __init__(self, hamiltonian: Operator | CertifiedOperator) -> None:
        size = hamiltonian.system.dimension
        places: Iterable[tuple[int, int]]
        if isinstance(hamiltonian, CertifiedOperator):
            self.entries, places = hamiltonian._enclose, hamiltonian._narrow(1)
        else:
            matrix = hamiltonian._as_given()
            require_within("terms", matrix.count(), "the number of entries")
            self.entries = Kept(entries_of, matrix)
            places = ((row, column) for row in range(size) for column in matrix.columns(row))
        self.blocks = blocks_of(size, places)
        self.decomposition = Kept(decomposed, self.entries, self.blocks)

    def work(self, state: CertifiedOperator) -> int:
        """In products of two balls."""
        with working_precision(64):
            return decomposition_work(self.blocks) + turning_work(self.blocks, state._enclose())


@dataclass(frozen=True)
class Turned:
    """V^dagger X V, and a bound on the Frobenius norm of X."""

    entries: Entries
    norm: arb


def _turned(decomposition: Kept[Decomposition], source: Kept[Entries]) -> Turned:
    require_work(turning_work(decomposition().blocks, source()))
    return Turned(decomposition().into_eigenbasis(source()), norm_bound(source().values()))


def _phases(decomposition: Decomposition, time: arb) -> dict[int, acb]:
    return {state: acb(0, -value * time).exp() for state, value in decomposition.energies().items()}


def _entries_at(
    decomposition: Kept[Decomposition], state: Kept[Turned], moment: RealArgument
) -> Entries:
    time = moment.ball()
    phases = _phases(decomposition(), time)
    later = {
        (r, c): ball if r == c else ball * phases[r] * phases[c].conjugate()
        for (r, c), ball in state().entries.items()
    }
    error = (state().norm * decomposition().relative_error(time)).upper()
    return {at: widened(z, error) for at, z in decomposition().out_of_eigenbasis(later).items()}


@dataclass(frozen=True)
class Signal:
    """tr(A rho(t)) is nearly the sum of weights[a, b] exp(-i (L_a - L_b) t); size >= |A| |rho|."""

    weights: Entries
    size: arb
    as_matrix: acb_mat | None

    def at(self, decomposition: Decomposition, time: arb) -> acb:
        if not self.weights:
            return acb(0)
        phases = _phases(decomposition, time)
        if self.as_matrix is None:
            waves = (w * phases[a] * phases[b].conjugate() for (a, b), w in self.weights.items())
            value = sum(waves, acb(0))
        else:
            column = acb_mat([[phases[state]] for state in range(len(phases))])
            value = (column.transpose() * (self.as_matrix * column.conjugate()))[0, 0]
        return widened(value, (self.size * decomposition.relative_error(time)).upper())


def _signal(state: Kept[Turned], observable: Kept[Turned], dimension: int) -> Signal:
    seen = observable().entries
    weights = {(a, b): z * seen[b, a] for (a, b), z in state().entries.items() if (b, a) in seen}
    as_matrix = filled(weights, dimension) if 16 * len(weights) > dimension**2 else None
    return Signal(weights, (state().norm * observable().norm).upper(), as_matrix)


class Trajectory:
    """One state under one Hamiltonian, at any time."""

    def __init__(self, generator: Generator, start: CertifiedOperator, digits: int) -> None:
        self.generator, self.start = generator, start
        self._traits = replace(start._traits, digits=digits)
        self._state = Kept(_turned, generator.decomposition, start._enclose)
        self._observed: dict[object, tuple[object, CertifiedOperator]] = {}
        self._signals: dict[CertifiedOperator, Kept[Signal]] = {}
        with working_precision(bits_for(digits)):
            start._enclose()
            require_work(generator.work(start))
            self._state()

    def at(self, time: RealArgument) -> CertifiedOperator:
        return _Evolved(self, time)

    def observed(self, observable: object) -> CertifiedOperator:
        """The same object for the same observable, so that all times share its signal."""
        is_short = isinstance(observable, Operator) and observable._given is None
        key = observable if is_short else id(observable)
        if (known := self._observed.get(key)) is None:
            if len(self._observed) >= _OBSERVABLES_KEPT:
                self._observed, self._signals = {}, {}
            known = self._observed[key] = observable, self.start._lifted(observable)
        return known[1]

    def signal(self, observable: CertifiedOperator) -> Kept[Signal]:
        turned = Kept(_turned, self.generator.decomposition, observable._enclose)
        fresh = Kept(_signal, self._state, turned, self.start.system.dimension)
        return self._signals.setdefault(observable, fresh)


class _Evolved(CertifiedOperator):
    """An expectation value of it needs no matrix at its own time."""

    def __init__(self, trajectory: Trajectory, time: RealArgument) -> None:
        decomposition = trajectory.generator.decomposition
        super().__init__(
            Kept(_entries_at, decomposition, trajectory._state, time), trajectory._traits
        )
        self._trajectory, self._time = trajectory, time

    def __reduce__(self) -> tuple[Any, ...]:
        return CertifiedOperator, (self._enclose, self._traits)

    def _observed(self, observable: object) -> CertifiedOperator:
        return self._trajectory.observed(observable)

    def _mean(self, observable: CertifiedOperator) -> Callable[[], acb]:
        signal = self._trajectory.signal(observable)
        decomposition = self._trajectory.generator.decomposition
        return lambda: signal().at(decomposition(), self._time.ball())
