"""Kets and bras: what their labels mean, and the operators that they make."""

import math
import re
from dataclasses import dataclass
from functools import cache

from oracle.errors import InputError
from oracle.exact.combinations import Expansion, Terms, map_factors
from oracle.exact.half_integers import doubled, half_text
from oracle.exact.scalar import ONE, Scalar, sqrt, total
from oracle.files.text import quoted
from oracle.operators.matrices import Matrix
from oracle.operators.one_spin import in_basis

Amplitudes = dict[tuple[int, ...], Scalar]  # by the row of each spin, where row 0 is m = J

_UP, _DOWN = ("alpha", "a", "α", "u", "up", "↑"), ("beta", "b", "β", "d", "down", "↓")
_WORDS = "|".join(sorted(_UP + _DOWN, key=len, reverse=True))
_HALF = sqrt("1/2")
_SINGLET: Amplitudes = {(0, 1): _HALF, (1, 0): -_HALF}
_TRIPLET: Amplitudes = {(0, 1): _HALF, (1, 0): _HALF}
_PAIR_STATES: dict[str, Amplitudes] = {
    "phi+": {(0, 0): _HALF, (1, 1): _HALF},
    "phi-": {(0, 0): _HALF, (1, 1): -_HALF},
    **dict.fromkeys(("psi+", "t0"), _TRIPLET),
    **dict.fromkeys(("psi-", "s", "s0"), _SINGLET),
    **{label: {(0, 0): ONE} for label in ("t+", "t+1")},
    **{label: {(1, 1): ONE} for label in ("t-", "t-1")},
}


@dataclass(frozen=True)
class State:
    """A ket or a bra. A bra's amplitudes are the factors written before it, not conjugated."""

    amplitudes: Amplitudes
    is_bra: bool

    @property
    def norm_squared(self) -> Scalar:
        return total(value * value.conjugate() for value in self.amplitudes.values())

    def adjoint(self) -> "State":
        conjugates = {rows: value.conjugate() for rows, value in self.amplitudes.items()}
        return State(conjugates, not self.is_bra)


def _pair_state(text: str) -> Amplitudes | None:
    plain = re.sub(r"[\s_^{}]", "", text).lower().replace("φ", "phi").replace("ψ", "psi")
    return _PAIR_STATES.get(plain.replace("plus", "+").replace("minus", "-"))


def _labels(text: str) -> list[str]:
    """One label a spin. Qubits' 0 and 1 stand side by side, since with commas they are m."""
    text = text.strip().lower().replace("½", "1/2")
    if re.fullmatch("[01]{2,}", text):
        return ["ab"[int(bit)] for bit in text]
    if re.fullmatch(rf"(?>(?:(?:{_WORDS})[\s,]*+)+)", text):
        return re.findall(_WORDS, text)
    labels = [label.strip() for label in text.split(",")] if "," in text else text.split()
    if not labels or not all(re.fullmatch(rf"{_WORDS}|[+-]?[0-9./]+", label) for label in labels):
        raise InputError(
            f"{quoted(text)} names no state; write |ab>, |1/2,-1> with each spin's m, or |Phi+>"
        )
    return labels


def spin_count(text: str) -> int:
    return 2 if _pair_state(text) else len(_labels(text))


def _row(label: str, spin: int, size: int) -> int:
    if label in _UP or label in _DOWN:
        if size != 2:
            raise InputError(f"spin {spin} is not a spin 1/2; name its state by m, as in |1/2,-1>")
        return int(label in _DOWN)
    twice_m = doubled(label, f"m of spin {spin}")
    if abs(twice_m) >= size or (size - twice_m) % 2 == 0:
        raise InputError(f"spin {spin} has J = {half_text(size - 1)}, so its m cannot be {label}")
    return (size - 1 - twice_m) // 2


def _is_whole_m(text: str, size: int) -> bool:
    """Whether digits that are read as qubits, such as 10, would also be an m of this spin."""
    return bool(re.fullmatch("1[01]{1,9}", text)) and size % 2 == 1 and 2 * int(text) < size


def amplitudes(text: str, sizes: tuple[int, ...]) -> Amplitudes:
    """The state with the labels `text`, on spins with so many states each."""
    if pair := _pair_state(text):
        if sizes != (2, 2):
            raise InputError(f"{quoted(text)} is a state of exactly two spins 1/2")
        return pair
    labels = _labels(text)
    if sizes == (2,) and labels in (["0"], ["1"]):
        return {(int(labels[0]),): ONE}
    if len(sizes) == 1 and _is_whole_m(bits := text.strip(), sizes[0]):
        raise InputError(
            f"digits 0 and 1 side by side name {len(bits)} qubits, but the system has one spin; "
            f"for m = {bits} write |+{bits}>"
        )
    if len(labels) != len(sizes):
        raise InputError(
            f"this state names {len(labels)} spin{'s' * (len(labels) > 1)}, but the system has "
            f"{len(sizes)}; give one label a spin"
        )
    return {tuple(map(_row, labels, range(1, len(sizes) + 1), sizes)): ONE}


def outer_product_cost(ket: State, bra: State, sizes: tuple[int, ...]) -> int:
    """A bound on its number of terms: a spin's projector has one for each of that spin's states."""
    dimension = math.prod(sizes)
    cost = sum(
        math.prod(
            size for size, row, column in zip(sizes, rows, columns, strict=True) if row == column
        )
        for rows in ket.amplitudes
        for columns in bra.amplitudes
    )
    return min(cost, dimension**2)


def outer_product(ket: State, bra: State, sizes: tuple[int, ...]) -> Terms:
    entries: Terms = {
        tuple(zip(range(len(sizes)), rows, columns, strict=True)): left * right
        for rows, left in ket.amplitudes.items()
        for columns, right in bra.amplitudes.items()
    }

    @cache
    def entry(site: int, row: int, column: int) -> Expansion:
        return in_basis(Matrix(sizes[site], {(row, column): ONE}))

    return map_factors(entries, entry)
