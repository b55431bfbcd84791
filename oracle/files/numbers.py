"""One cell of a user's file as an exact value, however their language or spreadsheet prints it."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

from gmpy2 import mpq, mpz

from oracle.bounds import require_within
from oracle.errors import InputError
from oracle.exact.language.literals import UNSIGNED_DECIMAL, decimal_value
from oracle.exact.language.typography import plain_signs
from oracle.exact.scalar import I, Scalar, from_rational
from oracle.files.formulas import has_call, read_formula
from oracle.files.text import quoted


@dataclass(frozen=True, slots=True)
class Number:
    """A number as it was printed.

    `value` is what the text spells, exactly; None for NaN or an infinity, which is then in
    `non_finite`. `digits` counts the significant digits of a decimal (6 for 0.0166667, 0 for
    0.000) and `place` is the power of ten of its last digit (-7 and -3). A complex number has the
    larger count and the finer place of its parts. Both are None for whole numbers, fractions,
    roots and hexadecimal floats, which printing did not round.
    """

    value: Scalar | None
    digits: int | None = None
    place: int | None = None
    non_finite: float | None = None


class _NotANumber(InputError):
    """Text with no likeness to a number, such as a title or a label."""


_PLAIN = re.compile(rf"([+-]?)\s*({UNSIGNED_DECIMAL})")
_FRACTION = re.compile(r"([+-]?)\s*(?:([0-9]+) +)?([0-9]+)\s*//?\s*([0-9]+)")
_HEXADECIMAL = re.compile(r"([+-]?)0x([0-9a-f]++)\.?([0-9a-f]*+)p([+-]?[0-9]{1,18})")
_PAIR = re.compile(r"(?:\(|complex[(\[])([^,]+),([^,]+)[)\]]")
_WRAPPED = re.compile(r"""'([^']+)'?|="(.+)"|(?:np|numpy)\.\w+\((.+)\)|(?:mpf|decimal)\((.+)\)""")
_NAN = r"[qs]?nan[qs]?(?:\(\w*\))?|1\.#(?:ind|[qs]nan)0*|indeterminate|#num!|#div/0!"
_INFINITY = r"inf(?:inity)?|∞|1\.#inf0*|z?oo|complexinfinity|directedinfinity\[-?1?\]"
_NON_FINITE = re.compile(rf"(?:({_NAN})|{_INFINITY})(?:16|32)?(?= ?\*? ?(?:im|i|j)?(?:\W|$))")
_AMBIGUOUS_MARK = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_OPEN_TO_MARK = re.compile(r"(?<![0-9])[1-9][0-9]{0,2}[.,][0-9]{3}(?![0-9])|\([0-9]+,[0-9]+\)")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([,.' ])[0-9]{3}(?:\1[0-9]{3})*(?!\1)[.,][0-9]+")
_ONE_MARK = re.compile(r"[+-]?[0-9]*([.,])[0-9]+(?:[ed][+-]?[0-9]+)?")

# Each language's way of writing a power of ten, turned into `e`.
_RESPELLINGS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"(?<=[0-9.])``?[0-9.]*", ""),  # Mathematica's precision marks
        (r"(?<=[0-9.])(?:\*\^|[dqf])(?=[+-]?[0-9])", "e"),
        (r"(?<=[0-9.]) ?[*x] ?10\^(?:\(([+-]?[0-9]+)\)|([+-]?[0-9]+))$", r"e\1\2"),
        (r"^([+-]?[0-9]*\.[0-9]+)([+-][0-9]{3,4})$", r"\1e\2"),  # Fortran drops E past 99
    )
]

