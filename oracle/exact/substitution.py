"""Values in place of symbols, where some of the values may be balls."""

import math
from collections import defaultdict
from collections.abc import Callable
from typing import Any

from oracle.errors import InputError
from oracle.exact.argument_types import SymbolValues
from oracle.exact.ball import Ball, as_number
from oracle.exact.combinations import Product, Terms, collect
from oracle.exact.reals import real_ball
from oracle.exact.scalar import Scalar, from_terms, substituted, terms_of


def with_any_values(terms: Terms, values: SymbolValues, made: Callable[[Terms], Any]) -> Any:
    """What is `made` of the terms; with balls, a sum of such things times powers of the balls."""
    numbers = {str(name): as_number(value, str(name)) for name, value in values.items()}
    exact = {name: value for name, value in numbers.items() if isinstance(value, Scalar)}
    terms = collect((product, substituted(value, exact)) for product, value in terms.items())
    balls = {
        name: real_ball(value, name) for name, value in numbers.items() if isinstance(value, Ball)
    }
    if not (balls and terms):
        return made(terms)
    parts: dict[Any, list[tuple[Product, Scalar]]] = defaultdict(list)
    for product, value in terms.items():
        if left := value.symbols - balls.keys():
            raise InputError(f"beside a ball every symbol needs a value, and {min(left)} has none")
        for (radicand, pi_power, powers), rational in terms_of(value).items():
            parts[powers].append((product, from_terms({(radicand, pi_power, ()): rational})))
    return sum(
        made(collect(part)) * math.prod(balls[name] ** power for name, power in powers)
        for powers, part in parts.items()
    )
