"""Guessing a formula for the ratio of the answers to the true values. The caller verifies it."""

import cmath
import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from oracle.conformance.calls.case import Case
from oracle.conformance.calls.function import Function
from oracle.conformance.calls.values import Values

# Below this, a true value is too close to the absolute tolerance to give a ratio.
_SMALLEST = 1e-4


def ratio(value: Values | None, exact: Values) -> complex | None:
    """Answer over true value, at the largest entry."""
    if value is None or value.shape != exact.shape:
        return None
    pairs = zip(value.ravel().tolist(), exact.ravel().tolist(), strict=True)
    answered, true = max(pairs, key=lambda pair: abs(pair[1]))
    return None if abs(true) < _SMALLEST else complex(answered / true)


def _constant_text(value: float) -> str:
    """As sqrt(p/q x pi^n) where that is short, else in digits."""
    for power in (0, 1, -1, 2, -2, 3, -3, 4, -4):
        square = value * value / math.pi**power
        rational = Fraction(square).limit_denominator(1000)
        if 0 < rational.numerator < 10_000 and abs(square / rational - 1) < 1e-11:
            root = Fraction(math.isqrt(rational.numerator), math.isqrt(rational.denominator))
            if root * root == rational and power % 2 == 0:
                return _monomial(root, power // 2)
            return f"sqrt({_monomial(rational, power)})"
    return f"{value:.15g}"


def _monomial(rational: Fraction, power_of_pi: int) -> str:
    pi = "pi" if abs(power_of_pi) == 1 else f"pi^{abs(power_of_pi)}"
    text = str(rational) + (f"{'*' if power_of_pi > 0 else '/'}{pi}" if power_of_pi else "")
    return text.removeprefix("1*")


def _size_factors(function: Function, samples: Sequence[tuple[Case, complex]]) -> list[str]:
    """Fit constant x powers of dimensions, and for a spin system a constant to the power N."""
    first = samples[0][0]
    logarithms = np.log([list(function.dimensions(case.arguments).values()) for case, _ in samples])
    counts = [[1, function.variables(case.arguments).get("N", 0)] for case, _ in samples]
    linear = np.array(counts if np.ptp(counts, axis=0).any() else [[1]] * len(samples))
    sizes = np.log([abs(quotient) for _, quotient in samples])
    # Centred, a dimension that never varies gets the power 0.
    columns = np.hstack([logarithms - logarithms.mean(axis=0), linear])
    halves = np.rint(2 * np.linalg.lstsq(columns, sizes)[0][: logarithms.shape[1]])
    constants = np.linalg.lstsq(linear, sizes - logarithms @ halves / 2)[0]
    if max(map(abs, constants)) > 200:
        return []
    constant, *per_spin = (_constant_text(math.exp(logarithm)) for logarithm in constants)
    factors = [f"*{constant}"] * (constant != "1")
    for base in per_spin:
        factors += [f"*{base}^N" if base.startswith("sqrt") else f"*({base})^N"] * (base != "1")
    for name, half in zip(function.dimensions(first.arguments), map(int, halves), strict=True):
        power = {1: f"sqrt({name.strip('()')})", 2: name}.get(
            abs(half), f"{name}^{abs(half) / 2:g}"
        )
        factors += [f"{'*' if half > 0 else '/'}{power}"] * (half != 0)
    return factors


def _phase_factors(function: Function, samples: Sequence[tuple[Case, complex]]) -> list[str] | None:
    """Fit i^k (-1)^(a sum of j and m), with as few terms as will do."""
    names = [name for name in function.variable_names if name != "D"]
    values = (function.variables(case.arguments) for case, _ in samples)
    residues = [tuple(round(2 * each[name]) % 4 for name in names) for each in values]
    turns = [round(cmath.phase(quotient) * 2 / math.pi) % 4 for _, quotient in samples]
    # Each row holds a weight for every variable, and then k.
    rows: Any = np.indices((4,) * (len(names) + 1), np.int8).reshape(len(names) + 1, -1).T
    for residue, turn in dict.fromkeys(zip(residues, turns, strict=True)):
        rows = rows[rows @ np.array([*residue, 1], np.int8) % 4 == turn]
    if not len(rows):
        return None
    costs = np.array([0, 4, 6, 5])[rows].sum(axis=1)
    *weights, constant = min(rows[costs == costs.min()].tolist(), key=lambda row: row[::-1])
    terms = (("", "+", "+2*", "-")[w] + name for w, name in zip(weights, names, strict=True) if w)
    exponent = "".join(terms).removeprefix("+")
    phase = [f"*(-1)^{exponent}" if exponent in names else f"*(-1)^({exponent})"] * bool(exponent)
    return [("", "*i", "*-1", "*-i")[constant]] * bool(constant) + phase


def fitted_factor(
    function: Function, samples: Sequence[tuple[Case, complex]]
) -> tuple[str, str] | None:
    """From cases with their ratios: the formula, and what such a factor is called."""
    if not samples or not all(quotient and cmath.isfinite(quotient) for _, quotient in samples):
        return None
    if (phases := _phase_factors(function, samples)) is None:
        return None
    sizes = _size_factors(function, samples)
    if not phases + sizes:
        return None
    varies = any("+1" in factor or "D" in factor or "^N" in factor for factor in sizes)
    names = ["phase (sign) factor"] * bool(phases)
    names += [f"{'J-dependent' if varies else 'constant'} normalisation factor"] * bool(sizes)
    return f"1{''.join(phases + sizes)}".removeprefix("1*"), " and ".join(names)
