"""Evolution of matrices, which no choice of basis or kernel can change."""

import math
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from oracle.conformance.foreign_laws.geometry import embedded_spin, hermitian_part, propagator
from oracle.conformance.foreign_laws.law import law
from oracle.conformance.foreign_laws.operands import Hamiltonian, Matrix, Time, hermitian
from oracle.conformance.foreign_laws.statement import Array, Close, Declined, Undecided, norm
from oracle.conformance.foreign_laws.subject import Subject, measured

GROUP = "Time evolution"
# A phase is only known to its own rounding error, which past this angle widens the tolerance.
_LARGE_PHASE = 100
WIDENING = f"1 + |H t| / {_LARGE_PHASE}"
# Beside a diagonal of about 1. In the long time the first turns the state by most of a radian, and
# the last by little more than the default tolerance.
_WEAK_COUPLINGS = (4e-4, 2e-5, 3e-8, 3e-11)
_LONG_TIME = 1000.0  # No longer than the times that are drawn, so that ODE solvers finish.
# H is multiplied by these and t divided. They pass the usual cut-offs, yet squares fit a float32.
_UNITS = (1e-18, 1e15)
_CLEARLY = 10  # One error is clearly larger than another by this factor.


class Evolution(Subject):
    def __call__(self, h: Array, rho: Array, t: float) -> Array:
        return self.array((self.spins, h, rho, t), rho.shape)

    def try_matrix(self, matrix: Array) -> None:
        self(hermitian_part(matrix), matrix, 1.0)


def _scale(h: Array, rho: Array, duration: float) -> float:
    return norm(rho) * (1 + float(np.linalg.norm(h, 2)) * abs(duration) / _LARGE_PHASE)


def _moves(evolve: Evolution, rho: Array, later: Array) -> bool:
    return min(norm(later - rho), norm(later)) > evolve.slack * norm(rho)


def _evolved(h: Array, rho: Array, t: float) -> Array:
    unitary = propagator(h * t)
    later: Array = unitary @ rho @ unitary.conj().T
    return later


class _Probe(NamedTuple):
    """A case with a term that careless code drops. It is this `share` of H, and leaves `rest`."""

    h: Array
    t: float
    rest: Array
    share: float
    term: str


def _generic(evolve: Evolution, name: str) -> Array:
    return hermitian(evolve, "dense", evolve.rng("generic", name))


def _probes(evolve: Evolution) -> Iterator[_Probe]:
    h, rng = _generic(evolve, "h"), evolve.rng("probes")
    for unit in _UNITS:
        term = f"a Hamiltonian of size {unit:g} that acts for a time of {1 / unit:g}"
        yield _Probe(h * unit, 1 / unit, 0 * h, 1, term)
    for strength in _WEAK_COUPLINGS if len(h) > 1 else ():
        levels = np.array([rng.choice((-1, 1)) * rng.randint(500, 999) / 1000 for _ in h])
        a, b = rng.sample(range(len(h)), 2)
        coupling = np.zeros_like(h)
        coupling[a, b] = strength * (0.8 + 0.6j)
        coupling += coupling.conj().T
        # Between equal levels its effect builds up. Between unequal ones it stays small.
        for sign, t in ((1, _LONG_TIME), (-1, 1.0)):
            levels[b] = sign * levels[a]
            diagonal = np.diag(levels + 0j)
            term = f"a coupling of {strength:g} beside a diagonal of about 1"
            yield _Probe(diagonal + coupling, t, diagonal, strength, term)


def _at_every_scale(evolve: Evolution) -> Iterator[tuple[Array, Array, float]]:
    """An ordinary case comes first, so that an ordinary fault is shown by one."""
    rho = _generic(evolve, "rho")
    yield _generic(evolve, "h"), rho, 0.7
    yield from ((probe.h, rho, probe.t) for probe in _probes(evolve))


