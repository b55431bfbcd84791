"""Factors such as (-1)^(j1-j2+m)*sqrt(2*j+1): evaluated from their text, never executed."""

import ast
import operator
import re
from collections.abc import Callable
from typing import Any

import gmpy2
from gmpy2 import mpc

from oracle.conformance.case import dimension
from oracle.conformance.functions import Arguments, Function
from oracle.errors import InputError
from oracle.files.text import quoted

_LONGEST = 200


def _power(base: Any, exponent: Any) -> Any:
    if not abs(exponent) <= 10**6:
        raise OverflowError
    if base == -1 and exponent.imag == 0 and (2 * exponent.real).is_integer():
        return mpc((1, 1j, -1, -1j)[int(2 * exponent.real) % 4])
    return base**exponent


_OPERATIONS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: _power,
}
_FUNCTIONS: dict[str, Callable[[Any], Any]] = {"sqrt": gmpy2.sqrt, "abs": lambda x: mpc(abs(x))}


def variable_names(function: Function) -> list[str]:
    """Each j and m or, for a spin system, the number of spins N and the dimension D."""
    if function.takes_spins:
        return ["N", "D"]
    return [function.parameters[index] for index in function.momenta]


def _variables(function: Function, arguments: Arguments) -> dict[str, Any]:
    if function.takes_spins:
        values: list[float] = [len(arguments[0]), dimension(arguments[0])]
    else:
        values = [arguments[index] / 2 for index in function.momenta]
    named = dict(zip(variable_names(function), values, strict=True))
    return named | {"pi": gmpy2.const_pi(), "i": 1j}


def _value(node: ast.expr, variables: dict[str, Any]) -> Any:
    match node:
        case ast.Constant(value=int() | float() as number):
            return mpc(repr(number + 0))
        case ast.Name(id=name):
            return mpc(variables[name])
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return 0 - _value(operand, variables)
        case ast.BinOp(left=left, op=sign, right=right):
            return _OPERATIONS[type(sign)](_value(left, variables), _value(right, variables))
        case ast.Call(func=ast.Name(id=name), args=[argument], keywords=[]):
            return _FUNCTIONS[name](_value(argument, variables))
    raise KeyError


def read_factor(text: str, function: Function) -> Callable[[Arguments], Any]:
    """The factor as a function of the arguments. It refuses to be 0 or infinite."""
    names = variable_names(function)
    refusal = InputError(
        f"cannot read the factor {quoted(text)} for {function.name}: it may hold numbers, "
        f"+ - * / ^, sqrt, abs, pi, i and {', '.join(names)}, in {_LONGEST} characters"
    )
    if len(text) > _LONGEST:
        raise refusal
    try:
        spelled = re.sub(r"(?<![\w.])([0-9]+)(?=[a-df-zA-DF-Z(])", r"\1*", text.strip())
        tree = ast.parse(spelled.replace("^", "**"), mode="eval").body
        _value(tree, dict.fromkeys([*names, "pi", "i"], 1))
    except (SyntaxError, KeyError, ValueError, ArithmeticError):
        raise refusal from None

    def factor(arguments: Arguments) -> Any:
        try:
            value = _value(tree, _variables(function, arguments))
        except ArithmeticError:
            value = mpc(0)
        if value == 0 or not gmpy2.is_finite(value):
            raise InputError(f"the factor {quoted(text)} is 0 or infinite for some arguments")
        return value

    return factor
