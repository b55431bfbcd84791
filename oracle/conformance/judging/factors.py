"""Factors such as (-1)^(j1-j2+m)*sqrt(2*j+1): evaluated from their text, never executed."""

import ast
import operator
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import gmpy2
from gmpy2 import mpc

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


def read_factor(
    text: str, owner: str, names: Sequence[str]
) -> Callable[[Mapping[str, float]], Any]:
    """The factor as a function of the variables `names`. It refuses to be 0 or infinite."""
    refusal = InputError(
        f"cannot read the factor {quoted(text)} for {owner}: it may hold numbers, "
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

    def factor(variables: Mapping[str, float]) -> Any:
        try:
            value = _value(tree, {**variables, "pi": gmpy2.const_pi(), "i": 1j})
        except ArithmeticError:
            value = mpc(0)
        if value == 0 or not gmpy2.is_finite(value):
            raise InputError(f"the factor {quoted(text)} is 0 or infinite for some arguments")
        return value

    return factor