_MONTH = r"(?:jan|feb|m[aä]r|mrz|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz]|ene|f[eé]v|gen)\w*\.?"
_DATE = (
    rf"[0-9]{{1,4}}([-/.])[0-9]{{1,2}}\1[0-9]{{1,4}}(?:[ t][0-9:]+(?: ?[ap]m)?)?"
    rf"|[0-9]{{1,2}}\.?[-/ ]?{_MONTH}(?:[-/ ][0-9]{{2,4}})?|{_MONTH}[-/ ][0-9]{{1,4}}(?:, [0-9]+)?"
    r"|[0-9]{1,2}月[0-9]{1,2}日"
)
_DIAGNOSES = [
    (re.compile(pattern), cause)
    for pattern, cause in (
        (
            r"[+-]?[0-9]{1,3}([.,' ])[0-9]{3}(?:\1[0-9]{3})+|[+-]?[0-9]{1,3}[' ][0-9]{3}",
            "has thousands separators, which a spreadsheet also puts in when it misreads a decimal "
            "point; write the number without them",
        ),
        (
            _DATE,
            "is a date: a spreadsheet turns 1/2 or 1.5 into one; format the column as text and "
            "enter the numbers again, or use the file as the program wrote it",
        ),
        (r"\*+", "is Fortran's mark for a number too wide for its field; print with ES25.17E3"),
        (r"#+", "is a spreadsheet's mark for a column that is too narrow; widen it and save again"),
        (r"#[\w/]+[!?]?|err:[0-9]+", "is a spreadsheet error, not a number; mend the formula"),
        (r"n/?a|null|none|missing|-+|\?", "marks a missing value; give the number"),
        (
            r"\([0-9.,]+\)",
            "may be a negative number in accounting style; use a minus sign or drop the brackets",
        ),
        (r"[0-9.,]+-", "has its sign at the end; put it first"),
        (r"[+-]?[0-9.,]+ ?%", "is a percentage; format the column as plain numbers"),
        (r"[+-]?[0-9.,]+[ed][+-]?", "stops in its exponent; the file may be cut off"),
        (
            r"=.*",
            "is a spreadsheet formula; save its value, which is missing or was never computed: "
            "open the file in a spreadsheet, recalculate all cells and save it",
        ),
    )
]


def _tidied(text: str) -> str:
    text = plain_signs(text).strip().lower()
    for _ in range(2):  # as in mpf('0.5')
        if wrapped := _WRAPPED.fullmatch(text):
            text = wrapped[wrapped.lastindex or 0].strip()
    return text


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark that cells show beyond doubt: "." or ",", ".," for both, else None."""
    marks = set()
    for cell in cells:
        if (match := _ONE_MARK.fullmatch(cell.lower().lstrip("−–"))) and not (
            _AMBIGUOUS_MARK.fullmatch(match[0])
        ):
            marks.add(match[1])
    return "".join(sorted(marks, reverse=True)) or None


def may_need_mark(text: str) -> bool:
    """Whether the file's `decimal_mark` could bear on a number somewhere in `text`."""
    return bool(_OPEN_TO_MARK.search(plain_signs(text)))


def read_number(text: str, mark: str | None = None) -> Number:
    """The number in a cell, or an InputError with the cause and the fix.

    `mark` is the `decimal_mark` of the whole file. It settles only 1,234 and 1.234, in which the
    mark could separate thousands.

    >>> read_number("1.66667D-01")
    Number(value=166667/1000000, digits=6, place=-6, non_finite=None)
    """
    require_within("digits", len(text), "the length of a number")
    cell = _tidied(text)
    if not cell:
        raise InputError("a number is missing")
    if (doubt := _AMBIGUOUS_MARK.fullmatch(cell)) and doubt[1] != (mark or "."):
        raise InputError(
            f"{quoted(text)} may mean {cell.replace(',', '.')}0 or {cell.replace(doubt[1], '')}; "
            "use one decimal mark throughout the file, and no thousands separators"
        )
    if number := _real(cell):
        return number
    in_accounting_style = mark == "," and re.fullmatch(r"\([0-9]+,[0-9]+\)", cell)
    if (pair := _PAIR.fullmatch(cell)) and not in_accounting_style:
        real, imaginary = (_real(_respelled(part.strip())) for part in pair.groups())
        if real and imaginary:
            return _joined(real, imaginary)
    for pattern, cause in _DIAGNOSES:
        if pattern.fullmatch(cell):
            raise InputError(f"{quoted(text)} {cause}")
    if _GROUPED.fullmatch(cell):
        cell = cell.replace(cell.lstrip("+-0123456789")[0], "")
    if not has_call(cell):
        cell = re.sub(r"(?<![.,]),(?=[0-9])", ".", cell)
    cell = _respelled(cell)
    if number := _real(cell) or _formula(cell):
        return number
    raise _NotANumber(f"{quoted(text)} is not a number such as 0.5, 1/2, 1e-3 or 1+2i")


