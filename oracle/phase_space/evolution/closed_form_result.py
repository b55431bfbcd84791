"""What `evolve` returns when a time or a coupling is a symbol."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import sympy

from oracle.errors import InputError
from oracle.exact.scalar import PI, Scalar, terms_of, total
from oracle.operators.internal import sum_terms, with_terms
from oracle.operators.operator import Operator
from oracle.phase_space.evolution.atoms import Atoms
from oracle.phase_space.evolution.certified_step import norm_of
from oracle.phase_space.evolution.closed_form_step import advance_exactly
from oracle.phase_space.evolution.result_terms import labelled, observable_function
from oracle.phase_space.evolution.steps import Step
from oracle.phase_space.transform import WignerFunction


@dataclass(frozen=True)
class ClosedFormOperator:
    _operator: Operator
    _atoms: Atoms

    def matrix(self) -> Any:
        """The exact `sympy.Matrix`."""
        return self._atoms.in_sympy(self._operator.matrix())


class ClosedForm:
    """A Wigner function of symbolic times and couplings, checked against the equation of motion.

    Where one of its denominators vanishes the formula says nothing; `subs` solves anew, and holds.
    """

    def __init__(
        self,
        steps: Sequence[Step],
        start: WignerFunction,
        again: Callable[[Mapping[Any, object]], Any],
    ) -> None:
        self.system = start.system
        self._again = again
        own = {s.name: s for _, time in steps for s in time.to_sympy().free_symbols}
        self._atoms, state = Atoms(own), sum_terms(start)
        self._last_time = steps[-1][1].scalar if steps else None
        for commutator, time in steps:
            if time.scalar is None:
                raise InputError(
                    f"a closed form needs a time of symbols, roots and pi, not {time.expression}"
                )
            state = advance_exactly(commutator, state, time.scalar, self._atoms)
        self._function = with_terms(start, state)

    def subs(self, values: Mapping[Any, object]) -> Any:
        """The same evolution with these values: certified if they leave no symbol."""
        return self._again(values)

    def __call__(self, *angles: object) -> Any:
        """The SymPy expression of its value at theta1, phi1, theta2, phi2..."""
        value = self._function(*angles)
        value = value if isinstance(value, sympy.Expr) else value.to_sympy()
        return self._atoms.in_sympy(value)

    def to_sympy(self) -> Any:
        return self._atoms.in_sympy(self._function.to_sympy())

    def operator(self) -> ClosedFormOperator:
        return ClosedFormOperator(self._function.operator(), self._atoms)

    def _signal(self, observable: Operator | WignerFunction) -> Scalar:
        dual, state = (
            observable_function(self._function, observable).conjugate(),
            sum_terms(self._function),
        )
        overlaps = (
            v.conjugate() * state[p] * norm_of(p) ** 2
            for p, v in sum_terms(dual).items()
            if p in state
        )
        return total(overlaps) * (4 * PI) ** len(self.system)

    def expectation(self, observable: Operator | WignerFunction) -> Any:
        """tr(A rho(t)), as a SymPy expression."""
        return self._atoms.in_sympy(self._signal(observable).to_sympy())

    def spectrum(self, observable: Operator | WignerFunction) -> list[tuple[Any, Any]]:
        """(omega, intensity) for each line: tr(A rho(t)) is the sum of intensity x exp(i omega t).

        t is the last duration, which must be a symbol.
        """
        time = str(self._last_time)
        if self._last_time is None or self._last_time.symbols != {time}:
            raise InputError(f"a spectrum needs a symbol as the last duration, not {time}")
        lines = self._atoms.lines(self._signal(observable), time)
        if any(time in part.symbols for line in lines.items() for part in line):
            raise InputError(f"the signal is no sum of lines: {time} is not a time alone")
        shown = [
            tuple(self._atoms.in_sympy(part.to_sympy()) for part in line) for line in lines.items()
        ]
        return sorted(
            ((omega, size) for omega, size in shown if size != 0), key=lambda line: _order(line[0])
        )

    def text(self, form: str = "operators") -> str:
        """As "operators", "harmonics" or "angles"."""
        pieces = []
        for value, label in self._labelled(form, latex=False):
            several = len(terms_of(value)) > 1
            sign, size = ("-", -value) if str(value)[0] == "-" and not several else ("+", value)
            written = self._atoms.spelled(size)
            if label and (several or "/" in re.sub(r"\([^()]*\)", "", written)):
                written = f"({written})"
            pieces.append(f"{sign} {label}" if label and size == 1 else f"{sign} {written} {label}")
        return " ".join(map(str.rstrip, pieces)).removeprefix("+ ") or "0"

    def _labelled(self, form: str, latex: bool) -> list[tuple[Scalar, str]]:
        terms = labelled(self._function, form, latex)
        return [(short, label) for v, label in terms if (short := self._atoms.shortened(v))]

    def latex(self, form: str = "operators") -> str:
        pieces = []
        for value, label in self._labelled(form, latex=True):
            factor = self._atoms.in_sympy(value.to_sympy())
            sign, factor = ("-", -factor) if factor.could_extract_minus_sign() else ("+", factor)
            written = (
                rf"\left({sympy.latex(factor)}\right)" if factor.is_Add else sympy.latex(factor)
            )
            pieces.append(
                rf"{sign} {label}" if label and factor == 1 else rf"{sign} {written}\,{label}"
            )
        return " ".join(pieces).removeprefix("+ ") or "0"

    def __repr__(self) -> str:
        return self.text()

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"


def _order(frequency: Any) -> float:
    """Rising, where every symbol is 1."""
    return complex(frequency.subs(dict.fromkeys(frequency.free_symbols, 1))).real
