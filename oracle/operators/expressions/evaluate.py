"""The operator that an expression stands for."""

from collections.abc import Iterable

from oracle.errors import InputError
from oracle.exact.language.evaluate import NOT_SCALARS, Evaluator, read_tokens
from oracle.exact.language.evaluate import parse_scalar as parse_scalar
from oracle.exact.language.names import OPERATOR_FORMS, looks_like_operator
from oracle.exact.language.spelling import Source
from oracle.exact.language.syntax import Lexeme, Piece
from oracle.exact.language.tokens import OperatorName
from oracle.exact.language.typography import quoted
from oracle.exact.scalar import Scalar
from oracle.operators.expressions.arithmetic import OperatorArithmetic, Value
from oracle.operators.expressions.states import State, amplitudes, spin_count
from oracle.operators.operator import Operator
from oracle.operators.system import SpinSystem


def parse_operator(system: SpinSystem, text: str) -> Operator:
    """The operator that `text` spells. A number is a multiple of the identity, a ket its projector.

    >>> parse_operator(SpinSystem("1/2", "1/2"), "2I1zI2z")
    2*I1z*I2z
    """
    source, tokens = read_tokens(text)
    if not any(token.kind in NOT_SCALARS for token in tokens):
        for token in tokens:
            if token.kind == "SYMBOL":
                _require_no_stray_symbol([token.meaning], source, token.start)
    evaluator = _OperatorEvaluator(source, system)
    result = evaluator.evaluate(tokens)
    if isinstance(result.value, State):
        with source.pointing_at(result.start):
            kets = [token.meaning for token in tokens if token.kind == "KET"]
            if len(kets) == 1 and result.value.amplitudes != amplitudes(kets[0], system._sizes):
                raise InputError(
                    "a factor on one ket may scale the ket or its projector; "
                    "write a multiple of the projector as in 2*|ab><ab|"
                )
            return evaluator.projector(result.value)
    return result.value if isinstance(result.value, Operator) else system.identity() * result.value


def spins_mentioned(text: str) -> int:
    """The fewest spins on which `text` can make sense, and at least 1."""
    source, tokens = read_tokens(text)
    count = 1
    for token in tokens:
        if token.kind == "OPERATOR":
            count = max(count, 1, *filter(None, token.meaning.spins))
        elif token.kind in NOT_SCALARS:
            with source.pointing_at(token.start):
                count = max(count, spin_count(token.meaning))
    return count


def _require_no_stray_symbol(symbols: Iterable[str], source: Source, position: int) -> None:
    """In a term with no operator, `Omega Jx` would silently be a multiple of the identity."""
    if name := min(filter(looks_like_operator, symbols), default=None):
        raise source.error(position, f"{quoted(name)} would be a symbol here; {OPERATOR_FORMS}")


def _kind(value: Value) -> str:
    if isinstance(value, State):
        return "a bra" if value.is_bra else "a ket"
    return "an operator or number"


class _OperatorEvaluator(Evaluator[Operator | State]):
    arithmetic: OperatorArithmetic

    def __init__(self, source: Source, system: SpinSystem) -> None:
        super().__init__(source, OperatorArithmetic())
        self.system = system
        self.operators: dict[OperatorName, Value] = {}

    def atom(self, lexeme: Lexeme) -> Value:
        if lexeme.kind not in NOT_SCALARS:
            return super().atom(lexeme)
        with self.source.pointing_at(lexeme.start):
            if lexeme.kind != "OPERATOR":
                return State(amplitudes(lexeme.meaning, self.system._sizes), lexeme.kind == "BRA")
            if lexeme.meaning not in self.operators:
                self.operators[lexeme.meaning] = self.operator(lexeme.meaning)
            return self.operators[lexeme.meaning]

    def operator(self, name: OperatorName) -> Value:
        system = self.system
        if None in name.spins and len(system) > 1:
            raise InputError(f"say which of the {len(system)} spins is meant, as in I1x or T1(1,0)")
        spins = [spin or 1 for spin in name.spins]
        if name.kind == "identity":
            return system.identity()
        if name.kind == "tensor":
            return system.tensor_operator(spins[0], *name.rank_and_order)
        if name.kind == "dot":
            pairs = ([system.spin_operator(spin, axis) for spin in spins] for axis in "xyz")
            return self.arithmetic.add([self.arithmetic.multiply(*pair) for pair in pairs])
        return system.spin_operator(spins[0], name.kind)

    def projector(self, state: State) -> Operator:
        if state.is_bra:
            raise InputError("a bra needs a ket before it, as in |ab><ba|")
        if (norm_squared := state.norm_squared) != 1:
            raise InputError(
                f"a ket stands for its projector, so it must have norm 1, but its squared norm is "
                f"{quoted(str(norm_squared))}; divide a superposition by its norm, and write a "
                "mixture as in 1/2*|a><a| + 1/2*|b><b|"
            )
        return self.arithmetic.outer(self.system, state, state.adjoint())

    def require_addable(self, terms: list[Piece]) -> None:
        for term in terms:
            if _kind(term.value) != _kind(terms[0].value):
                raise self.source.error(
                    term.start,
                    f"cannot add {_kind(term.value)} to {_kind(terms[0].value)}; "
                    "write a projector in a sum as |ab><ab|",
                )
        if any(isinstance(term.value, Operator) for term in terms):
            for term in terms:
                if isinstance(term.value, Scalar):
                    _require_no_stray_symbol(term.value.symbols, self.source, term.start)

    def ordered_product(self, factors: list[Piece]) -> Value:
        """Operators in their order, where a ket with the bra after it counts as one."""
        if len(factors) == 1:
            only: Value = factors[0].value
            return only
        result: Value | None = None
        remaining = iter(factors)
        for factor in remaining:
            with self.source.pointing_at(factor.start):
                value = factor.value
                if isinstance(value, State):
                    bra = next(remaining, factor).value
                    if value.is_bra or not (isinstance(bra, State) and bra.is_bra):
                        raise InputError(
                            "in a product a ket needs its bra, as in I1x*|ab><ab|; "
                            "one ket names all the spins, as in |ab>"
                        )
                    value = self.arithmetic.outer(self.system, value, bra)
                result = value if result is None else self.arithmetic.multiply(result, value)
        assert result is not None
        return result
