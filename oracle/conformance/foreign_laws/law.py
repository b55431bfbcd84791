"""What a law on another implementation is."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from inspect import signature
from typing import Any

from oracle.conformance.foreign_laws.operands import Kind
from oracle.conformance.foreign_laws.statement import Close
from oracle.conformance.foreign_laws.subject import Subject
from oracle.conformance.functions import FUNCTIONS
from oracle.laws.registry import all_laws

Body = Callable[..., Close | Iterable[Close]]

_LARGEST_WITH_MANY_INTEGRALS = 6


@dataclass(frozen=True)
class ForeignLaw:
    id: str
    title: str
    formula: str
    group: str
    body: Body
    of: tuple[str, ...]
    needs: str | None
    given: Callable[[Any], Sequence[Any]] | None
    every: Callable[[Any], Iterable[Sequence[Any]]] | None
    always: Callable[[Any], Iterable[Sequence[Any]]] | None
    max_j: int
    effort: int
    integrates: bool
    diagnose: Callable[[Any], str | None] | None

    @cached_property
    def _annotations(self) -> dict[str, Any]:
        return {name: each.annotation for name, each in signature(self.body).parameters.items()}

    @property
    def subject(self) -> type[Subject]:
        kind: type[Subject] = next(iter(self._annotations.values()))
        return kind

    @property
    def parameters(self) -> list[str]:
        return list(self._annotations)[1:]

    @property
    def kinds(self) -> list[Kind]:
        return [self._annotations[name].__metadata__[0] for name in self.parameters]

    def count(self, examples: int, dimension: int) -> int:
        """How many cases to draw. One generic case decides an identity that is linear."""
        if not self.integrates:
            return examples * self.effort
        return examples if dimension <= _LARGEST_WITH_MANY_INTEGRALS else math.ceil(examples / 3)

    def functions(self, offered: Sequence[str]) -> list[str]:
        """Those among the offered on which it can run."""
        return [name for name in self.of if name in offered and self.needs in (None, *offered)]

    def involves(self, function: str) -> list[str]:
        """The functions that it calls when it runs on this one."""
        return [function, self.needs] if self.needs else [function]

    def check(self, subject: Subject, arguments: Sequence[Any]) -> bool:
        """Raise a `Verdict` unless it holds for these; return whether it said more than 0 = 0."""
        stated = self.body(subject, *arguments)
        statements = [stated] if isinstance(stated, Close) else stated
        telling = [statement.check(subject.bench.rtol) for statement in statements]
        return any(telling) and not subject.is_constant


def law(
    title: str | None = None,
    formula: str | None = None,
    *,
    of: str | Sequence[str],
    needs: str | None = None,
    given: Callable[[Any], Sequence[Any]] | None = None,
    every: Callable[[Any], Iterable[Sequence[Any]]] | None = None,
    always: Callable[[Any], Iterable[Sequence[Any]]] | None = None,
    max_j: int = 12,
    effort: int | None = None,
    integrates: bool = False,
    diagnose: Callable[[Any], str | None] | None = None,
) -> Callable[[Body], ForeignLaw]:
    """Make a law of a function that takes a subject and returns, or yields, statements.

    It runs on each function in `of`, and each table of one, if what it `needs` is offered too.
    Without a title or formula it has that of the engine's law of the same name. Its other arguments
    are drawn on a spin system according to their annotations, or else by the strategies that
    `given` makes for a largest j. For a small j, `every` lists all cases instead, from the
    simplest. On a spin system, `always` lists cases that come before those drawn. `effort` times
    `--examples` cases are drawn each time; a law that `integrates` gets fewer. `diagnose` is asked
    for the cause of a refutation.
    """
    names = (of,) if isinstance(of, str) else tuple(of)
    tables = [n for n, each in FUNCTIONS.items() if each.entry and each.entry.name in names]

    def stated(body: Body) -> ForeignLaw:
        name = body.__name__
        return ForeignLaw(
            name,
            title or all_laws()[name].title,
            formula or all_laws()[name].formula,
            import_module(body.__module__).GROUP,
            body,
            (*names, *tables),
            needs,
            given,
            every,
            always,
            max_j,
            effort or (20 if given else 3),
            integrates,
            diagnose,
        )

    return stated
