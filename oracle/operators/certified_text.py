"""Writing a sum of products whose coefficients are balls."""

import math
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import cache

from flint import acb

from oracle.exact.combinations import Factor, support
from oracle.exact.long_work import announced
from oracle.exact.printing import complex_text
from oracle.exact.scalar import ONE, Scalar, ball_of, sqrt
from oracle.operators.ball_tensors import Enclosures, mapped_site
from oracle.operators.labels import customary, labelled_tensors


def labelled_balls(
    balls: Enclosures, spelled: Callable[[Factor], list[tuple[Scalar, str]]], latex: bool
) -> dict[str, acb]:
    """The coefficient of each label, in reading order. The labels change one spin at a time."""
    numbers: dict[str, int] = {}

    @cache
    def image(factor: Factor) -> list[tuple[tuple[Factor, ...], acb]]:
        """A label stands in a product as (site, its number, 0)."""
        return [
            (((factor[0], numbers.setdefault(label, len(numbers)), 0),) * bool(label), ball_of(v))
            for v, label in spelled(factor)
        ]

    for factor in sorted({factor for product in balls for factor in product}):
        image(factor)
    for site in announced(support(dict.fromkeys(balls, ONE)), "spins written"):
        balls = mapped_site(balls, site, image)
    labels, joint = list(numbers), " " if latex else "*"
    return {
        joint.join(labels[number] for _, number, _ in product): balls[product]
        for product in sorted(balls, key=lambda p: (len(p), [factor[0] for factor in p], p))
    }


def labelled_operators(
    sizes: Sequence[int], tensors: Enclosures, constant: Scalar, latex: bool
) -> dict[str, acb]:
    """In product operators. `constant` is that of `tensors_from_entries`."""
    weights = [sqrt(size) * constant for size in sizes]

    def spelled(factor: Factor) -> list[tuple[Scalar, str]]:
        return labelled_tensors(sizes, {(factor,): weights[factor[0]]}, latex, True)

    unit, labelled = ball_of(ONE / math.prod(weights)), {}
    for bare, ball in labelled_balls(tensors, spelled, latex).items():
        divisor, label = customary(bare)
        labelled[label] = ball * unit / divisor
    return labelled


def written(balls: dict[str, acb], digits: int) -> str:
    terms = [
        f"({_certain_digits(ball, digits)}) {label}".rstrip()
        for label, ball in balls.items()
        if not ball.contains(0)
    ]
    return " + ".join(terms) or "0"


def _certain_digits(ball: acb, digits: int) -> str:
    real, imaginary = (
        Decimal(0 if part.contains(0) else part.str(digits, radius=False))
        for part in (ball.real, ball.imag)
    )
    return complex_text(real, imaginary)
