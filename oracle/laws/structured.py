"""Hermitian matrices with the structure on which real code takes shortcuts, and goes wrong.

The same seed gives the same bits on any machine: each step is exact, or is one IEEE sum, product
or square root. An entry that is irrational in truth, as in Ix for J > 1/2, is rounded.
"""

import math
import random
from collections.abc import Callable, Iterator
from functools import lru_cache, partial, reduce
from itertools import combinations, product

import numpy
from numpy.typing import NDArray

from oracle.errors import InputError

Array = NDArray[numpy.complex128]
_Spins = tuple[int, ...]
_Word = tuple[tuple[int, str], ...]  # a product of I+, I- and Iz, each with the site of its spin
_Terms = Iterator[tuple[complex, _Word]]
_Direction = tuple[int, int, int]

_X, _Y, _Z = (1, 0, 0), (0, 1, 0), (0, 0, 1)
_PHASES = numpy.array([1, 1j, -1, -1j])


def _dimension(two_spins: _Spins) -> int:
    return math.prod(two_spin + 1 for two_spin in two_spins)


def _weight(rng: random.Random) -> float:
    return rng.choice((-1, 1)) * rng.randint(4, 16) / 16


def _noise(size: int, rng: random.Random) -> Array:
    """Real and imaginary parts that are odd multiples of 1/32, between -1/2 and 1/2."""
    bits = numpy.frombuffer(rng.randbytes(2 * size * size), numpy.uint8) % 16
    return ((bits - 7.5) / 16).view(complex).reshape(size, size)


def _unitary(size: int, rng: random.Random) -> Array:
    """Layers of the square root of NOT, whose entries (1 +- i)/2 keep every step exact."""
    layers, half = size.bit_length() + 1, size // 2
    bits = numpy.frombuffer(rng.randbytes(2 * layers * size), numpy.uint8).reshape(2, layers, size)
    orders, phases = bits[0].argsort(kind="stable"), _PHASES[bits[1] % 4, None]
    rows = numpy.eye(size, dtype=complex)
    for order, phase in zip(orders, phases, strict=True):
        rows = rows[order] * phase
        exchanged = (rows[half : 2 * half] - rows[:half]) * (0.5 - 0.5j)
        rows[:half] += exchanged
        rows[half : 2 * half] -= exchanged
    return rows


def _diagonal(size: int, rng: random.Random) -> Array:
    return numpy.diag([complex(_weight(rng)) for _ in range(size)])


def _real(size: int, rng: random.Random) -> Array:
    return _noise(size, rng).real.astype(complex)