def is_date(text: str) -> bool:
    return bool(re.fullmatch(_DATE, _tidied(text[:200])))


def looks_like_number(text: str) -> bool:
    """Whether a cell is meant as a number, though perhaps a spoilt one."""
    cell = _tidied(text[:200])
    if not re.search(r"[0-9]|nan|inf|^[+-]?i$|pi|\*\*", cell):
        return False
    try:
        read_number(cell, ",")
    except InputError as error:
        return not isinstance(error, _NotANumber)
    return True


def _respelled(cell: str) -> str:
    for pattern, replacement in _RESPELLINGS:
        cell = pattern.sub(replacement, cell)
    return cell


def _printed(value: Scalar, literals: Iterable[str]) -> Number:
    digits, places = [], []
    for literal in literals:
        mantissa, _, exponent = literal.partition("e")
        if exponent or "." in mantissa:
            digits.append(len(mantissa.replace(".", "").lstrip("0")))
            places.append(int(mpz(exponent.lstrip("+") or 0)) - len(mantissa.partition(".")[2]))
    return Number(value, max(digits, default=None), min(places, default=None))


def _real(cell: str) -> Number | None:
    if plain := _PLAIN.fullmatch(cell):
        size = decimal_value(plain[2])
        return _printed(from_rational(-size if plain[1] == "-" else size), [plain[2]])
    if fraction := _FRACTION.fullmatch(cell):
        sign, whole, top, bottom = fraction.groups()
        if not mpz(bottom):
            raise InputError(f"{quoted(cell)} divides by zero")
        if whole and mpz(top) >= mpz(bottom):
            return None
        size = mpz(whole or 0) + mpq(mpz(top), mpz(bottom))
    elif hexadecimal := _HEXADECIMAL.fullmatch(cell):
        sign, whole, part, exponent = hexadecimal.groups()
        require_within("exponent", abs(int(exponent)) * 3 // 10, "the exponent of a number")
        size = mpz(whole + part, 16) * mpq(2) ** (int(exponent) - 4 * len(part))
    elif special := _NON_FINITE.fullmatch(cell.removeprefix("+").removeprefix("-")):
        infinity = -math.inf if cell[0] == "-" else math.inf
        return Number(None, non_finite=math.nan if special[1] else infinity)
    else:
        return None
    return Number(from_rational(-size if sign == "-" else size))


def _joined(real: Number, imaginary: Number) -> Number:
    if real.value is None or imaginary.value is None:
        return real if real.value is None else imaginary
    parts = (real, imaginary)
    return Number(
        real.value + I * imaginary.value,
        max((part.digits for part in parts if part.digits is not None), default=None),
        min((part.place for part in parts if part.place is not None), default=None),
    )


def _formula(cell: str) -> Number | None:
    """Complex numbers and closed forms. One part that is not finite makes the whole so."""
    specials = list(_NON_FINITE.finditer(cell))
    cell = _NON_FINITE.sub("1", cell)
    value = read_formula(cell)
    if value is None:
        return None
    if specials:
        return Number(None, non_finite=math.nan if any(s[1] for s in specials) else math.inf)
    return _printed(value, re.findall(UNSIGNED_DECIMAL, cell))
