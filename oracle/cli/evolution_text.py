"""What `spin-oracle evolve` works out and writes, once its arguments are read."""

import sys
from dataclasses import dataclass
from typing import Any

from oracle.bounds import limit, limits
from oracle.errors import InputError, LimitError, UndecidedError
from oracle.exact.scalar import Scalar
from oracle.operators.internal import is_too_long_to_show
from oracle.phase_space.evolution.api import evolve_sequence
from oracle.phase_space.evolution.certified_result import CertifiedEvolution
from oracle.phase_space.evolution.spectra import spectrum
from oracle.phase_space.internal import is_held_as_matrix
from oracle.phase_space.transform import WignerFunction

Steps = list[tuple[WignerFunction, Scalar]]


@dataclass(frozen=True)
class Request:
    steps: Steps
    start: WignerFunction
    observable: WignerFunction | None
    wants_lines: bool
    entropy: list[int]
    digits: int
    max_order: int | None
    method: str
    form: str
    latex: bool

    def _evolved(self, steps: Steps, max_order: int | None = None) -> Any:
        return evolve_sequence(
            steps, self.start, self.digits, max_order=max_order, method=self.method
        )

    def _shown(self, value: object) -> str:
        if self.latex and type(value).__module__.startswith("sympy"):
            import sympy

            return str(sympy.latex(value))
        return str(value)

    def _line_texts(self, lines: list[tuple[Any, Any]]) -> list[str]:
        return [f"line at {self._shown(omega)}: {self._shown(size)}" for omega, size in lines]

    def _certified_lines(self, observable: WignerFunction) -> list[str]:
        """Under the last Hamiltonian, from the state that the earlier steps leave."""
        *earlier, (hamiltonian, _) = self.steps
        prepared = self._evolved(earlier) if earlier else self.start
        lines = spectrum(hamiltonian, prepared, observable, self.digits)
        return self._line_texts(lines) or ["no lines"]

    def _functions(self) -> list[WignerFunction]:
        observed = [] if self.observable is None else [self.observable]
        return [self.start, *observed, *(W_H for W_H, _ in self.steps)]

    def _short_closed_form(self) -> Any:
        """None if there is none. Certified lines will do, so the search is kept short."""
        if self.method == "matrix" or any(map(is_held_as_matrix, self._functions())):
            return None
        try:
            with limits(closed_form_work=limit("closed_form_work") // 5 + 1):
                return self._evolved(self.steps)
        except (UndecidedError, LimitError):
            return None

    def answer(self) -> list[str]:
        *earlier, last = (duration.symbols for _, duration in self.steps)
        has_other_symbols = any(earlier) or any(each.symbols for each in self._functions())
        is_certified = not (has_other_symbols or last)
        if self.entropy and not is_certified:
            raise InputError("--entropy needs numbers: give --time, and --set for each symbol")
        if self.wants_lines and is_certified and self.max_order is not None:
            raise InputError("--spectrum with --max-order needs a symbol as the last --time")
        could_be_certified = (
            not has_other_symbols
            and self.max_order is None
            and self.start.system.dimension <= limit("dimension")
        )
        if not (self.wants_lines and last and could_be_certified) or self.observable is None:
            return self._about(self._evolved(self.steps, self.max_order))
        if (result := self._short_closed_form()) is not None:
            return self._about(result)
        lines = self._certified_lines(self.observable)
        print("no short closed form was found, so the lines are certified", file=sys.stderr)
        return lines

    def _about(self, result: Any) -> list[str]:
        is_certified, observable = isinstance(result, CertifiedEvolution), self.observable
        if (
            is_certified
            and is_too_long_to_show(result)
            and (observable is not None or self.entropy)
        ):
            lines = ["state: left out, as it would take long to write"]
        else:
            lines = [result.latex(self.form) if self.latex else result.text(self.form)]
        if observable is not None:
            lines.append(f"expectation: {self._shown(result.expectation(observable))}")
            if self.wants_lines and is_certified:
                lines += self._certified_lines(observable)
            elif self.wants_lines:
                lines += self._line_texts(result.spectrum(observable))
        if self.entropy:
            lines.append(f"entropy in bits: {result.entropy(*self.entropy)}")
        if self.max_order is not None and is_certified:
            distance = result.distance(self._evolved(self.steps))
            lines.append(f"distance from the full evolution: {distance}")
        return lines
