"""Writing a sum of harmonics whose coefficients are balls."""

from collections import defaultdict
from decimal import Decimal
from functools import cache

from flint import acb

from oracle.errors import InputError
from oracle.exact.combinations import Factor, support
from oracle.exact.long_work import announced
from oracle.exact.printing import complex_text
from oracle.exact.scalar import ONE, Scalar, ball_of
from oracle.operators.internal import sizes_of
from oracle.operators.labels import labelled_tensors
from oracle.operators.system import SpinSystem
from oracle.phase_space.ball_transform import Enclosures
from oracle.phase_space.evolution.result_terms import customary
from oracle.phase_space.functions import SphereFunction
from oracle.phase_space.internal import function_labels
from oracle.phase_space.routes.expansions import identity_value, identity_value_of


def labelled_balls(
    system: SpinSystem, harmonics: Enclosures, form: str, latex: bool
) -> dict[str, acb]:
    """The coefficient of each label, in reading order. The labels change one spin at a time."""
    if form not in ("operators", "harmonics", "angles"):
        raise InputError(f"the form is 'operators', 'harmonics' or 'angles', not {form!r}")
    sizes = sizes_of(system)
    numbers: dict[str, int] = {}

    def spelled(factor: Factor) -> list[tuple[Scalar, str]]:
        if form != "operators":
            return function_labels(SphereFunction(system, {(factor,): ONE}), form, latex)
        return labelled_tensors(sizes, {(factor,): identity_value(sizes[factor[0]])}, latex, True)

    @cache
    def image(factor: Factor) -> list[tuple[tuple[Factor, ...], acb]]:
        """A label stands in a product as (site, its number, 0)."""
        return [
            (((factor[0], numbers.setdefault(label, len(numbers)), 0),) * bool(label), ball_of(v))
            for v, label in spelled(factor)
        ]

    for factor in sorted({factor for product in harmonics for factor in product}):
        image(factor)
    balls = harmonics
    for site in announced(support(dict.fromkeys(harmonics, ONE)), "spins written"):
        before, balls = balls, defaultdict(acb)
        for product, ball in before.items():
            at = next((k for k, factor in enumerate(product) if factor[0] == site), None)
            if at is None:
                balls[product] += ball
                continue
            for middle, weight in image(product[at]):
                balls[product[:at] + middle + product[at + 1 :]] += ball * weight

    labels, labelled = list(numbers), {}
    unit = ball_of(ONE / identity_value_of(sizes) if form == "operators" else ONE)
    for product in sorted(balls, key=lambda p: (len(p), [factor[0] for factor in p], p)):
        label = (" " if latex else "*").join(labels[number] for _, number, _ in product)
        divisor, label = customary(label) if form == "operators" else (1, label.replace("*", " "))
        labelled[label] = balls[product] * unit / divisor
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
