"""The value of an expression. Text is read by the grammar alone, never by eval or SymPy."""

from collections.abc import Callable
from typing import Generic, Never

from oracle.errors import InputTypeError
from oracle.exact.language.arithmetic import Arithmetic, Other
from oracle.exact.language.names import is_one_letter
from oracle.exact.language.spelling import Source
from oracle.exact.language.syntax import Lexeme, Piece, Unexpected, evaluate
from oracle.exact.language.tokens import lexemes
from oracle.exact.language.typography import quoted
from oracle.exact.scalar import ONE, Scalar, symbol

NOT_SCALARS = ("OPERATOR", "KET", "BRA")


def parse_scalar(text: str) -> Scalar:
    """The number that `text` spells, such as "1/(2*J)", "3pi/4" or "90°". It may hold symbols."""
    source, tokens = read_tokens(text)
    for token in tokens:
        if token.kind in NOT_SCALARS:
            raise source.error(token.start, "a number is needed here, not an operator or a state")
    value: Scalar = Evaluator(source, Arithmetic[Never]()).evaluate(tokens).value
    return value


def read_tokens(text: str) -> tuple[Source, list[Lexeme]]:
    """The text in its plain spelling, and its tokens."""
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


class Evaluator(Generic[Other]):
    """The meaning of each rule of the grammar. A subclass adds the values that are no scalars."""

    def __init__(self, source: Source, arithmetic: Arithmetic[Other]) -> None:
        self.source, self.arithmetic = source, arithmetic

    def evaluate(self, tokens: list[Lexeme]) -> Piece:
        if not tokens:
            raise self.source.error(0, "the expression is empty")
        rules: dict[str, Callable[[list[Piece]], Scalar | Other]] = {
            "sum": self.sum,
            "product": self.product,
            "negation": lambda parts: self.scale(-ONE, parts[1]),
            "power": self.power,
            "application": self.root,
            "fraction": self.fraction,
            "group": lambda parts: parts[1].value,
        }
        try:
            return evaluate(tokens, rules, self.atom)
        except Unexpected as error:
            lexeme = error.lexeme or tokens[-1]
            shown = quoted(self.source.text[lexeme.start : lexeme.end])
            wanted = "a bracket" if error.expected == {"OPEN"} else "a number, name or bracket"
            cause = (
                f"expected {wanted}, not {shown}"
                if error.lexeme
                else f"{wanted} must follow {shown}"
            )
            raise self.source.error(lexeme.start, cause) from None

    def atom(self, lexeme: Lexeme) -> Scalar | Other:
        if lexeme.kind == "SYMBOL":
            return symbol(lexeme.meaning)
        # Signs and brackets have a position, but no value.
        return lexeme.meaning if lexeme.kind == "NUMBER" else ONE

    def require_addable(self, terms: list[Piece]) -> None:
        """Refuse terms that make no sum together."""

    def ordered_product(self, factors: list[Piece]) -> Scalar | Other:
        """The product of the factors that are no scalars."""
        raise AssertionError("a scalar expression has no other factors")

    def scale(self, factor: Scalar, piece: Piece) -> Scalar | Other:
        with self.source.pointing_at(piece.start):
            return self.arithmetic.multiply(factor, piece.value)

    def sum(self, parts: list[Piece]) -> Scalar | Other:
        signs = ("PLUS", "MINUS")
        self.require_addable([part for part in parts if part.form not in signs])
        terms = [
            self.scale(-ONE, part) if index and parts[index - 1].form == "MINUS" else part.value
            for index, part in enumerate(parts)
            if part.form not in signs
        ]
        with self.source.pointing_at(parts[0].start):
            return self.arithmetic.add(terms)

    def product(self, parts: list[Piece]) -> Scalar | Other:
        coefficient: Scalar | Other = ONE
        others: list[Piece] = []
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

    def require_plain_product(self, left: Piece, right: Piece, after_division: bool) -> None:
        """Refuse factors side by side where people read them in two ways."""
        text, is_scalar = self.source.text, isinstance(right.value, Scalar)
        if is_scalar and after_division:
            cause = "this may be above or below the division; write a/(b*c) or a/b*c"
            raise self.source.error(right.start, cause)
        if is_scalar and left.form == "application" and text[left.end - 1] not in ")]}":
            cause = "this may be inside or outside the root; write sqrt(a*b) or sqrt(a)*b"
            raise self.source.error(right.start, cause)
        if left.form == "SYMBOL" and left.end == right.start and text[right.start] in "([":
            assert isinstance(left.value, Scalar)
            [name] = left.value.symbols
            if is_scalar or not is_one_letter(name):
                cause = f"the only function here is sqrt; for a product, write {name}*(...)"
                raise self.source.error(left.start, cause)

    def power(self, parts: list[Piece]) -> Scalar | Other:
        with self.source.pointing_at(parts[1].start):
            return self.arithmetic.power(parts[0].value, parts[-1].value)

    def root(self, parts: list[Piece]) -> Scalar | Other:
        with self.source.pointing_at(parts[0].start):
            return self.arithmetic.root(parts[1].value)

    def fraction(self, parts: list[Piece]) -> Scalar | Other:
        _, top, bottom = parts
        with self.source.pointing_at(bottom.start):
            factor = self.arithmetic.reciprocal(bottom.value)
        return self.scale(factor, top)
