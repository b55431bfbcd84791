"""The value of a sum of products of harmonics at a point of the spheres."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from flint import acb

from oracle.coupling.harmonics import spherical_harmonic
from oracle.errors import InputError
from oracle.exact.combinations import Terms
from oracle.exact.readings import Reading
from oracle.exact.reals import RealArgument, real_argument
from oracle.exact.scalar import Scalar, ball_of, total
from oracle.sphere import angles as angle_form


def read_angles(spheres: int, angles: Sequence[object]) -> list[RealArgument]:
    if len(angles) != 2 * spheres:
        raise InputError(
            f"{2 * spheres} angles are needed, theta and phi for each spin, not {len(angles)}"
        )
    return [
        real_argument(angle, f"{'phi' if index % 2 else 'theta'}{index // 2 + 1}")
        for index, angle in enumerate(angles)
    ]


def formula_at(terms: Terms, angles: Sequence[RealArgument]) -> Any:
    return angle_form.to_sympy(terms, [angle.to_sympy() for angle in angles])


def evaluate(
    terms: Terms,
    angles: Sequence[RealArgument],
    is_real: bool,
    is_nearly_real: Callable[[], bool] = bool,
) -> Any:
    """A Scalar where the harmonics are exact, a SymPy expression if symbols remain, else a Ball."""
    formula = partial(formula_at, terms, angles)
    if any(angle.is_symbolic for angle in angles):
        return formula()
    harmonics: dict[tuple[int, int, int], Any] = {
        (site, j, m): spherical_harmonic(j, m, *angles[2 * site : 2 * site + 2])
        for site, j, m in {factor for product in terms for factor in product}
    }
    if all(isinstance(value, Scalar) for value in harmonics.values()):
        return total(math.prod(map(harmonics.__getitem__, p), start=v) for p, v in terms.items())
    if any(value.symbols for value in terms.values()):
        return formula()

    def enclose() -> acb:
        balls = {factor: ball_of(value) for factor, value in harmonics.items()}
        result = sum(
            math.prod(map(balls.__getitem__, p), start=ball_of(v)) for p, v in terms.items()
        )
        return acb(result).real if is_real else result

    has_formula = not any(angle.is_float for angle in angles)
    return Reading(enclose, is_nearly_real, symbolic=formula if has_formula else None)