def _sparse(size: int, rng: random.Random) -> Array:
    matrix = numpy.zeros((size, size), complex)
    for _ in range(rng.randint(1, max(1, size // 2))):
        row, column = sorted(rng.choices(range(size), k=2))
        matrix[row, column] = complex(_weight(rng), _weight(rng))
    return matrix


def _degenerate(size: int, rng: random.Random) -> Array:
    """Two or three levels in a basis that mixes all states. One level, if the size is below 3."""
    levels = rng.sample((-1, -0.75, -0.25, 0.5, 0.75, 1), min(max(1, size - 1), rng.randint(2, 3)))
    basis, energies = _unitary(size, rng), numpy.resize(levels, size)
    matrix: Array = numpy.einsum("ik,jk->ij", basis * energies, basis.conj())
    return matrix


def _nearly_degenerate(size: int, rng: random.Random) -> Array:
    return _degenerate(size, rng) + _noise(size, rng) * math.ldexp(1, -rng.randint(16, 44))


def _pure(size: int, rng: random.Random) -> Array:
    ket = _unitary(size, rng)[:, 0]
    return numpy.outer(ket, ket.conj())


def _identity(size: int, _rng: random.Random) -> Array:
    return numpy.eye(size, dtype=complex)


@lru_cache(maxsize=1024)
def _word_entries(two_spins: _Spins, word: _Word) -> tuple[NDArray[numpy.intp], Array]:
    """Flat places and values. A word takes each basis state to one other, or to nothing."""
    flat, values, size = [], [], _dimension(two_spins)
    for column, state in enumerate(product(*(range(two_spin + 1) for two_spin in two_spins))):
        depths, factor, square = list(state), 1.0, 1  # a depth is J - m
        for site, component in reversed(word):
            depth, top = depths[site], two_spins[site]
            if component == "z":
                factor *= top / 2 - depth
            else:
                depths[site] += 1 if component == "-" else -1
                square *= max(depth, depths[site]) * (top - min(depth, depths[site]))
        if factor and square:
            places = zip(two_spins, depths, strict=True)
            row = reduce(lambda so_far, place: so_far * (place[0] + 1) + place[1], places, 0)
            flat.append(row * size + column)
            values.append(factor * math.sqrt(square))
    return numpy.array(flat, numpy.intp), numpy.array(values, complex)


@lru_cache(maxsize=4096)
def _words(factors: tuple[tuple[int, _Direction], ...]) -> list[tuple[complex, _Word]]:
    words: list[tuple[complex, _Word]] = [(1, ())]
    for site, (x, y, z) in factors:
        parts = {"+": (x - 1j * y) / 2, "-": (x + 1j * y) / 2, "z": z}
        words = [(w * c, (*word, (site, n))) for w, word in words for n, c in parts.items() if c]
    return words


def _along(weight: float, *factors: tuple[int, _Direction]) -> _Terms:
    """The weight times a product of n.I, one for each (site, n)."""
    return ((weight * factor, word) for factor, word in _words(factors))


def _dot(weight: float, first: int, second: int) -> _Terms:
    for axis in (_X, _Y, _Z):
        yield from _along(weight, (first, axis), (second, axis))


def _rank_two(first: int, second: int, rng: random.Random) -> _Terms:
    """3 (n.I)(n.S) - I.S, with n along z half the time, as in a high field."""
    n = rng.choice((_Z, (rng.choice((-2, -1, 1, 2)), rng.randint(-2, 2), rng.randint(0, 2))))
    weight = _weight(rng) / (1 if n == _Z else 4)
    yield from _along(3 * weight, (first, n), (second, n))
    yield from _dot(-weight * sum(c * c for c in n), first, second)


def _zeeman(count: int, rng: random.Random) -> _Terms:
    for site in range(count):
        yield from _along(_weight(rng), (site, _Z))


def _weak_coupling(count: int, rng: random.Random) -> _Terms:
    yield from _zeeman(count, rng)
    for first, second in combinations(range(count), 2):
        yield from _along(_weight(rng) / 8, (first, _Z), (second, _Z))


def _strong_coupling(count: int, rng: random.Random) -> _Terms:
    yield from _zeeman(count, rng)
    for pair in combinations(range(count), 2):
        yield from _dot(_weight(rng), *pair)


def _dipolar(count: int, rng: random.Random) -> _Terms:
    for first, second in combinations(range(count), 2):
        yield from _rank_two(first, second, rng)


def _quadrupolar(count: int, rng: random.Random) -> _Terms:
    for site in range(count):
        yield from _rank_two(site, site, rng)


def _twisting(count: int, rng: random.Random) -> _Terms:
    """Of the total spin: about one axis, Iz^2 or Ix^2, or about two, Ix^2 - Iy^2."""
    for axis, sign in rng.choice(([(_Z, 1)], [(_X, 1)], [(_X, 1), (_Y, -1)])):
        for first, second in product(range(count), repeat=2):
            yield from _along(sign, (first, axis), (second, axis))


def _collective(count: int, rng: random.Random) -> _Terms:
    """The total Ix or Iy, as in a hard pulse."""
    axis = rng.choice((_X, _X, _Y))
    for site in range(count):
        yield from _along(1, (site, axis))


def _heisenberg_ring(count: int, rng: random.Random) -> _Terms:
    weight = _weight(rng)
    for site in range(count):
        yield from _dot(weight, site, (site + 1) % count)


def _hamiltonian(
    terms: Callable[[int, random.Random], _Terms], two_spins: _Spins, rng: random.Random
) -> Array:
    weights: dict[_Word, complex] = {}
    for weight, word in terms(len(two_spins), rng):
        weights[word] = weights.get(word, 0) + weight
    size = _dimension(two_spins)
    matrix = numpy.zeros(size * size, complex)
    for word, weight in weights.items():
        if weight:
            places, values = _word_entries(two_spins, word)
            matrix[places] += weight * values
    if not matrix.any() and terms is not _zeeman:
        return _hamiltonian(_zeeman, two_spins, rng)
    return matrix.reshape(size, size)


def _of_size(
    make: Callable[[int, random.Random], Array], two_spins: _Spins, rng: random.Random
) -> Array:
    return make(_dimension(two_spins), rng)


_MATRICES = (_diagonal, _real, _sparse, _degenerate, _nearly_degenerate, _pure, _identity)
_HAMILTONIANS = (
    _zeeman,
    _weak_coupling,
    _strong_coupling,
    _dipolar,
    _quadrupolar,
    _twisting,
    _collective,
    _heisenberg_ring,
)
_MAKERS: dict[str, Callable[[_Spins, random.Random], Array]] = {
    **{make.__name__[1:].replace("_", " "): partial(_of_size, make) for make in _MATRICES},
    **{make.__name__[1:].replace("_", " "): partial(_hamiltonian, make) for make in _HAMILTONIANS},
}
KINDS: tuple[str, ...] = tuple(_MAKERS)


def structured_matrix(kind: str, two_spins: tuple[int, ...], rng: random.Random) -> Array:
    """A random matrix of one of the `KINDS`, exactly Hermitian, for spins with these 2J.

    "pure" is exactly a projector of trace 1. The others are scaled by a power of two, so that the
    largest real or imaginary part lies in (1/2, 1]. "degenerate" is exactly so. An interaction that
    these spins cannot have, such as the quadrupolar one of spins 1/2, gives way to a Zeeman term.
    """
    if kind not in _MAKERS:
        raise InputError(f"the kind of operator is one of {', '.join(KINDS)}, not {kind!r}")
    matrix = _MAKERS[kind](tuple(two_spins), rng)
    parts = numpy.ascontiguousarray(matrix + matrix.conj().T).view(float)
    fraction, exponent = math.frexp(abs(parts).max())
    shift = 1 if kind == "pure" else exponent - (fraction == 0.5)
    scaled: Array = (parts * math.ldexp(1, -shift) + 0.0).view(complex)  # + 0.0 clears each -0.0
    return scaled
