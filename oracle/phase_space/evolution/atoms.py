"""Cosines, sines, roots and denominators, carried through the exact engine as real symbols."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import sympy
from gmpy2 import mpq

from oracle.exact.combinations import added, collect
from oracle.exact.reals import RealArgument
from oracle.exact.scalar import ONE, ZERO, Scalar, from_terms, symbol, terms_of, total
from oracle.exact.sympy_bridge import real_symbol
from oracle.exact.units import Unit
from oracle.phase_space.evolution.writing import notations
from oracle.phase_space.evolution.writing.writer import Writer

_MOST_TERMS_OF_ONE_LINE = 6
_FUNCTIONS = {"cos": sympy.cos, "sin": sympy.sin, "sqrt": sympy.sqrt, "": sympy.Add}


def _power(unit: Unit, name: str) -> int:
    return next((power for other, power in unit[2] if other == name), 0)


def _with_power(value: Scalar, name: str, step: int, meaning: Scalar) -> Scalar:
    """`value` with `meaning` in place of each name^step. No power of it may be negative."""
    parts: dict[int, dict[Unit, mpq]] = defaultdict(dict)
    for unit, rational in terms_of(value).items():
        parts[_power(unit, name) // step][unit] = rational
    if not any(parts):
        return value
    ratio = meaning / symbol(name) ** step
    return total(from_terms(terms) * ratio**count for count, terms in parts.items())


@dataclass
class Atoms:
    """Each is named by what it stands for. `own` holds the caller's SymPy symbols by name."""

    own: dict[str, Any]
    times: frozenset[str] = frozenset()
    meanings: dict[str, tuple[str, Scalar]] = field(default_factory=dict)

    def named(self, function: str, argument: Scalar) -> Scalar:
        """`function` is "cos", "sin", "sqrt", or "" for a sum that is only to be divided by."""
        name = f"{function}({argument})"
        self.meanings[name] = function, argument
        return symbol(name)

    def cos_sin(self, angle: Scalar) -> tuple[Scalar, Scalar]:
        if not angle.symbols and (exact := RealArgument(angle).cos_sin()):
            return exact
        sign = -1 if str(angle).startswith("-") else 1
        return self.named("cos", angle * sign), self.named("sin", angle * sign) * sign

    def shortened(self, value: Scalar) -> Scalar:
        """The same number, after D / sqrt(D)^2 = 1 and cos^2 + sin^2 = 1 where they shorten it."""
        for name in sorted(value.symbols & self.meanings.keys()):
            function, square = self.meanings[name]
            if function in ("cos", "sin"):
                other = symbol(("sin" if function == "cos" else "cos") + name[3:])
                rewritten = _with_power(value, name, 2, 1 - other * other)
                value = min(value, rewritten, key=lambda each: len(terms_of(each)))
            if function != "sqrt":
                continue
            zero = square / symbol(name) ** 2 - 1
            pivot = from_terms(dict([max(terms_of(zero + 1).items())]))
            for unit in list(terms_of(value)):
                if unit in terms_of(value) and _power(unit, name) < -1:
                    change = from_terms({unit: terms_of(value)[unit]}) / pivot * zero
                    met = {u: terms_of(value)[u] for u in terms_of(change) if u in terms_of(value)}
                    if len(terms_of(from_terms(met) - change)) < len(met):
                        value -= change
        return value

    def cleared(self, value: Scalar) -> Scalar:
        """Zero only if `value` is: denominators are multiplied out, and roots squared."""
        for name in sorted(value.symbols & self.meanings.keys()):
            function, argument = self.meanings[name]
            lowest = min((_power(unit, name) for unit in terms_of(value)), default=0)
            step = 2 if function == "sqrt" else 1
            value = _with_power(value / symbol(name) ** lowest, name, step, argument)
        return value

    def in_sympy(self, expression: Any) -> Any:
        """A SymPy expression or matrix, with every atom and symbol given its meaning."""
        meanings = {}
        for name in map(str, expression.free_symbols):
            if name in self.meanings:
                function, argument = self.meanings[name]
                meanings[real_symbol(name)] = _FUNCTIONS[function](
                    self.in_sympy(argument.to_sympy())
                )
            elif name in self.own:
                meanings[real_symbol(name)] = self.own[name]
        return expression.xreplace(meanings)

    def writer(self, values: Sequence[Scalar]) -> Writer:
        return Writer(values, self.meanings, self.times)

    def expressions(self, values: Sequence[Scalar]) -> list[Any]:
        """In SymPy, each in its short form."""
        writer = self.writer(values)
        return [
            self.in_sympy(value.to_sympy())
            if writer.short(value).number and self._is_one_line(value)
            else notations.in_sympy(writer.short(value), self.own)
            for value in values
        ]

    def _is_one_line(self, value: Scalar) -> bool:
        """A brief a + b cos(x) + c sin(x) is best left as it is: a program can read off a, b, c."""
        waves = {name for name in value.symbols if name.startswith(("cos(", "sin("))}
        degrees = (sum(n for name, n in unit[2] if name in waves) for unit in terms_of(value))
        return (
            len(terms_of(value)) <= _MOST_TERMS_OF_ONE_LINE
            and len({name[3:] for name in waves}) <= 1
            and all(degree <= 1 for degree in degrees)
        )

    def lines(self, signal: Scalar, time: str) -> dict[Scalar, Scalar]:
        """The signal as a sum of intensity x exp(i frequency time)."""
        lines: dict[Scalar, Scalar] = {}
        for unit, rational in terms_of(signal).items():
            waves = {ZERO: from_terms({unit: rational})}
            for name, power in unit[2]:
                function, angle = self.meanings.get(name, ("", ZERO))
                if time not in angle.symbols:
                    continue
                frequency, weight = angle / symbol(time), ONE / (2 if function == "cos" else 2j)
                pair = (frequency, weight), (-frequency, weight.conjugate())
                for _ in range(power):
                    waves = collect(
                        (f + g, a * b / symbol(name)) for f, a in waves.items() for g, b in pair
                    )
            lines = added(lines, waves)
        return {omega: short for omega, size in lines.items() if (short := self.shortened(size))}
