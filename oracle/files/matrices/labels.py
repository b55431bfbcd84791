"""What the labels of rows and columns say about the order of the basis."""

import math
import re
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

from oracle.exact.language.typography import plain_signs
from oracle.files.delimited import Record
from oracle.files.matrices.entries import Matrix
from oracle.files.text import FilePath, at_line, quoted

_State = tuple[Fraction, ...]  # each spin's m, or a multiple of it

_STATES_HEADING = re.compile(r"(?i:m(?:_?[sjilz])?|states?|basis|labels?|order|)")
_UP, _DOWN = "alpha|up|plus|[aαu↑+]", "beta|down|dn|minus|[bβd↓-]"
_ONE_HALF = re.compile(rf"({_UP})|{_DOWN}")
_HALVES = re.compile(rf"(?>(?:(?:{_UP}|{_DOWN})[,_ ]*+)+)")
_DECORATION = re.compile(r"[|<>⟨⟩〈〉()\[\]{}'$]|\\[lr]angle|\\|\b(?:spin|[jsfi]|m\w{0,3})'? ?[=:]")
_NUMBER = re.compile(r"[+-]?[0-9]{1,9}(?:/[1-9][0-9]{0,2}|\.[0-9]{0,20})?(?:e[+-]?0+)?")
# R and MATLAB make names of numbers: -0.5 becomes X.0.5 and x_0_5.
_MADE_NAME = re.compile(r"(?:x|m[_ ]?(?=[-+0-9]))([._](?=[0-9]))?([-+0-9._/]++)")
_OTHER_BASIS = re.compile(
    r"singlet.*|triplet.*|s_?0?|t_?(?:0|[-+pm]1?|plus|minus)|(?:phi|psi|φ|ψ)_?[+-]"
)
_LOW_STATE = re.compile(r"(?<![a-z])(?:down|beta|minus|neg)|[↓β]|(?<![a-z]{2})(?<![0-9])-[0-9]")
_HIGH_STATE = re.compile(r"(?<![a-z])(?:up|alpha|plus|pos)|[↑α]|(?<![-0-9/.])[0-9]")


def _bare(label: str) -> str:
    return _DECORATION.sub(" ", plain_signs(label[:200]).lower()).strip()


def _state(label: str, has_decimal_comma: bool) -> _State | None:
    text = _bare(label).replace("- ", "-").replace("+ ", "+").removeprefix("spin").strip()
    if _HALVES.fullmatch(text):
        return tuple(Fraction(1 if half[1] else -1) for half in _ONE_HALF.finditer(text))
    if made := _MADE_NAME.fullmatch(text):
        text = "-" * bool(made[1]) + made[2].replace("_", ".")
    if has_decimal_comma:
        text = text.replace(",", ".")
    parts = re.split(r"[,; ]+", text)
    return tuple(map(_fraction, parts)) if all(map(_NUMBER.fullmatch, parts)) else None


def _fraction(text: str) -> Fraction:
    return Fraction(text.partition("e")[0])


def _basis(labels: list[str]) -> list[_State] | None:
    """The states that the labels name, if they are all those of some spins, each once."""
    if any(re.match("[mM][0-9]", label) for label in labels):  # Beside m1, m_1 was made from m-1.
        labels = [re.sub("^[mM]_(?=[0-9])", "m-", label) for label in labels]
    has_decimal_comma = all(re.fullmatch(r"[^,]*[0-9],[05]0*\W*", label) for label in labels)
    states = [state for label in labels if (state := _state(label, has_decimal_comma))]
    if len(states) != len(labels) or len(set(map(len, states))) != 1:
        return None
    # What is the same in every label, as the j of |j, m>, says nothing of the order.
    spins = [column for column in zip(*states, strict=True) if len(set(column)) > 1]
    for column in spins:
        values = sorted(set(column))
        if values[0] != -values[-1] or len({b - a for a, b in pairwise(values)}) != 1:
            return None
    states = list(zip(*spins, strict=True))
    is_whole = len(set(states)) == len(labels) == math.prod(len(set(each)) for each in spins)
    return states if is_whole else None


