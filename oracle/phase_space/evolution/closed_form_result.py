"""What `evolve` returns when a time or a coupling is a symbol."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import sympy

from oracle.errors import InputError
from oracle.exact.argument_types import RealNumber, SymbolValues
from oracle.exact.scalar import PI, I, Scalar, known_values, symbol, terms_of, total
from oracle.exact.sympy_bridge import real_symbol
from oracle.operators.internal import matrix_of, sum_terms, with_terms
from oracle.operators.operator import Operator
from oracle.phase_space.evolution.atoms import Atoms
from oracle.phase_space.evolution.closed_form_step import advance_exactly
from oracle.phase_space.evolution.result_terms import labelled, observable_function
from oracle.phase_space.evolution.steps import Step
from oracle.phase_space.evolution.writing.notations import combination
from oracle.phase_space.evolution.writing.writer import Writer
from oracle.phase_space.internal import is_real_function
from oracle.phase_space.routes.expansions import norm_of
from oracle.phase_space.transform import WignerFunction

if TYPE_CHECKING:
    from oracle.phase_space.evolution.certified_result import CertifiedEvolution

# The most terms that a coefficient may have and still go into a SymPy function as it is.
_MOST_PLAIN_TERMS = 12


@dataclass(frozen=True)
class ClosedFormOperator:
    """The operator of a `ClosedForm`, as its method `operator` returns it.

    Examples
    --------
    >>> import sympy
    >>> H, rho = (oracle.wigner(oracle.SpinSystem("1/2").operator(x)) for x in ("w Ix", "Iz"))
    >>> oracle.evolve(H, rho, sympy.Symbol("t")).operator()
    - sin(w t) I1y + cos(w t) I1z
    """

    _operator: Operator
    _atoms: Atoms
    _text: Callable[[], str]

    def matrix(self) -> sympy.Matrix:
        """Return its exact matrix: m runs from J to -J, and spin 1 is the slowest index.

        Returns
        -------
        sympy.Matrix

        Raises
        ------
        LimitError
            If the dimension exceeds the limit `dimension`.

        Examples
        --------
        >>> import sympy
        >>> H, rho = (oracle.wigner(oracle.SpinSystem("1/2").operator(x)) for x in ("w Ix", "Iz"))
        >>> oracle.evolve(H, rho, sympy.Symbol("t")).operator().matrix()[0, 0]
        cos(t*w)/2
        """
        exact = matrix_of(self._operator)
        matrix = sympy.zeros(exact.size)
        entries = self._atoms.expressions(list(exact.entries.values()))
        for place, entry in zip(exact.entries, entries, strict=True):
            matrix[place] = entry
        return matrix

    def __repr__(self) -> str:
        return self._text()


class ClosedForm:
    """An evolved state, as a formula in symbolic times and couplings.

    `evolve` and `evolve_sequence` return one when a time or a coupling is a symbol. It is the
    Wigner function of rho(t) = exp(-iHt) rho exp(iHt), and has been checked exactly against the
    equation of motion. Where one of its denominators vanishes the formula says nothing; `subs`
    solves anew, and holds there too.

    Attributes
    ----------
    system : SpinSystem

    Examples
    --------
    A spin echo refocuses the offset w, but not the coupling J:

    >>> import sympy
    >>> system, tau = oracle.SpinSystem("1/2", "1/2"), sympy.Symbol("tau")
    >>> texts = "w I1z + 2 pi J I1z I2z", "I1x + I2x", "I1x"
    >>> H, pulse, rho = (oracle.wigner(system.operator(text)) for text in texts)
    >>> oracle.evolve_sequence([(H, tau), (pulse, "pi"), (H, tau)], rho)
    cos(2 pi J tau) I1x + sin(2 pi J tau) 2 I1y I2z
    """

    def __init__(
        self,
        steps: Sequence[Step],
        start: WignerFunction,
        again: Callable[[Mapping[Any, Any]], ClosedForm | CertifiedEvolution],
    ) -> None:
        self.system = start.system
        self._again = again
        own = {s.name: s for _, time in steps for s in time.to_sympy().free_symbols}
        self._atoms, state = Atoms(own, _times(steps)), sum_terms(start)
        self._writers: dict[str, Writer] = {}
        self._is_hermitian = is_real_function(start)
        couplings = (value.symbols for step, _ in steps for value in step.hamiltonian.values())
        self._symbols = start.symbols.union(own, *couplings)
        self._last_time = steps[-1][1].scalar if steps else None
        for commutator, time in steps:
            if time.scalar is None:
                raise InputError(
                    f"a closed form needs a time of symbols, roots and pi, not {time.expression}"
                )
            state = advance_exactly(commutator, state, time.scalar, self._atoms)
        self._function = with_terms(start, state)

    def subs(self, values: SymbolValues) -> ClosedForm | CertifiedEvolution:
        """Solve the same evolution again, with values in place of symbols.

        Parameters
        ----------
        values : mapping
            From a symbol's name, or the SymPy symbol, to its value. A name that is no symbol of
            this evolution gives a warning, and is passed over.

        Returns
        -------
        ClosedForm or CertifiedEvolution
            A certified result if no symbol is left.

        Examples
        --------
        >>> import sympy
        >>> H, rho = (oracle.wigner(oracle.SpinSystem("1/2").operator(x)) for x in ("w Iz", "Ix"))
        >>> oracle.evolve(H, rho, sympy.Symbol("t")).subs({"w": 2})
        cos(2 t) I1x + sin(2 t) I1y
        """
        return self._again(known_values(values, self._symbols, "in this evolution"))

    def __call__(self, *angles: RealNumber) -> sympy.Expr:
        """Return the value of the Wigner function at one point on each sphere.

        Parameters
        ----------
        *angles : number, str or SymPy expression
            theta1, phi1, theta2, phi2 and so on, in radians.

        Returns
        -------
        sympy.Expr

        Examples
        --------
        >>> import sympy
        >>> H, rho = (oracle.wigner(oracle.SpinSystem("1/2").operator(x)) for x in ("w Iz", "Ix"))
        >>> oracle.evolve(H, rho, sympy.Symbol("t"))("pi/2", 0)
        sqrt(6)*cos(t*w)/(4*sqrt(pi))
        """
        return self._in_sympy(lambda function: function(*angles))

    def to_sympy(self) -> sympy.Expr:
        """Return the Wigner function, in the real symbols theta1, phi1, theta2 and so on.

        Returns
        -------
        sympy.Expr

        Examples
        --------
        >>> import sympy
        >>> H, rho = (oracle.wigner(oracle.SpinSystem("1/2").operator(x)) for x in ("w Iz", "Ix"))
        >>> sympy.trigsimp(oracle.evolve(H, rho, sympy.Symbol("t")).to_sympy())
        sqrt(6)*sin(theta1)*cos(phi1 - t*w)/(4*sqrt(pi))
        """
        return self._in_sympy(WignerFunction.to_sympy)

    def _in_sympy(self, linear_map: Callable[[WignerFunction], Any]) -> sympy.Expr:
        """A long coefficient goes through the map as a symbol, and is then written short."""
        stand_ins: dict[Scalar, str] = {}

        def abridged(part: Scalar) -> Scalar:
            if len(terms_of(part)) <= _MOST_PLAIN_TERMS:
                return part
            if -part in stand_ins:
                return -abridged(-part)
            return symbol(stand_ins.setdefault(part, f"[{len(stand_ins)}]"))

        terms = sum_terms(self._function)
        short = {p: abridged(v.real) + I * abridged(v.imag) for p, v in terms.items()}
        value = linear_map(with_terms(self._function, short))
        if isinstance(value, Scalar) and not stand_ins:
            return self._atoms.expressions([value])[0]
        value = self._atoms.in_sympy(value if isinstance(value, sympy.Expr) else value.to_sympy())
        meanings = self._atoms.expressions(list(stand_ins))
        return value.xreplace(
            dict(zip(map(real_symbol, stand_ins.values()), meanings, strict=True))
        )

    def operator(self) -> ClosedFormOperator:
        """Return the evolved operator, from which `matrix()` gives the exact matrix.

        Returns
        -------
        ClosedFormOperator

        Examples
        --------
        >>> import sympy
        >>> H, rho = (oracle.wigner(oracle.SpinSystem("1/2").operator(x)) for x in ("w Iz", "I+"))
        >>> oracle.evolve(H, rho, sympy.Symbol("t")).operator().matrix()[0, 1]
        -I*sin(t*w) + cos(t*w)
        """
        return ClosedFormOperator(self._function.operator(), self._atoms, self.text)

    def _signal(self, observable: Operator | WignerFunction) -> Scalar:
        dual = observable_function(self._function, observable).conjugate()
        state = sum_terms(self._function)
        overlaps = (
            v.conjugate() * state[p] * norm_of(p) ** 2
            for p, v in sum_terms(dual).items()
            if p in state
        )
        return total(overlaps) * (4 * PI) ** len(self.system)

    def expectation(self, observable: Operator | WignerFunction) -> sympy.Expr:
        """Return tr(A rho(t)).

        Parameters
        ----------
        observable : Operator or WignerFunction
            A, which need not be Hermitian: I+ gives the signal of an NMR receiver.

        Returns
        -------
        sympy.Expr

        Raises
        ------
        InputError
            If the observable belongs to another spin system.

        Examples
        --------
        >>> import sympy
        >>> H, rho = (oracle.wigner(oracle.SpinSystem("1/2").operator(x)) for x in ("w Iz", "Ix"))
        >>> oracle.evolve(H, rho, sympy.Symbol("t")).expectation(rho)
        cos(t*w)/2
        """
        return self._atoms.expressions([self._signal(observable)])[0]

    def spectrum(
        self, observable: Operator | WignerFunction
    ) -> list[tuple[sympy.Expr, sympy.Expr]]:
        """Return the lines of a signal: tr(A rho(t)) is the sum of intensity x exp(i omega t).

        Parameters
        ----------
        observable : Operator or WignerFunction
            A.

        Returns
        -------
        list of (omega, intensity)
            SymPy expressions, in the order that omega has when every symbol is 1.

        Raises
        ------
        InputError
            Unless the last duration is a symbol, t, that is used for nothing but durations.

        Examples
        --------
        >>> import sympy
        >>> H, rho = (oracle.wigner(oracle.SpinSystem("1/2").operator(x)) for x in ("w Iz", "Ix"))
        >>> oracle.evolve(H, rho, sympy.Symbol("t")).spectrum(rho)
        [(-w, 1/4), (w, 1/4)]
        """
        time = str(self._last_time)
        if self._last_time is None or self._last_time.symbols != {time}:
            raise InputError(f"a spectrum needs a symbol as the last duration, not {time}")
        lines = self._atoms.lines(self._signal(observable), time)
        if any(time in part.symbols for line in lines.items() for part in line):
            raise InputError(f"the signal is no sum of lines: {time} is not a time alone")
        frequencies = (self._atoms.in_sympy(omega.to_sympy()) for omega in lines)
        shown = zip(frequencies, self._atoms.expressions(list(lines.values())), strict=True)
        return sorted((line for line in shown if line[1] != 0), key=lambda line: _order(line[0]))

    def _written(self, form: str, latex: bool) -> str:
        terms = labelled(self._function, form, latex, self._is_hermitian or None)
        if form not in self._writers:  # A notebook asks for both text and LaTeX.
            self._writers[form] = self._atoms.writer([value for value, _ in terms])
        formulas = [(self._writers[form].short(value), label) for value, label in terms]
        return combination([term for term in formulas if term[0].number], latex, self._symbols)

    def text(self, form: str = "operators") -> str:
        """Write it as text. A square root that stands more than once is named on a second line.

        Parameters
        ----------
        form : {"operators", "harmonics", "angles"}
            As product operators, as spherical harmonics, or in the angles of each sphere.

        Returns
        -------
        str

        Raises
        ------
        InputError
            For any other form.

        Examples
        --------
        >>> import sympy
        >>> H, rho = (oracle.wigner(oracle.SpinSystem(1).operator(x)) for x in ("q Iz^2", "Ix"))
        >>> oracle.evolve(H, rho, sympy.Symbol("t")).text()
        'cos(q t) I1x + sin(q t) (I1y I1z + I1z I1y)'
        """
        return self._written(form, latex=False)

    def latex(self, form: str = "operators") -> str:
        r"""Write the same formula as `text` does, in LaTeX.

        Parameters
        ----------
        form : {"operators", "harmonics", "angles"}

        Returns
        -------
        str
            Without dollar signs.

        Examples
        --------
        >>> import sympy
        >>> H, rho = (oracle.wigner(oracle.SpinSystem("1/2").operator(x)) for x in ("w Iz", "I+"))
        >>> print(oracle.evolve(H, rho, sympy.Symbol("t")).latex())
        \exp{\left(-i w t \right)}\,I_{1+}
        """
        return self._written(form, latex=True)

    def __getstate__(self) -> dict[str, Any]:
        return self.__dict__ | {"_writers": {}}  # FLINT's polynomials cannot be pickled

    def __repr__(self) -> str:
        return self.text()

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"


def _order(frequency: sympy.Expr) -> float:
    """Rising, where every symbol is 1."""
    return complex(frequency.subs(dict.fromkeys(frequency.free_symbols, 1))).real


def _times(steps: Sequence[Step]) -> frozenset[str]:
    """The symbols of the durations, but for couplings, as J is in 1/(4 J)."""
    units = (unit for _, time in steps if time.scalar for unit in terms_of(time.scalar))
    return frozenset(name for unit in units for name, power in unit[2] if power > 0)
