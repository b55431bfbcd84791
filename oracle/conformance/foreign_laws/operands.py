"""The kinds of operand that a law on a spin system asks for by annotation, and their shrinking."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from random import Random
from typing import Annotated, Any

import numpy as np

from oracle.conformance.foreign_laws.geometry import conjugated, mirrored_orders
from oracle.conformance.foreign_laws.statement import Array, Reals
from oracle.conformance.foreign_laws.subject import Subject
from oracle.laws.structured import KINDS, structured_matrix

_POINTS = 4
_SIZES = {"small": 1e-4, "large": 1e4}
# What is further from 1 is in other units. Beside a time in those units, 1 would last for ever.
_MOST_SIMPLIFIED = 1e9


@dataclass(frozen=True)
class Kind:
    """Hypothesis picks one of `styles`; the first is generic, and is always tried."""

    styles: tuple[str, ...]
    make: Callable[[Subject, str, Random], Any]
    simpler: Callable[[Any], Iterator[Any]]


def _real(rng: Random) -> float:
    """Short to read, yet no binary fraction, so that a rounding to single precision shows."""
    return rng.choice((-1, 1)) * rng.randint(50, 999) / 1000


def _dense(shape: tuple[int, ...], rng: Random) -> Array:
    return np.array([_real(rng) for _ in range(2 * math.prod(shape))]).view(complex).reshape(shape)


def hermitian(subject: Subject, style: str, rng: Random) -> Array:
    if style in KINDS:
        return structured_matrix(style, tuple(size - 1 for size in subject.sizes), rng)
    dense = _dense((subject.dimension,) * 2, rng) * _SIZES.get(style, 1)
    matrix: Array = np.triu(dense, 1) + np.triu(dense, 1).conj().T + np.diag(dense.diagonal().real)
    return matrix


def any_matrix(subject: Subject, style: str, rng: Random) -> Array:
    if style in KINDS or subject.is_hermitian_only:
        return hermitian(subject, style, rng)
    dense = _dense((subject.dimension,) * 2, rng) * _SIZES.get(style, 1)
    return {"triangular": np.triu(dense, 1), "real entries": dense.real + 0j}.get(style, dense)


def any_function(subject: Subject, style: str, rng: Random) -> Array:
    shape = tuple((rank + 1) ** 2 for rank in subject.ranks)
    dense = _dense(shape, rng) * _SIZES.get(style, 1)
    if style == "sparse":
        kept = rng.sample(range(dense.size), rng.randint(1, 3))
        dense *= np.isin(np.arange(dense.size), kept).reshape(shape)
    return dense + conjugated(dense) if style == "real" else dense


def real_function(subject: Subject, style: str, rng: Random) -> Array:
    function = any_function(subject, style, rng)
    return function + conjugated(function)


def points(subject: Subject, style: str, rng: Random, count: int = _POINTS) -> Reals:
    def point() -> tuple[float, float]:
        if style == "on the axes":
            return rng.randint(0, 2) * math.pi / 2, rng.randint(0, 3) * math.pi / 2
        phi = rng.randint(1, 6283) / 1000
        return rng.randint(20, 3120) / 1000, round(phi - 3.142 * (style == "negative phi"), 3)

    return np.array([[point() for _ in subject.spins] for _ in range(count)])


def _turns(subject: Subject, _style: str, rng: Random) -> Reals:
    return np.array([[2 * _real(rng) for _ in "xyz"] for _ in subject.spins])


def _number(subject: Subject, style: str, rng: Random) -> complex:
    number = complex(_real(rng), 0 if subject.is_hermitian_only else _real(rng))
    return number * _SIZES.get(style, 1)


def _time(_subject: Subject, style: str, rng: Random) -> float:
    return _real(rng) * {"ordinary": 2, "short": 1e-4, "long": 30, "very long": 1000}[style]


def _masks(array: Any) -> Iterator[Any]:
    """Each keeps a part of the entries that are not 0: one half, or all but one smaller block."""
    filled, blocks = np.flatnonzero(array), 2
    while len(filled) > 1 and blocks < 2 * len(filled):
        for block in np.array_split(filled, min(blocks, len(filled))):
            yield ~np.isin(np.arange(array.size), block).reshape(array.shape)
        blocks *= 2


def _is_near_one(size: float) -> bool:
    return 1 / _MOST_SIMPLIFIED < size < _MOST_SIMPLIFIED


def _thinner(
    array: Any, partners: Callable[[Any], Any] = lambda same: same, leading: Any = True
) -> Iterator[Any]:
    """`partners` gives for each entry the one that must stay or go with it; `leading` marks one
    entry of each such pair.
    """
    for mask in _masks(array * leading):
        yield array * (mask & partners(mask))
    if not _is_near_one(abs(array).max()):
        return
    real, imaginary = np.sign(array.real), np.sign(array.imag)
    for plain in (real, real + 1j * imaginary * (real == 0), real + 1j * imaginary):
        if np.array_equal(plain, array):
            return
        if plain.any():
            yield plain.astype(array.dtype)


def _thinner_matrix(matrix: Array) -> Iterator[Array]:
    """A Hermitian one stays so."""
    if np.array_equal(matrix, matrix.conj().T):
        return _thinner(matrix, np.transpose, np.tri(len(matrix)))
    return _thinner(matrix)


def _thinner_function(function: Array) -> Iterator[Array]:
    """A real one stays so."""
    if np.array_equal(function, conjugated(function)):
        index = np.arange(function.size).reshape(function.shape)
        partner = mirrored_orders(index + 0j).real.astype(int)
        return _thinner(function, lambda mask: mask.ravel()[partner], index <= partner)
    return _thinner(function)


def _fewer_points(several: Reals) -> Iterator[Reals]:
    if len(several) > 1:
        yield from several[:, None]
        return
    for index in map(tuple, np.argwhere(several)):
        for angle in _plainer(several[index]):
            changed = several.copy()
            changed[index] = angle
            yield changed


def _plainer(number: complex) -> Iterator[Any]:
    for plain in (0.0, 1.0, 1j) if number.imag else (0.0, 1.0):
        if plain == number or not _is_near_one(abs(number)):
            return
        yield plain


_HERMITIAN = ("dense", *_SIZES, *KINDS)
_FUNCTIONS = ("dense", "sparse", *_SIZES)

Hermitian = Annotated[Array, Kind(_HERMITIAN, hermitian, _thinner_matrix)]
Hamiltonian = Annotated[Array, Kind(("dense", *KINDS), hermitian, _thinner_matrix)]
Matrix = Annotated[
    Array, Kind((*_HERMITIAN, "triangular", "real entries"), any_matrix, _thinner_matrix)
]
Function = Annotated[Array, Kind((*_FUNCTIONS, "real"), any_function, _thinner_function)]
RealFunction = Annotated[Array, Kind(_FUNCTIONS, real_function, _thinner_function)]
Points = Annotated[Reals, Kind(("generic", "negative phi", "on the axes"), points, _fewer_points)]
Turns = Annotated[Reals, Kind(("generic",), _turns, _thinner)]
Number = Annotated[complex, Kind(("generic", *_SIZES), _number, _plainer)]
Time = Annotated[float, Kind(("ordinary", "short", "long", "very long"), _time, _plainer)]
