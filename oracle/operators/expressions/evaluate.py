"""The value of an expression. Text is read by the grammar alone, never by eval or SymPy."""

from collections.abc import Callable
from typing import NamedTuple

from lark import Token

from oracle.errors import InputError, InputTypeError
from oracle.exact.scalar import ONE, Scalar, symbol
from oracle.files.text import quoted
from oracle.operators.expressions.arithmetic import Arithmetic, Value
from oracle.operators.expressions.names import (
    OPERATOR_FORMS,
    is_one_letter,
    looks_like_operator,
)
from oracle.operators.expressions.spelling import Source
from oracle.operators.expressions.states import State, amplitudes, spin_count
from oracle.operators.expressions.syntax import Node, parse
from oracle.operators.expressions.tokens import Lexeme, OperatorName, lexemes
from oracle.operators.operator import Operator
from oracle.operators.system import SpinSystem

_NOT_SCALARS = ("OPERATOR", "KET", "BRA")


def parse_operator(system: SpinSystem, text: str) -> Operator:
    """The operator that `text` spells. A number is a multiple of the identity, a ket its projector.

    >>> parse_operator(SpinSystem("1/2", "1/2"), "2I1zI2z")
    2*I1z*I2z
    """
    source, tokens = _read(text)
    if not any(token.kind in _NOT_SCALARS for token in tokens):
        for token in tokens:
            if token.kind == "SYMBOL" and looks_like_operator(token.meaning):
                cause = f"{quoted(token.meaning)} would be a symbol here; {OPERATOR_FORMS}"
                raise source.error(token.start, cause)
    evaluator = _Evaluator(source, system)
    result = evaluator.evaluate(parse(source, tokens))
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


def parse_scalar(text: str) -> Scalar:
    """The number that `text` spells, such as "1/(2*J)", "3pi/4" or "90°". It may hold symbols."""
    source, tokens = _read(text)
    for token in tokens:
        if token.kind in _NOT_SCALARS:
            raise source.error(token.start, "a number is needed here, not an operator or a state")
    value = _Evaluator(source, SpinSystem("1/2")).evaluate(parse(source, tokens)).value
    assert isinstance(value, Scalar)
    return value


def spins_mentioned(text: str) -> int:
    """The fewest spins on which `text` can make sense, and at least 1."""
    source, tokens = _read(text)
    count = 1
    for token in tokens:
        if token.kind == "OPERATOR":
            count = max(count, 1, *filter(None, token.meaning.spins))
        elif token.kind in _NOT_SCALARS:
            with source.pointing_at(token.start):
                count = max(count, spin_count(token.meaning))
    return count


def _read(text: str) -> tuple[Source, list[Lexeme]]:
    if not isinstance(text, str):
        raise InputTypeError(f"an expression must be text, not {type(text).__name__}")
    source = Source(text)
    tokens = list(lexemes(source))
    spellings: dict[str, str] = {}
    for token in tokens:
        if token.kind == "SYMBOL":
            name = token.meaning
            earlier = spellings.setdefault(_without_subscript_mark(name), name)
            if earlier != name:
                cause = f"{earlier} and {name} would be two symbols; spell them alike"
                raise source.error(token.start, cause)
    return source, tokens


def _without_subscript_mark(name: str) -> str:
    """J_12 and J12 are alike, but J_1_12 and J_11_2 are not."""
    stem, _, subscript = name.partition("_")
    return name if stem[-1].isdigit() else stem + subscript


class _Piece(NamedTuple):
    """A part of the expression with its value. `form` is its terminal or rule."""

    form: str
    start: int
    end: int
    value: Value


def _kind(value: Value) -> str:
    if isinstance(value, State):
        return "a bra" if value.is_bra else "a ket"
    return "an operator or number"


