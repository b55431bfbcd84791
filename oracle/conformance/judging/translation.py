"""Ways in which an implementation may differ from us on purpose.

Each is stated once, and serves both to undo a declared convention and to test a diagnosis.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from oracle.conformance.calls import layouts as arrays
from oracle.conformance.calls.answer import Answer
from oracle.conformance.calls.case import Case, dimension, frozen, nested
from oracle.conformance.calls.values import Values, as_values
from oracle.conformance.functions import FUNCTIONS, Arguments, Function, function_named
from oracle.conformance.judging.factors import read_factor
from oracle.errors import InputError
from oracle.files.text import quoted

Rewrite = Callable[[Arguments], Arguments]
Distortion = Callable[[Arguments, Any], Any]


def _same_arguments(arguments: Arguments) -> Arguments:
    return arguments


def _same_value(_arguments: Arguments, value: Any) -> Any:
    return value


@dataclass(frozen=True)
class Convention:
    """`send` writes our arguments their way, and `distort` our value.

    `read` and `restore` are the inverses, where these are not their own. `meaning` follows the
    word "that". `read` raises ValueError for arguments that mean nothing.
    """

    name: str
    meaning: str
    send: Rewrite = _same_arguments
    distort: Distortion = _same_value
    read: Rewrite | None = None
    restore: Distortion | None = None


HERMITIAN_ONLY = Convention("hermitian-only", "it is meant for Hermitian matrices only")


def _on(function: Function, kinds: str, change: Callable[[Any, Arguments], Any]) -> Rewrite:
    positions = function.positions(*kinds.split())
    return lambda arguments: tuple(
        change(value, arguments) if index in positions else value
        for index, value in enumerate(arguments)
    )


def _of_layout(function: Function, kind: str, name: str, meaning: str, change: Any) -> Convention:
    """One that changes every array of a kind, going in or coming out."""
    send = _on(function, kind, lambda array, _: frozen(change(np.array(array))))
    distort = (lambda _, value: change(value)) if function.result == kind else _same_value
    return Convention(name, meaning, send, distort)


def _of_angles(function: Function, name: str, meaning: str, change: Any) -> Convention:
    send = _on(function, "angles", lambda angles, _: tuple(change(*pair) for pair in angles))
    return Convention(name, meaning, send)


def _of_sign(name: str, meaning: str, twice_exponent: Callable[..., int]) -> Convention:
    return Convention(name, meaning, distort=lambda a, v: -v if twice_exponent(*a) % 4 else v)


def _conjugate(_arguments: Arguments, value: Any) -> Any:
    return np.conjugate(value)


def _spin_order(function: Function) -> Convention:
    def rewrite(step: int) -> Rewrite:
        return _on(
            function, "matrix", lambda m, a: frozen(arrays.with_spins_reversed(m, a[0][::step]))
        )

    def distortion(step: int) -> Distortion:
        if function.result != "matrix":
            return _same_value
        return lambda arguments, value: arrays.with_spins_reversed(value, arguments[0][::step])

    meaning = "the spin order is reversed: spin 1 is the fastest index of a matrix"
    return Convention(
        "reversed-spin-order", meaning, rewrite(1), distortion(1), rewrite(-1), distortion(-1)
    )


_NO_PHASE = "no-condon-shortley", "the Condon-Shortley phase (-1)^m is missing"
_CONJUGATED = "conjugated", "the value is complex conjugated"
_SWAPPED_ANGLES = "swapped-angles", "the angles theta and phi are swapped"
_MIRRORED_THETA = "mirrored-theta", "the angle theta is mirrored to pi - theta"
_MIRRORED_PHI = "mirrored-phi", "the angle phi is mirrored to -phi"
_SHIFTED_PHI = "shifted-phi", "the angle phi is shifted by pi"


def _for_coefficients(function: Function) -> Iterator[Convention]:
    if function.name == "gaunt":
        sign = _of_sign("conjugated-first", "the first harmonic is conjugated", lambda *a: a[3])
        yield replace(sign, send=lambda a: (*a[:3], -a[3], *a[4:]))
    if function.name == "wigner_d":
        yield Convention(
            "transposed", "d is transposed: m1 and m2 swap", lambda a: (a[0], a[2], a[1], a[3])
        )
        yield Convention(
            "reversed-angle",
            "the sign of the angle is reversed, as in exp(+i beta Jy)",
            lambda a: (*a[:3], -a[3]),
        )
    if function.name == "spherical_harmonic":
        yield _of_sign(*_NO_PHASE, lambda _l, m, *_: m)
        for side, sign_of_m in (("positive", 1), ("negative", -1)):
            yield _of_sign(
                f"{_NO_PHASE[0]}-{side}-m",
                f"the Condon-Shortley phase (-1)^m is wrong for {side} m only",
                lambda _l, m, *_, sign=sign_of_m: max(sign * m, 0),
            )
        yield Convention(*_CONJUGATED, distort=_conjugate)
        yield Convention(*_SWAPPED_ANGLES, lambda a: (*a[:2], a[3], a[2]))
        # As changes of the value these are exact, which pi - theta in doubles is not.
        yield _of_sign(*_MIRRORED_THETA, lambda l, m, *_: l + m)
        yield Convention(*_MIRRORED_PHI, distort=_conjugate)
        yield _of_sign(*_SHIFTED_PHI, lambda _l, m, *_: m)


def _for_points(function: Function) -> Iterator[Convention]:
    yield _of_angles(function, *_SWAPPED_ANGLES, lambda theta, phi: (phi, theta))
    yield _of_angles(function, *_MIRRORED_THETA, lambda theta, phi: (math.pi - theta, phi))
    yield _of_angles(function, *_MIRRORED_PHI, lambda theta, phi: (theta, math.tau - phi))
    yield _of_angles(function, *_SHIFTED_PHI, lambda t, phi: (t, (phi + math.pi) % math.tau))
    yield Convention(
        "reversed-angle-order",
        "the pairs of angles are taken in reversed spin order",
        _on(function, "angles", lambda angles, _: angles[::-1]),
    )


def _for_operators(function: Function) -> Iterator[Convention]:
    layouts = {*function.kinds, function.result}
    if function.name == "tensor_operator":
        yield _of_sign(*_NO_PHASE, lambda _spin, _j, m: m)
    if function.name in ("star_product", "moyal_rhs"):
        meaning = "the factors of the star product are swapped"
        if function.name == "star_product":
            yield Convention("swapped-factors", meaning, lambda a: (a[0], a[2], a[1]))
        else:
            yield Convention("reversed-time", "time is reversed", distort=lambda _, v: -v)
            yield Convention("swapped-factors", meaning, distort=lambda _, v: -v)
    if function.name == "evolve":
        yield Convention("reversed-time", "time is reversed", lambda a: (*a[:3], -a[3]))
    if function.name != "tensor_operator":
        yield Convention(*_CONJUGATED, distort=_conjugate)
    if function.result == "matrix":
        yield Convention("transposed", "the result is transposed", distort=lambda _, v: v.T)
    elif "matrix" in layouts:
        yield _of_layout(function, "matrix", "transposed", "the matrix is transposed", np.transpose)
    if "matrix" in layouts:
        meaning = "the basis is reversed: m runs from -J up to J"
        yield _of_layout(function, "matrix", "reversed-basis", meaning, np.flip)
    if "matrix" in function.kinds:
        yield _spin_order(function)
    if "coefficients" in layouts:
        for name, meaning, change in (
            (*_NO_PHASE, arrays.with_m_phase),
            ("reversed-m", "m is reversed: Y_jm is at index j*j + j - m", arrays.with_m_reversed),
            ("reversed-axes", "the axes of coefficients are in reversed spin order", np.transpose),
        ):
            yield _of_layout(function, "coefficients", name, meaning, change)
    if "angles" in function.kinds:
        yield from _for_points(function)


def _halved(twice: int) -> int:
    if twice % 2:
        raise InputError("a doubled j or m is a whole number")
    return twice // 2


def doubled_arguments(function: Function) -> Convention:
    def rewrite(change: Callable[[int], int]) -> Rewrite:
        return _on(function, "j m spins", lambda value, _: nested(change, value, tuple))

    meaning = "it takes doubled arguments, 2j and 2m"
    return Convention("doubled", meaning, rewrite(lambda twice: 2 * twice), read=rewrite(_halved))


def named_conventions(function: Function) -> list[Convention]:
    """Those that take no value, but for `doubled` and `hermitian-only`."""
    is_operator = function.takes_spins or function.result == "matrix"
    return list((_for_operators if is_operator else _for_coefficients)(function))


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


def variable_names(function: Function) -> list[str]:
    if function.takes_spins:
        return ["N", "D"]
    return [function.parameters[index] for index in function.momenta]


def _variables(function: Function, arguments: Arguments) -> dict[str, float]:
    if function.takes_spins:
        return {"N": len(arguments[0]), "D": dimension(arguments[0])}
    return {function.parameters[index]: arguments[index] / 2 for index in function.momenta}


def with_factor(function: Function, text: str, what: str = "factor") -> Convention:
    factor = read_factor(text, function.name, variable_names(function))

    def scaling(power: int) -> Distortion:
        def scaled(arguments: Arguments, value: Any) -> Any:
            is_valid = function.obeys_selection_rules(arguments)
            return value * factor(_variables(function, arguments)) ** power if is_valid else value

        return scaled

    meaning = f"the value carries the {what} {text}"
    return Convention(f"factor={text}", meaning, distort=scaling(1), restore=scaling(-1))


@dataclass(frozen=True)
class Translation:
    """Several conventions of one function, applied in turn."""

    conventions: tuple[Convention, ...] = ()

    def covers(self, case: Case) -> bool:
        hermitian_only = HERMITIAN_ONLY in self.conventions
        return not hermitian_only or arrays.is_hermitian(case.argument("matrix"))

    def send(self, arguments: Arguments) -> Arguments:
        for convention in self.conventions:
            arguments = convention.send(arguments)
        return arguments

    def reordered(self, items: tuple[str, ...]) -> Arguments:
        """One item for each argument, in the order in which they are sent."""
        orders = [each for each in self.conventions if each.name.startswith("order=")]
        return Translation(tuple(orders)).send(items)

    def read(self, arguments: Arguments) -> Arguments:
        for convention in reversed(self.conventions):
            arguments = (convention.read or convention.send)(arguments)
        return arguments

    def distort(self, arguments: Arguments, value: Values) -> Values:
        for convention in self.conventions:
            value = as_values(convention.distort(arguments, value))
        return value

    def restore(self, arguments: Arguments, answer: Answer) -> Answer:
        if (value := answer.value) is None or not self.conventions:
            return answer
        try:
            for convention in reversed(self.conventions):
                value = as_values((convention.restore or convention.distort)(arguments, value))
        except InputError:
            raise
        except (ValueError, IndexError, TypeError):
            return Answer("malformed", text=f"its shape, {value.shape}, is wrong")
        return replace(answer, value=value)


def _choices(function: Function) -> dict[str, Convention]:
    extra = [doubled_arguments(function), *[HERMITIAN_ONLY] * ("angles" in function.kinds)]
    return {convention.name: convention for convention in named_conventions(function) + extra}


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
    # Doubling and reordering come last, as the others expect our own arguments.
    last = {"doubled": 1, "order": 2}
    for name, conventions in found.items():
        unique = {convention.name: convention for convention in conventions}.values()
        found[name] = sorted(unique, key=lambda c: (last.get(c.name.partition("=")[0], 0), c.name))
        if sum(convention.name.startswith("order=") for convention in found[name]) > 1:
            raise InputError(f"two orders of arguments are declared for {name}")
    return {name: Translation(tuple(conventions)) for name, conventions in found.items()}
