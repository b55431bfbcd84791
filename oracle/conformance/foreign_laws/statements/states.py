"""Coherent states and tensor operators, in any order of the basis."""

import math
from collections.abc import Iterator
from fractions import Fraction

import numpy as np
from hypothesis import strategies as st

from oracle.conformance.foreign_laws.geometry import commutator, directions
from oracle.conformance.foreign_laws.law import law
from oracle.conformance.foreign_laws.statement import Array, Close, Refuted, norm
from oracle.conformance.foreign_laws.statements.rotations import ANGLES, POLAR
from oracle.conformance.foreign_laws.subject import Subject

GROUP = "Coherent states and tensor operators"


def _spins(top: int) -> st.SearchStrategy[Fraction]:
    return st.integers(1, max(1, int(2 * top))).map(lambda twice: Fraction(twice, 2))


def _ket(f: Subject, spin: Fraction, theta: float, phi: float) -> Array:
    size = int(2 * spin + 1)
    return f.array((spin, theta, phi), (size,), (size, 1)).ravel()


@law(
    "Coherent states overlap by the angle between them",
    r"|\langle a | b \rangle| = \left(\frac{1 + a \cdot b}{2}\right)^J",
    of="coherent_state",
    given=lambda top: (_spins(top), POLAR, ANGLES, POLAR, ANGLES),
)
def coherent_overlap(
    f: Subject, spin: Fraction, theta1: float, phi1: float, theta2: float, phi2: float
) -> Iterator[Close]:
    a, b = _ket(f, spin, theta1, phi1), _ket(f, spin, theta2, phi2)
    half_cosine = norm(directions(np.array([(theta1, phi1), (theta2, phi2)])).sum(0)) / 2
    yield Close("<a|a> = 1", np.vdot(a, a), 1, telling=False)
    claim = "|<a|b>| = cos(angle / 2)^(2J)"
    yield Close(claim, abs(np.vdot(a, b)), half_cosine ** int(2 * spin), telling=half_cosine < 0.99)


@law(
    "The populations of a coherent state are binomial",
    r"|\langle m | n \rangle|^2 = \binom{2J}{J+m} \cos^{2J+2m}\frac{\theta}{2}"
    r" \sin^{2J-2m}\frac{\theta}{2}",
    of="coherent_state",
    given=lambda top: (_spins(top), POLAR, ANGLES),
)
def coherent_populations(f: Subject, spin: Fraction, theta: float, phi: float) -> Close:
    up, n = math.cos(theta / 2) ** 2, int(2 * spin)
    binomial = [math.comb(n, k) * up**k * (1 - up) ** (n - k) for k in range(n + 1)]
    populations = abs(_ket(f, spin, theta, phi)) ** 2
    return Close("the populations, sorted = binomial ones", sorted(populations), sorted(binomial))


@st.composite
def _tensor_indices(draw: st.DrawFn, top: int) -> tuple[Fraction, int, int]:
    spin = draw(_spins(top))
    rank = draw(st.integers(0, int(2 * spin)))
    return spin, rank, draw(st.integers(-rank, rank))


def _tensor(f: Subject, spin: Fraction, rank: int, order: int) -> Array:
    size = int(2 * spin + 1)
    if abs(order) > rank:
        return np.zeros((size, size), complex)
    return f.array((spin, rank, order), (size, size))


@law(
    "Tensor operators are orthogonal, with one norm for each rank",
    r"\operatorname{tr}(T_{jm}^\dagger T_{j'm'}) = N_j \, \delta_{jj'} \delta_{mm'}",
    of="tensor_operator",
    given=lambda top: (_tensor_indices(top), st.integers(1, 3)),
    max_j=4,
)
def tensor_orthogonality(f: Subject, spin: Fraction, j: int, m: int, rise: int) -> Iterator[Close]:
    tensor, size = _tensor(f, spin, j, m), norm(_tensor(f, spin, j, 0))
    if not size:
        raise Refuted("T_j0 is 0")
    yield Close("the norm of T_jm = that of T_j0", norm(tensor), size, size)
    for other in ((j + rise, m), (j, m + rise)):
        if other[0] <= 2 * spin:
            second = _tensor(f, spin, *other)
            claim = f"the overlap with T for {other} = 0"
            yield Close(claim, np.vdot(tensor, second), 0, size * norm(second))


@law(
    "Tensor operators obey Racah's commutators with the spin that their rank 1 defines",
    r"[I_z, T_{jm}] = m T_{jm}, \quad "
    r"[I_\pm, T_{jm}] = \sqrt{j(j+1) - m(m \pm 1)} \, T_{j,m \pm 1}",
    of="tensor_operator",
    given=lambda top: (_tensor_indices(top),),
    max_j=4,
)
def tensor_commutators(f: Subject, spin: Fraction, j: int, m: int) -> Iterator[Close]:
    down, middle, up = (_tensor(f, spin, 1, order) for order in (-1, 0, 1))
    if not (strength := np.vdot(up, commutator(middle, up))):
        raise Refuted("T_10 does not turn T_11")
    unit = norm(up) ** 2 / strength
    z, tensor = unit * middle, _tensor(f, spin, j, m)
    orders = np.arange(len(z)) - float(spin)
    levels = np.diag(orders[np.argsort(np.argsort(z.diagonal().real))])
    yield Close("Iz, made of T_10 = a diagonal of every m", z, levels, len(z), False)
    scale = len(z) * norm(tensor)
    yield Close("[Iz, T_jm] = m T_jm", commutator(z, tensor), m * tensor, scale)
    for step, ladder in ((1, -up), (-1, down)):
        stepped = math.sqrt(j * (j + 1) - m * (m + step)) * _tensor(f, spin, j, m + step)
        claim = f"[I{'+' if step > 0 else '-'}, T_jm] = the multiple of T_j,m{step:+}"
        yield Close(claim, math.sqrt(2) * unit * commutator(ladder, tensor), stepped, scale)
