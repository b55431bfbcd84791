"""A formula as text, as LaTeX and as a SymPy expression."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, count
from typing import Any

import sympy

from oracle.exact.printing import symbol_latex
from oracle.exact.sympy_bridge import real_symbol
from oracle.phase_space.evolution.writing.formulas import SUMS, WAVES, Factor, Formula, Kind, single

_STEMS_FOR_ROOTS = ("Omega", "R", "Lambda")
_I = single(Kind.IMAGINARY)


@dataclass(frozen=True)
class _Text:
    """`names` has the symbol that stands for a root, by the key of the root."""

    names: Mapping[str, str]

    def symbol(self, name: str) -> str:
        return name

    def root(self, square: str) -> str:
        return f"sqrt({square})"

    def bracketed(self, inside: str) -> str:
        return f"({inside})"

    def raised(self, base: str, power: int) -> str:
        return base if power == 1 else f"{base}^{power}"

    def wave(self, function: str, angle: str, power: int) -> str:
        return self.raised(f"{function}({angle})", power)

    def fraction(self, above: list[str], below: list[str], waves: list[str]) -> str:
        top, bottom = " ".join(above + waves) or "1", " ".join(below)
        return f"{top}/({bottom})" if len(below) > 1 else f"{top}/{bottom}" if below else top

    def term(self, size: Formula, label: str) -> str:
        written = self.unsigned(size)
        is_fraction = size.number.denominator > 1 or any(power < 0 for _, power in size.powers)
        return f"({written}) {label}" if label and is_fraction else f"{written} {label}".rstrip()

    def with_definitions(self, body: str, definitions: list[str]) -> str:
        return f"{body}\nwhere {', '.join(definitions)}"

    def factor(self, factor: Factor, power: int) -> str:
        kind = factor.kind
        if kind in WAVES:
            angle = factor.parts[0] * _I if kind is Kind.EXP else factor.parts[0]
            return self.wave(kind.name.lower(), self.whole(angle), power)
        if kind in SUMS:
            base = self.bracketed(self.sum(factor.parts))
        elif kind is Kind.ROOT:
            name = self.names.get(factor.key)
            base = self.symbol(name) if name else self.root(self.whole(factor.parts[0]))
        elif kind in (Kind.PI, Kind.ROOT_OF_PI):
            base = self.symbol("pi") if kind is Kind.PI else self.root(self.symbol("pi"))
        elif kind is Kind.RADICAL:
            base = self.root(factor.name)
        else:
            base = self.symbol(factor.name or "i")
        return self.raised(base, power)

    def unsigned(self, formula: Formula) -> str:
        size = abs(formula.number)
        above, below = ([str(n)] * (n != 1) for n in (size.numerator, size.denominator))
        waves: list[str] = []
        for factor, power in formula.powers:
            side = below if power < 0 else waves if factor.kind >= Kind.COS else above
            side.append(self.factor(factor, abs(power)))
        return self.fraction(above, below, waves)

    def sum(self, terms: Sequence[Formula]) -> str:
        text = " ".join(f"{_sign(term)} {self.unsigned(term)}" for term in terms)
        return ("-" if text[0] == "-" else "") + text[2:]

    def whole(self, formula: Formula) -> str:
        return self.sum(formula.terms if abs(formula.number) == 1 else [formula])


class _Latex(_Text):
    def symbol(self, name: str) -> str:
        return symbol_latex(name)

    def root(self, square: str) -> str:
        return rf"\sqrt{{{square}}}"

    def bracketed(self, inside: str) -> str:
        return rf"\left({inside}\right)"

    def raised(self, base: str, power: int) -> str:
        return base if power == 1 else f"{base}^{{{power}}}"

    def wave(self, function: str, angle: str, power: int) -> str:
        return self.raised(f"\\{function}", power) + "{" + self.bracketed(f"{angle} ") + "}"

    def fraction(self, above: list[str], below: list[str], waves: list[str]) -> str:
        if below:
            above = [rf"\frac{{{' '.join(above) or 1}}}{{{' '.join(below)}}}"]
        return " ".join(above + waves) or "1"

    def term(self, size: Formula, label: str) -> str:
        return rf"{self.unsigned(size)}\,{label}"

    def with_definitions(self, body: str, definitions: list[str]) -> str:
        return r",\quad ".join([body, *definitions])


def _sign(formula: Formula) -> str:
    return "-" if formula.number < 0 else "+"


def _names_for(roots: Sequence[Factor], taken: Collection[str]) -> dict[str, str]:
    """No name may look like one of the user's, in LaTeX either."""
    stems = {name.replace("_", "").rstrip("0123456789") for name in taken}
    longer = ("R" * length for length in count(2))
    stem = next(stem for stem in chain(_STEMS_FOR_ROOTS, longer) if stem not in stems)
    return {root.key: f"{stem}{k if roots[1:] else ''}" for k, root in enumerate(roots, 1)}


def combination(terms: Sequence[tuple[Formula, str]], latex: bool, taken: Collection[str]) -> str:
    """A sum of formula x label. A root that stands more than once gets a name, not in `taken`."""
    roots = [f for formula, _ in terms for f in formula.factors() if f.kind is Kind.ROOT]
    uses = Counter(root.key for root in roots)
    named = sorted({r.key: r for r in roots if uses[r.key] > 1}.values(), key=lambda r: r.key)
    notation = (_Latex if latex else _Text)(_names_for(named, taken))
    pieces = (
        f"{_sign(size)} {label}"
        if label and not size.powers and abs(size.number) == 1
        else f"{_sign(size)} {notation.term(size, label)}"
        for size, label in terms
    )
    body = " ".join(pieces).removeprefix("+ ") or "0"
    definitions = [
        f"{notation.factor(root, 1)} = {notation.root(notation.whole(root.parts[0]))}"
        for root in named
    ]
    return notation.with_definitions(body, definitions) if named else body


def in_sympy(formula: Formula, own: Mapping[str, Any]) -> Any:
    """`own` holds the caller's SymPy symbols by name."""

    def meaning(factor: Factor) -> Any:
        parts = [in_sympy(part, own) for part in factor.parts]
        match factor.kind:
            case Kind.RADICAL:
                return sympy.sqrt(int(factor.name))
            case Kind.IMAGINARY:
                return sympy.I
            case Kind.PI | Kind.ROOT_OF_PI:
                return sympy.pi if factor.kind is Kind.PI else sympy.sqrt(sympy.pi)
            case Kind.SYMBOL | Kind.TIME:
                return own.get(factor.name, real_symbol(factor.name))
            case Kind.ROOT:
                return sympy.sqrt(*parts)
            case Kind.COS | Kind.SIN:
                return (sympy.cos if factor.kind is Kind.COS else sympy.sin)(*parts)
            case Kind.EXP:
                return sympy.cos(*parts) + sympy.I * sympy.sin(*parts)
        return sympy.Add(*parts)

    size = sympy.Rational(int(formula.number.numerator), int(formula.number.denominator))
    return sympy.Mul(size, *(meaning(factor) ** power for factor, power in formula.powers))
