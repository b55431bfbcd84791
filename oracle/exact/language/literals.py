"""Decimal literals, which every reader of arithmetic takes at their exact value."""

from gmpy2 import mpq

from oracle.bounds import require_within
from oracle.exact.rationals import rational_from_text

UNSIGNED_DECIMAL = r"(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:e[+-]?[0-9]++)?"


def decimal_value(literal: str) -> mpq:
    """The exact value of text that matches UNSIGNED_DECIMAL."""
    require_within("digits", len(literal), "the length of a number")
    return rational_from_text(literal)
