"""Scalars and linear combinations as text, which the expression language reads back, and LaTeX."""

import re
from collections.abc import Iterable, Mapping
from decimal import Decimal

from gmpy2 import mpq, mpz

from oracle.exact.units import Unit

Terms = Mapping[Unit, mpq]

_GREEK = re.compile(
    "alpha|beta|[Gg]amma|[Dd]elta|epsilon|zeta|eta|[Tt]heta|iota|kappa|[Ll]ambda|mu|nu|[Xx]i|"
    "[Pp]i|rho|[Ss]igma|tau|[Uu]psilon|[Pp]hi|chi|[Pp]si|[Oo]mega"
)


def symbol_latex(name: str) -> str:
    parts = re.fullmatch(r"([A-Za-z]+)_?([A-Za-z0-9]*)", name)
    if parts is None:
        return rf"\mathit{{{re.sub(r'[^0-9A-Za-z]', ' ', name)}}}"
    stem, subscript = parts.groups()
    if _GREEK.fullmatch(stem):
        stem = "\\" + stem
    elif len(stem) > 1:
        stem = rf"\mathit{{{stem}}}"
    return f"{stem}_{{{subscript}}}" if subscript else stem


def _term(unit: Unit, size: mpq, latex: bool) -> str:
    """One term without its sign."""
    radicand, pi_power, symbols = unit

    def root(text: object) -> str:
        return rf"\sqrt{{{text}}}" if latex else f"sqrt({text})"

    def raised(name: str, power: int) -> str:
        if latex:
            return symbol_latex(name) + (f"^{{{power}}}" if power > 1 else "")
        return name + (f"^{power}" if power > 1 else "")

    above = [str(size.numerator)] if size.numerator != 1 else []
    below = [str(size.denominator)] if size.denominator != 1 else []
    if abs(radicand) != 1:
        above.append(root(mpz(abs(radicand))))
    if radicand < 0:
        above.append("i")
    pi_side = above if pi_power > 0 else below
    if abs(pi_power) > 1:
        pi_side.append(raised("pi", abs(pi_power) // 2))
    if pi_power % 2:
        pi_side.append(root(raised("pi", 1)))
    for name, power in symbols:
        (above if power > 0 else below).append(raised(name, abs(power)))

    top, bottom = ((" " if latex else "*").join(side) for side in (above or ["1"], below))
    if not below:
        return top
    if latex:
        return rf"\frac{{{top}}}{{{bottom}}}"
    return f"{top}/({bottom})" if len(below) > 1 else f"{top}/{bottom}"


def _signed_sum(pieces: Iterable[tuple[bool, str]]) -> str:
    text = "".join(f" {'-' if negative else '+'} {piece}" for negative, piece in pieces)
    return ("-" if text.startswith(" -") else "") + text[3:] if text else "0"


def _sum(terms: Terms, latex: bool) -> str:
    order = sorted(terms, key=lambda unit: (unit[2], unit[0] < 0, unit[1], abs(unit[0])))
    return _signed_sum((terms[unit] < 0, _term(unit, abs(terms[unit]), latex)) for unit in order)


def scalar_text(terms: Terms) -> str:
    return _sum(terms, latex=False)


def scalar_latex(terms: Terms) -> str:
    return _sum(terms, latex=True)


def combination(pairs: Iterable[tuple[Terms, str]], latex: bool) -> str:
    """A sum of coefficient x label. An empty label stands for 1."""
    pieces = []
    for terms, label in pairs:
        if len(terms) == 1:
            [(unit, coefficient)] = terms.items()
            negative, factor = coefficient < 0, _term(unit, abs(coefficient), latex)
        else:
            inner = _sum(terms, latex)
            negative, factor = False, rf"\left({inner}\right)" if latex else f"({inner})"
        if label:
            factor = label if factor == "1" else factor + (r"\," if latex else "*") + label
        pieces.append((negative, factor))
    return _signed_sum(pieces)


def complex_text(real: Decimal, imaginary: Decimal) -> str:
    if not imaginary:
        return f"{real:g}"
    if not real:
        return f"{imaginary:g}i"
    return f"{real:g} {'-' if imaginary < 0 else '+'} {imaginary.copy_abs():g}i"
