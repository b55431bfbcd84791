"""The conventions and domains that a user declares, and how calls and answers pass through them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from oracle.conformance.calls import layouts
from oracle.conformance.calls.answer import Answer
from oracle.conformance.calls.arguments import Arguments, nested
from oracle.conformance.calls.convention import Convention, Distortion, rewriting, same_value
from oracle.conformance.calls.function import Function
from oracle.conformance.calls.values import as_values
from oracle.conformance.functions import FUNCTIONS, function_named
from oracle.conformance.judging.factors import read_factor
from oracle.conformance.judging.tolerance import Tolerance
from oracle.errors import InputError
from oracle.files.text import quoted

HERMITIAN_ONLY = Convention("hermitian-only", "it is meant for Hermitian matrices only")
VALID_ONLY = Convention("valid-only", "it is meant for input that keeps the selection rules only")
ANY_POLAR = Convention("any-polar-angle", "it takes polar angles outside 0 to pi as we do")
SINGLE_PRECISION = Convention("single-precision", "it works in single precision")


def _halved(twice: int) -> int:
    if twice % 2:
        raise InputError("a doubled j or m is a whole number")
    return twice // 2


def doubled_arguments(function: Function) -> Convention:
    def rewrite(change: Callable[[int], int]) -> Any:
        positions = function.positions("j", "m", "spins")
        return rewriting(positions, lambda value, _: nested(change, value, tuple))

    meaning = "it takes doubled arguments, 2j and 2m"
    return Convention("doubled", meaning, rewrite(lambda twice: 2 * twice), read=rewrite(_halved))


def argument_order(function: Function, names: Sequence[str]) -> Convention:
    if sorted(names) != sorted(function.parameters):
        raise InputError(
            f"the order {quoted(','.join(names))} must name each argument of {function.name} "
            f"once: {','.join(function.parameters)}"
        )
    forward = [function.parameters.index(name) for name in names]
    backward = [names.index(name) for name in function.parameters]
    return Convention(
        f"order={','.join(names)}",
        f"its arguments are permuted into the order ({', '.join(names)})",
        lambda arguments: tuple(arguments[index] for index in forward),
        read=lambda arguments: tuple(arguments[index] for index in backward),
    )


def with_factor(function: Function, text: str, what: str = "factor") -> Convention:
    factor = read_factor(text, function.name, function.variable_names)

    def scaling(power: int) -> Distortion:
        def scaled(arguments: Arguments, value: Any) -> Any:
            is_valid = function.obeys_selection_rules(arguments)
            return value * factor(function.variables(arguments)) ** power if is_valid else value

        return scaled

    meaning = f"the value carries the {what} {text}"
    return Convention(f"factor={text}", meaning, distort=scaling(1), restore=scaling(-1))


@dataclass(frozen=True)
class Translation:
    """Several conventions of one function, applied in turn."""

    function: Function
    conventions: tuple[Convention, ...] = ()

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(convention.name for convention in self.conventions)

    @cached_property
    def _changing_values(self) -> list[Convention]:
        return [each for each in reversed(self.conventions) if each.distort is not same_value]

    def declined(self, arguments: Arguments) -> Answer | None:
        """The answer to a call outside the domain that was declared."""
        if VALID_ONLY.name in self.names and not self.function.obeys_selection_rules(arguments):
            return Answer("unsupported", text=f"declared {VALID_ONLY.name}")
        if HERMITIAN_ONLY.name in self.names and not is_hermitian(self.function, arguments):
            return Answer("unsupported", text=f"declared {HERMITIAN_ONLY.name}")
        return None

    def tolerance(self, asked: Tolerance) -> Tolerance:
        return asked.for_single_precision() if SINGLE_PRECISION.name in self.names else asked

    def send(self, arguments: Arguments) -> Arguments:
        for convention in self.conventions:
            arguments = convention.send(arguments)
        return arguments

    def reordered(self, items: tuple[str, ...]) -> Arguments:
        """One item for each argument, in the order in which they are sent."""
        orders = [each for each in self.conventions if each.name.startswith("order=")]
        return replace(self, conventions=tuple(orders)).send(items)

    def read(self, arguments: Arguments) -> Arguments:
        for convention in reversed(self.conventions):
            arguments = (convention.read or convention.send)(arguments)
        return arguments

    def restore(self, arguments: Arguments, answer: Answer) -> Answer:
        if not self._changing_values or (value := answer.value) is None:
            return answer
        try:
            for convention in self._changing_values:
                value = as_values((convention.restore or convention.distort)(arguments, value))
        except InputError:
            raise
        except (ValueError, IndexError, TypeError):
            return Answer("malformed", text=f"its shape, {value.shape}, is wrong")
        return answer.with_value(value)


def may_be_hermitian_only(function: Function) -> bool:
    return "matrix" in function.kinds


def is_hermitian(function: Function, arguments: Arguments) -> bool:
    return all(layouts.is_hermitian(arguments[k].numbers) for k in function.positions("matrix"))


def _choices(function: Function) -> dict[str, Convention]:
    choices = [*function.conventions(), doubled_arguments(function), VALID_ONLY, SINGLE_PRECISION]
    choices += [HERMITIAN_ONLY] * may_be_hermitian_only(function)
    choices += [ANY_POLAR] * bool(function.positions("polar", "polars", "points"))
    return {convention.name: convention for convention in choices}


def _read(function: Function, text: str) -> Convention:
    name, equals, value = (part.strip() for part in text.partition("="))
    if equals and name == "order":
        return argument_order(function, [word.strip() for word in value.split(",")])
    if equals and name == "factor":
        return with_factor(function, value)
    if text not in (choices := _choices(function)):
        raise InputError(
            f"{function.name} has no convention {quoted(text)}; "
            f"it has {', '.join(choices)}, order=NAMES and factor=FORMULA"
        )
    return choices[text]


def in_turn(function: Function, conventions: Iterable[Convention]) -> Translation:
    """Doubling and reordering come last, as the others expect our own arguments."""
    last = {"doubled": 1, "order": 2}
    unique = {convention.name: convention for convention in conventions}.values()
    ordered = sorted(unique, key=lambda c: (last.get(c.name.partition("=")[0], 0), c.name))
    if sum(convention.name.startswith("order=") for convention in ordered) > 1:
        raise InputError(f"two orders of arguments are declared for {function.name}")
    return Translation(function, tuple(ordered))


def declared(texts: Iterable[str], functions: Sequence[Function]) -> dict[str, Translation]:
    """Read `[FUNCTION:]NAME`s. Without a function, each holds for all those that it fits."""
    found: dict[str, list[Convention]] = {name: [] for name in FUNCTIONS}
    for text in dict.fromkeys(texts):
        scope, _, rest = text.rpartition(":")
        targets, refusals = [function_named(scope)] if scope else functions, []
        for function in targets:
            try:
                found[function.name].append(_read(function, rest.strip()))
            except InputError as refusal:
                refusals.append(refusal)
        if refusals and len(refusals) == len(targets):
            raise refusals[0]
    return {name: in_turn(FUNCTIONS[name], conventions) for name, conventions in found.items()}