def names_states(labels: list[str]) -> bool:
    return _basis(labels) is not None


def counts(labels: list[str]) -> bool:
    return any(labels == [str(first + k) for k in range(len(labels))] for first in (0, 1))


def enumerates(labels: list[str]) -> bool:
    """Whether numbers are surely labels: they count from 0 or 1, or are the m of a spin."""
    return counts(labels) or names_states(labels)


def _may_be_in_order(labels: list[str]) -> bool:
    """Names such as V1, V2 or 00, 01 are dropped, unless they hint at another basis or order."""
    bare = list(map(_bare, labels))
    if sum(bool(_OTHER_BASIS.fullmatch(label)) for label in bare) > 1:
        return False
    if _LOW_STATE.search(bare[0]) and any(map(_HIGH_STATE.search, bare[1:])):
        return False
    if re.fullmatch("m*[mn]_?[0-9].*", bare[0]) and re.fullmatch("m?p_?[0-9].*", bare[-1]):
        return False  # minus and plus, where a name may hold no sign
    if len({re.sub(r"[\W\d]", "", label) for label in bare}) > 1:
        return True  # words, perhaps of a title, and no numbering
    numbers = [[int(run) for run in re.findall("[0-9]+", label)] for label in bare]
    return not all(numbers) or all(earlier < later for earlier, later in pairwise(numbers))


def _order(labels: Record, sizes: Sequence[int] | None, source: FilePath) -> list[int] | None:
    """Where each of our states stands, or None if the labels do not name states."""
    shown = quoted(", ".join(labels.cells))
    if (states := _basis(labels.cells)) is None:
        if _may_be_in_order(labels.cells):
            return None
        cause = (
            f"the labels {shown} show another basis or order than ours, in which each spin's m "
            "runs from J to -J; label the rows and columns with m, or reorder them and remove "
            "the labels"
        )
        raise at_line(source, labels.line, cause)
    named = [len(set(column)) for column in zip(*states, strict=True)]
    if sizes and math.prod(sizes) == len(states) and named != [n for n in sizes if n > 1]:
        spins = ", ".join(str(Fraction(size - 1, 2)) for size in named)
        raise at_line(
            source, labels.line, f"the labels {shown} are for the spins {spins}, not these"
        )
    return sorted(range(len(states)), key=states.__getitem__, reverse=True)


def require_no_other_order(remark: str, line: int, size: int, source: FilePath) -> None:
    """Refuse a line that ends in all the states, as a header does, but not in our order.

    Those of one spin may be its eigenvalues, so they count only alone or after a name for states.
    """
    words = re.split(r"[\s,;:=]+", remark.strip(" \t,;.[]()"))
    states = _basis(words[-size:]) if len(words) >= size else None
    if not states or states == sorted(states, reverse=True):
        return
    if len(states[0]) > 1 or _STATES_HEADING.fullmatch(" ".join(words[:-size])):
        cause = (
            f"{quoted(remark)} lists the states in another order than ours; make it a line of "
            "labels, without the mark of a comment, or reorder the matrix and remove it"
        )
        raise at_line(source, line, cause)


def in_our_order(
    matrix: Matrix,
    labels: Record | None,
    headings: Record | None,
    sizes: Sequence[int] | None,
    source: FilePath,
) -> Matrix:
    """The matrix with m running from J to -J. States named on one side only count for both."""
    rows, columns = (side and _order(side, sizes, source) for side in (labels, headings))
    if not rows and not columns:
        ours, theirs = (side.cells if side else [] for side in (labels, headings))
        if headings and ours != theirs and sorted(ours) == sorted(theirs):
            cause = "the rows and the columns have the same labels in different orders; sort them"
            raise at_line(source, headings.line, cause)
        return matrix
    rows, columns = rows or columns or [], columns or rows or []
    return [[matrix[row][column] for column in columns] for row in rows]