def _dropped_term(evolve: Evolution) -> str | None:
    """One that is lost in the code's ordinary error is no separate fault."""
    h, rho, t = next(_at_every_scale(evolve))
    ordinary_error = norm(evolve(h, rho, t) - _evolved(h, rho, t)) / norm(rho)
    for probe in _probes(evolve):
        if probe.share <= _CLEARLY * ordinary_error:
            continue
        with suppress(Declined):
            later, right = evolve(probe.h, rho, probe.t), _evolved(probe.h, rho, probe.t)
            allowed = evolve.bench.rtol * _scale(probe.h, rho, probe.t)
            from_rest = norm(later - _evolved(probe.rest, rho, probe.t))
            if abs(later - right).max() > max(allowed, _CLEARLY * from_rest):
                return f"It ignores {probe.term}. Given time, any term changes the state entirely."
    return None


def _backward_spins(evolve: Evolution) -> str | None:
    found = []
    for site in range(len(evolve.sizes)):
        spin = embedded_spin(evolve.sizes, site)
        rho = spin.sum(0)
        axes = [
            f"I{axis}"
            for axis, h in zip("xyz", spin, strict=True)
            if abs(evolve(h, rho, 1.0) - _evolved(h, rho, -1.0)).max()
            <= evolve.bench.rtol * _scale(h, rho, 1.0)
        ]
        if axes:
            found.append(f"Spin {site + 1} precesses backwards under its {', '.join(axes)}.")
    return " ".join(found) or None


@measured
def _known_fault(evolve: Evolution) -> str | None:
    return _backward_spins(evolve) or _dropped_term(evolve)


@measured
def rate(evolve: Evolution) -> float:
    """How fast the first spin precesses under Iz, either way. It should be 1."""
    x, y, z = embedded_spin(evolve.sizes, 0)

    def angle(t: float) -> float:
        later = evolve(z, x, t)
        return abs(math.atan2(np.vdot(y, later).real, np.vdot(x, later).real))

    # From below the time that Planck's constant in SI units needs, so that no whole turn is missed.
    for t in (10.0**power for power in range(-37, 20)):
        if (turned := angle(t)) > 0.2:
            return turned / t
    raise Undecided("nothing precesses")


@law(
    "Evolution is that of the matrices",
    r"E_t \rho = e^{-iHt} \rho \, e^{iHt}",
    of="evolve",
    always=_at_every_scale,
    effort=12,
    diagnose=_known_fault,
)
def matrix_evolution(evolve: Evolution, h: Hamiltonian, rho: Matrix, t: Time) -> Close:
    later, expected = evolve(h, rho, t), _evolved(h, rho, t)
    claim = "rho(t) = exp(-iHt) rho exp(iHt)"
    return Close(claim, later, expected, _scale(h, rho, t), _moves(evolve, rho, later))


@law(of="evolve")
def composition(
    evolve: Evolution, h: Hamiltonian, rho: Matrix, s: Time, t: Time
) -> Iterator[Close]:
    between, scale = evolve(h, rho, t), _scale(h, rho, abs(s) + abs(t))
    moves = _moves(evolve, rho, between)
    if np.array_equal(rho, rho.conj().T):
        yield Close("rho(t) = its adjoint", between, between.conj().T, scale, moves)
        between = hermitian_part(between)
    in_turn, at_once = evolve(h, between, s), evolve(h, rho, s + t)
    yield Close("E_s E_t rho = E_(s+t) rho", in_turn, at_once, scale, moves)
    yield Close("E_(-t) E_t rho = rho", evolve(h, between, -t), rho, scale, moves)
    yield Close("E_0 rho = rho", evolve(h, rho, 0.0), rho, scale, moves)


@law(of="evolve")
def conservation(evolve: Evolution, h: Hamiltonian, rho: Matrix, t: Time) -> Iterator[Close]:
    later, scale = evolve(h, rho, t), _scale(h, rho, t)
    moves = _moves(evolve, rho, later)
    yield Close("tr(rho(t)) = tr(rho)", later.trace(), rho.trace(), scale, moves)
    energies = np.vdot(h, later), np.vdot(h, rho)
    yield Close("tr(H rho(t)) = tr(H rho)", *energies, scale * norm(h), moves)
    yield Close("the norm of rho(t) = that of rho", norm(later), norm(rho), scale, moves)
