"""One call of one function."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from oracle.conformance.calls.arguments import Arguments, argument_text

if TYPE_CHECKING:
    from oracle.conformance.calls.function import Function


@dataclass(frozen=True)
class Case:
    """`flag` names the fault that it hunts, or the step of the search that drew it."""

    function: Function
    arguments: Arguments
    flag: str = field(default="given", compare=False)

    @property
    def size(self) -> int:
        return self.function.size(self.arguments)

    @property
    def is_valid(self) -> bool:
        return self.function.obeys_selection_rules(self.arguments)

    @cached_property
    def complexity(self) -> tuple[Any, ...]:
        """Orders cases from the simplest, with no ties."""
        return self.function.complexity(self)

    @property
    def texts(self) -> list[str]:
        return list(map(argument_text, self.arguments))

    @property
    def call(self) -> str:
        return f"{self.function.name}({','.join(self.texts)})"

    @cached_property
    def id(self) -> str:
        """Depends on the call alone: it is the call, or a digest of one that holds arrays."""
        if self.function.takes_arrays:
            return f"{self.function.name}#{hashlib.sha256(self.call.encode()).hexdigest()[:16]}"
        return self.call


def function_of(case_id: str) -> str:
    return case_id.partition("(")[0].partition("#")[0]
