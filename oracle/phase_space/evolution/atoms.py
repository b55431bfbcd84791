"""Cosines, sines, roots and denominators, carried through the exact engine as real symbols."""

import re
from dataclasses import dataclass, field
from typing import Any

import sympy

from oracle.exact.combinations import added, collect
from oracle.exact.reals import RealArgument
from oracle.exact.scalar import ONE, ZERO, Scalar, from_terms, symbol, terms_of, total
from oracle.exact.sympy_bridge import real_symbol

_FUNCTIONS = {"cos": sympy.cos, "sin": sympy.sin, "sqrt": sympy.sqrt, "": sympy.Add}


def _powers(value: Scalar, name: str) -> list[tuple[int, Scalar]]:
    return [(dict(u[2]).get(name, 0), from_terms({u: c})) for u, c in terms_of(value).items()]


def _with_power(value: Scalar, name: str, step: int, meaning: Scalar) -> Scalar:
    """`value` with `meaning` in place of each name^step. No power of it may be negative."""
    ratio = meaning / symbol(name) ** step
    return total(term * ratio ** (power // step) for power, term in _powers(value, name))


@dataclass
class Atoms:
    """Each is named as it is printed. `own` holds the caller's SymPy symbols by name."""

    own: dict[str, Any]
    meanings: dict[str, tuple[str, Scalar]] = field(default_factory=dict)

    def named(self, function: str, argument: Scalar, spelling: str | None = None) -> Scalar:
        """`function` is "cos", "sin", "sqrt", or "" for a sum that is only to be divided by."""
        name = f"{function}({spelling or argument})"
        self.meanings[name] = function, argument
        return symbol(name)

    def cos_sin(self, frequency: Scalar, time: Scalar) -> tuple[Scalar, Scalar]:
        angle = frequency * time
        if not angle.symbols and (exact := RealArgument(angle).cos_sin()):
            return exact
        sign = -1 if str(angle).startswith("-") else 1
        angle, spelling = angle * sign, None
        if time.symbols == {name := str(time)} and name in angle.symbols:
            rate = frequency * sign
            last = "\U0010ffff"  # symbols print in alphabetical order, and the time belongs last
            several = len(terms_of(rate)) > 1
            spelling = (
                f"({rate})*{name}" if several else str(rate * symbol(last)).replace(last, name)
            )
        return self.named("cos", angle, spelling), self.named("sin", angle, spelling) * sign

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
                if unit in terms_of(value) and dict(unit[2]).get(name, 0) < -1:
                    shorter = value - from_terms({unit: terms_of(value)[unit]}) / pivot * zero
                    value = min(value, shorter, key=lambda each: len(terms_of(each)))
        return value

    def spelled(self, value: Scalar) -> str:
        text = str(value)
        for name in value.symbols:
            if self.meanings.get(name, ("",))[0] == "sqrt":
                text = re.sub(re.escape(name) + r"\^2\b", name.removeprefix("sqrt"), text)
        return text.replace("*", " ")

    def cleared(self, value: Scalar) -> Scalar:
        """Zero only if `value` is: denominators are multiplied out, and roots squared."""
        for name in sorted(value.symbols & self.meanings.keys()):
            function, argument = self.meanings[name]
            lowest = min((power for power, _ in _powers(value, name)), default=0)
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
