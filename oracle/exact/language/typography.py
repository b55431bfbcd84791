"""The signs of word processors and typeset pages, as their ASCII equivalents, and quoting."""

import re
import unicodedata

MINUS_SIGNS = "−‐‑‒–—﹣"
SPACES = "\xa0\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000"
INVISIBLE = "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"
SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"
VULGAR_FRACTIONS = "½⅓⅔¼¾⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"

# Each of these stands for exactly one character, so that columns stay where they were.
SIGNS = {
    **dict.fromkeys(MINUS_SIGNS, "-"),
    **dict.fromkeys(SPACES, " "),
    **dict.fromkeys("×∗✕⨯", "*"),
    **dict.fromkeys("⁄∕÷", "/"),
    **{chr(code): chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)},  # full-width forms
}
_TO_PLAIN = str.maketrans({**SIGNS, **dict.fromkeys(INVISIBLE, ""), "’": "'", "·": "*", "⋅": "*"})


def quoted(text: str) -> str:
    """Users' text for a message: short, on one line and free of control characters."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def plain_signs(text: str) -> str:
    """ASCII signs for typeset ones. Unlike NFKC, it keeps 10³ apart from 103 and 1½ from 11/2."""
    if text.isascii():
        return text
    text = re.sub(f"[{SUPERSCRIPTS}]+", lambda run: "^" + _decomposed(run[0]), text)
    text = re.sub(f"[{VULGAR_FRACTIONS}]", lambda sign: " " + _decomposed(sign[0]), text)
    return text.translate(_TO_PLAIN)


def _decomposed(text: str) -> str:
    return unicodedata.normalize("NFKC", text)
