"""Python's format specifications for floats, applied to digits that were rounded exactly.

`Decimal` has other rules than `float` for exponents and trailing zeros, and `Fraction` takes
no specification before Python 3.12.
"""

import locale
import re
from dataclasses import dataclass
from decimal import Decimal
from typing import Protocol

from gmpy2 import mpz

from oracle.bounds import require_within
from oracle.errors import InputError

_SPECIFICATION = re.compile(
    r"(?:(?P<fill>.)?(?P<align>[<>=^]))?(?P<sign>[-+ ]?)(?P<unsigned_zero>z?)(?P<alternate>#?)"
    r"(?P<zeros>0?)(?P<width>[0-9]*)(?P<grouping>[,_]?)(?:\.(?P<precision>[0-9]+))?"
    r"(?P<style>[eEfFgGn%]?)",
    re.DOTALL,
)
_PADDING_ALONE = re.compile(r"(.?[<>^])?([1-9][0-9]*)?", re.DOTALL)


class Roundable(Protocol):
    def _scaled(self, places: int) -> tuple[bool, mpz]:
        """Whether it is negative, and its size x 10^places, rounded to a whole number."""

    def _decimal(self, digits: int) -> Decimal:
        """Rounded to so many significant digits."""


def padded_text(text: object, specification: str) -> str | None:
    """`str(text)` in its field, if the specification says no more than where to put it."""
    if padding := _PADDING_ALONE.fullmatch(specification):
        return format(str(text), (padding[1] or ">") + (padding[2] or ""))
    return None


@dataclass(frozen=True)
class Format:
    fill: str
    align: str
    sign: str
    unsigned_zero: bool
    alternate: bool
    width: int
    grouping: str
    precision: int | None
    style: str

    @classmethod
    def parse(cls, specification: str) -> "Format":
        parts = _SPECIFICATION.fullmatch(specification)
        if parts is None or (parts["grouping"] and parts["style"] == "n"):
            raise InputError(f"{specification!r} is no format for a float; try .4f, .3e or .10g")
        precision = int(parts["precision"]) if parts["precision"] else None
        require_within("digits", precision or 0, "the number of digits")
        return cls(
            fill=parts["fill"] or parts["zeros"] or " ",
            align=parts["align"] or ("=" if parts["zeros"] else ">"),
            sign=parts["sign"],
            unsigned_zero=bool(parts["unsigned_zero"]),
            alternate=bool(parts["alternate"]),
            width=int(parts["width"] or 0),
            grouping=parts["grouping"],
            precision=precision,
            style=parts["style"],
        )

    def real(self, number: Roundable) -> str:
        if self.align != "=":
            return self._padded(self._signed(number, self.sign))
        if self.fill == "0":
            return self._signed(number, self.sign, self.width)
        text = self._signed(number, self.sign)
        sign = "" if text[0].isdigit() else text[0]
        return sign + text.removeprefix(sign).rjust(self.width - len(sign), self.fill)

    def complex(self, real: Roundable, imaginary: Roundable) -> str:
        if self.align == "=" or self.style == "%":
            raise InputError("a complex number has no percentage, and no padding after its sign")
        return self._padded(f"{self._signed(real, self.sign)}{self._signed(imaginary, '+')}j")

    def _padded(self, text: str) -> str:
        return format(text, f"{self.fill}{self.align}{self.width}")

    def _signed(self, number: Roundable, sign: str, width: int = 0) -> str:
        """With zeros in front, grouped like the other digits, up to `width`."""
        is_negative, whole, fraction, suffix = self._digits(number)
        if self.unsigned_zero and not (whole + fraction).strip("0"):
            is_negative = False
        point = str(locale.localeconv()["decimal_point"]) if self.style == "n" else "."
        tail = (point + fraction if fraction or self.alternate else "") + suffix
        zeros = f"0{width - len(tail)}" if width > len(tail) else ""
        style = "n" if self.style == "n" else ",f" if self.grouping else "f"
        head = format(Decimal("-" * is_negative + whole), sign + zeros + style)
        return head.replace(",", self.grouping or ",") + tail

    def _digits(self, number: Roundable) -> tuple[bool, str, str, str]:
        """Whether it is negative, the digits before and after the point, and what follows them."""
        precision = 6 if self.precision is None else self.precision
        if self.style in ("f", "F", "%"):
            percent = "%" * (self.style == "%")
            is_negative, size = number._scaled(precision + 2 * len(percent))
            return is_negative, *_split(str(size), precision), percent
        is_general = self.style not in ("e", "E")
        count = max(precision, 1) if is_general else precision + 1
        rounded = number._decimal(count)
        digits = "".join(map(str, rounded.as_tuple().digits)).ljust(count, "0")
        exponent = rounded.adjusted()
        if is_general and -4 <= exponent < count - (not self.style):
            (whole, fraction), suffix = _split(digits, count - 1 - exponent), ""
        else:
            letter = "E" if self.style.isupper() else "e"
            whole, fraction, suffix = digits[0], digits[1:], f"{letter}{exponent:+03d}"
        if is_general and not self.alternate:
            fraction = fraction.rstrip("0")
        if not (self.style or fraction or suffix):
            fraction = "0"
        return rounded.is_signed(), whole, fraction, suffix


def _split(digits: str, places: int) -> tuple[str, str]:
    digits = digits.zfill(places + 1)
    return digits[: len(digits) - places], digits[len(digits) - places :]