class _Evaluator:
    def __init__(self, source: Source, system: SpinSystem) -> None:
        self.source, self.system = source, system
        self.arithmetic = Arithmetic()
        self.operators: dict[OperatorName, Value] = {}
        self.rules: dict[str, Callable[[list[_Piece]], Value]] = {
            "sum": self.sum,
            "product": self.product,
            "negation": lambda parts: self.scale(-ONE, parts[1]),
            "power": self.power,
            "root": self.root,
            "fraction": self.fraction,
            "group": lambda parts: parts[1].value,
        }

    def evaluate(self, tree: Node) -> _Piece:
        """Children before parents and left before right, without recursion."""
        order, pending = [], [tree]
        while pending:
            order.append(node := pending.pop())
            if not isinstance(node, Token):
                pending += node.children
        done: list[_Piece] = []
        for node in reversed(order):
            if isinstance(node, Token):
                lexeme = node.value
                done.append(_Piece(lexeme.kind, lexeme.start, lexeme.end, self.atom(lexeme)))
            else:
                parts = done[-len(node.children) :]
                del done[-len(parts) :]
                value = self.rules[node.data](parts)
                done.append(_Piece(node.data, parts[0].start, parts[-1].end, value))
        return done[0]

    def atom(self, lexeme: Lexeme) -> Value:
        if lexeme.kind in ("NUMBER", "SYMBOL"):
            return symbol(lexeme.meaning) if lexeme.kind == "SYMBOL" else lexeme.meaning
        if lexeme.kind not in _NOT_SCALARS:
            return ONE  # signs and brackets have a position, but no value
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

    def scale(self, factor: Scalar, piece: _Piece) -> Value:
        with self.source.pointing_at(piece.start):
            return self.arithmetic.multiply(factor, piece.value)

    def sum(self, parts: list[_Piece]) -> Value:
        terms: list[Value] = []
        negative = False
        for part in parts:
            if part.form in ("PLUS", "MINUS"):
                negative = part.form == "MINUS"
                continue
            if terms and _kind(part.value) != _kind(terms[0]):
                raise self.source.error(
                    part.start,
                    f"cannot add {_kind(part.value)} to {_kind(terms[0])}; "
                    "write a projector in a sum as |ab><ab|",
                )
            terms.append(self.scale(-ONE, part) if negative else part.value)
        if any(isinstance(term, Operator) for term in terms):
            for part in parts:
                self.require_no_stray_symbol(part)
        with self.source.pointing_at(parts[0].start):
            return self.arithmetic.add(terms)

    def require_no_stray_symbol(self, term: _Piece) -> None:
        """Beside operators, a term such as `Omega Jx` would silently be a multiple of 1."""
        symbols = term.value.symbols if isinstance(term.value, Scalar) else ()
        if name := min(filter(looks_like_operator, symbols), default=None):
            cause = f"{quoted(name)} would be a symbol here; {OPERATOR_FORMS}"
            raise self.source.error(term.start, cause)

    def product(self, parts: list[_Piece]) -> Value:
        coefficient: Value = ONE
        others: list[_Piece] = []
        for index, part in enumerate(parts):
            if part.form in ("TIMES", "DIVIDE"):
                continue
            before = parts[index - 1] if index else None
            if before and before.form not in ("TIMES", "DIVIDE"):
                self.require_plain_product(before, part, parts[index - 2].form == "DIVIDE")
            with self.source.pointing_at(part.start):
                value = part.value
                if before and before.form == "DIVIDE":
                    value = self.arithmetic.reciprocal(value)
                if not isinstance(value, Scalar):
                    others.append(part)
                elif coefficient is ONE:
                    coefficient = value
                else:
                    coefficient = self.arithmetic.multiply(coefficient, value)
        if not others:
            return coefficient
        product = self.ordered_product(others)
        with self.source.pointing_at(parts[0].start):
            return product if coefficient is ONE else self.arithmetic.multiply(coefficient, product)

    def require_plain_product(self, left: _Piece, right: _Piece, after_division: bool) -> None:
        """Refuse factors side by side where people read them in two ways."""
        text, is_scalar = self.source.text, isinstance(right.value, Scalar)
        if is_scalar and after_division:
            cause = "this may be above or below the division; write a/(b*c) or a/b*c"
            raise self.source.error(right.start, cause)
        if is_scalar and left.form == "root" and text[left.end - 1] not in ")]}":
            cause = "this may be inside or outside the root; write sqrt(a*b) or sqrt(a)*b"
            raise self.source.error(right.start, cause)
        if left.form == "SYMBOL" and left.end == right.start and text[right.start] in "([":
            assert isinstance(left.value, Scalar)
            [name] = left.value.symbols
            if is_scalar or not is_one_letter(name):
                cause = f"the only function here is sqrt; for a product, write {name}*(...)"
                raise self.source.error(left.start, cause)

    def ordered_product(self, factors: list[_Piece]) -> Value:
        """Operators in their order, where a ket with the bra after it counts as one."""
        if len(factors) == 1:
            return factors[0].value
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

    def power(self, parts: list[_Piece]) -> Value:
        with self.source.pointing_at(parts[1].start):
            return self.arithmetic.power(parts[0].value, parts[-1].value)

    def root(self, parts: list[_Piece]) -> Value:
        with self.source.pointing_at(parts[0].start):
            return self.arithmetic.root(parts[1].value)

    def fraction(self, parts: list[_Piece]) -> Value:
        _, top, bottom = parts
        with self.source.pointing_at(bottom.start):
            factor = self.arithmetic.reciprocal(bottom.value)
        return self.scale(factor, top)
