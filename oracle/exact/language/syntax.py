"""From tokens to a value, by the grammar. Nothing here recurses, whatever the input."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

OPERANDS = ("NUMBER", "SYMBOL", "OPERATOR", "KET", "BRA")


class Lexeme(NamedTuple):
    """A token. `kind` is a terminal of the grammar."""

    kind: str
    start: int
    end: int
    meaning: Any = None


class Piece(NamedTuple):
    """A part of the text with its value. `form` is its terminal or rule."""

    form: str
    start: int
    end: int
    value: Any


class Unexpected(Exception):
    """A token that the grammar does not allow. None stands for the end of the text."""

    def __init__(self, lexeme: Lexeme | None, expected: set[str]) -> None:
        self.lexeme, self.expected = lexeme, expected


@cache
def _parser() -> Any:
    # Lark is loaded late, so that a plain number does not wait for it.
    from importlib.resources import files

    from lark import Lark, Token
    from lark.lexer import Lexer

    class ReadyTokens(Lexer):
        """Hands Lark the tokens already cut. Each token's `value` is its Lexeme."""

        def __init__(self, _configuration: object) -> None:
            pass

        def lex(self, lexemes: Any) -> Iterator[Token]:  # type: ignore[override]
            for lexeme in lexemes:
                token = Token(lexeme.kind, "")
                token.value = lexeme
                yield token

    grammar = files(__package__).joinpath("grammar.lark").read_text("utf-8")
    return Lark(grammar, parser="lalr", lexer=ReadyTokens)


def _children_first(lexemes: Sequence[Lexeme]) -> Sequence[Any]:
    """The tokens and rules of the tree: children before parents, and left before right."""
    if len(lexemes) == 1 and lexemes[0].kind in OPERANDS:
        return lexemes
    from lark import Token, UnexpectedToken

    try:
        order, pending = [], [_parser().parse(lexemes)]
    except UnexpectedToken as error:
        lexeme = None if error.token.type == "$END" else error.token.value
        raise Unexpected(lexeme, error.expected) from None
    while pending:
        if isinstance(node := pending.pop(), Token):
            order.append(node.value)
        else:
            order.append(node)
            pending += node.children
    return order[::-1]


def evaluate(
    lexemes: Sequence[Lexeme],
    rules: Mapping[str, Callable[[list[Piece]], Any]],
    atom: Callable[[Lexeme], Any] = lambda lexeme: lexeme.meaning,
) -> Piece:
    """The value of the tokens: `atom` gives that of one, and `rules` that of each rule's parts."""
    done: list[Piece] = []
    for node in _children_first(lexemes):
        if isinstance(node, Lexeme):
            done.append(Piece(node.kind, node.start, node.end, atom(node)))
        else:
            parts = done[-len(node.children) :]
            del done[-len(parts) :]
            done.append(Piece(node.data, parts[0].start, parts[-1].end, rules[node.data](parts)))
    return done[0]


def follows_operand(lexemes: Sequence[Lexeme]) -> bool:
    """Whether the next token comes after a value, where a sign adds or subtracts."""
    return bool(lexemes) and lexemes[-1].kind in (*OPERANDS, "CLOSE")
