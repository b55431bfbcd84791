"""The quick true values of a search against the engine's exact ones, and bulk against single."""

import math
from random import Random

import numpy as np
import pytest

import oracle
from oracle.conformance.calls.answer import Answer
from oracle.conformance.calls.case import Case
from oracle.conformance.calls.function import Function
from oracle.conformance.calls.space import Tier
from oracle.conformance.calls.values import wide_arithmetic, widened
from oracle.conformance.functions import FUNCTIONS
from oracle.conformance.judging.measure import FAULTS, expected, measure
from oracle.conformance.judging.screen import screen
from oracle.conformance.judging.tolerance import Tolerance
from oracle.conformance.references.large_states import LargeState
from oracle.conformance.transport.notation import read_call


def small_calls(function, count):
    rng, calls = Random(function.name), []
    sizes = range(function.smallest_size, 4 if function.takes_arrays else 9, function.size_step)
    tiers = [Tier(sizes), *(t for t in function.tiers(2) if t.dimensions and t.dimensions[-1] < 10)]
    while len(calls) < count:
        call = function.draw(rng, tiers[len(calls) % len(tiers)])
        is_named = any(isinstance(each, LargeState) for each in call)
        calls += [call] * (not is_named and math.prod(function.shape(call)) < 100)
    return calls


@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
@wide_arithmetic()
def test_quick_values_hold_the_exact_ones(function):
    calls = small_calls(function, 60 if function.gives_number and not function.takes_arrays else 4)
    exact = np.concatenate([Function.wide(function, call).ravel() for call in calls])
    high, low, doubt = function.doubles(calls)
    size = np.abs(high).max()
    assert size > 0 and doubt.max() < 1e-22 * max(size, 1)
    assert (abs(widened(high) + widened(low) - exact) <= doubt + 1e-48 * size).all()
    wide = np.concatenate([function.wide(call).ravel() for call in calls])
    assert abs(wide - exact).max() < (1e-22 if function.entry else 1e-45) * size


@pytest.mark.parametrize(
    "name", ["wigner_d", "wigner_D", "spherical_harmonic", "associated_legendre"]
)
@wide_arithmetic()
def test_members_of_families_are_the_single_values(name):
    function, rng = FUNCTIONS[name], Random(0)
    for _ in range(8):
        calls = function.draw_family(rng, Tier(range(120, 201, 2)))
        together = function.doubles(calls).high
        assert together.tolist() == [function.doubles([call]).high[0] for call in calls]


@pytest.mark.parametrize(
    ("name", "transform"), [("wigner", oracle.wigner), ("husimi", oracle.husimi)]
)
@pytest.mark.parametrize("state", ["identity(0.3)", "dicke(1/2,0.0,0.0)", "dicke(-3/2,0.7,-2.5)"])
def test_a_named_state_has_the_function_of_its_matrix(name, transform, state):
    case = read_call(f"{name}_function([5/2],{state},[[2.25,0.4]])")
    operator = oracle.SpinSystem("5/2").from_matrix(case.arguments[1].numbers)
    [quick] = case.function.doubles([case.arguments]).high
    assert abs(quick - complex(transform(operator)(2.25, 0.4))) < 1e-15 < abs(quick) * 1e-6
    assert read_call(case.call) == case


TOLERANCES = [Tolerance(), Tolerance(atol=0, input_ulps=0), Tolerance(max_ulp=0.5), Tolerance(0, 0)]


@pytest.mark.parametrize("tolerance", TOLERANCES, ids=str)
@pytest.mark.parametrize(
    "name", ["wigner_3j", "spherical_harmonic", "associated_legendre", "evolve", "wigner_d_matrix"]
)
@wide_arithmetic()
def test_judging_in_bulk_gives_the_verdicts_of_wide_arithmetic(name, tolerance):
    function, rng = FUNCTIONS[name], Random(1)
    calls = small_calls(function, 120 if function.gives_number else 12)
    spoils = [1, 1, -1, 0, 1 + 2e-16, 1 + 0.99e-10, 1 + 1.01e-10, 1 + 1e-7, math.nan, 1e300]
    answers = []
    for call in calls:
        value = function.doubles([call]).high.reshape(function.shape(call))
        with np.errstate(all="ignore"):
            value = value * rng.choice(spoils) + rng.choice([0, 0, 0, 1e-14, 3e-14])
        answers.append(Answer("value", doubles=value if np.ndim(value) else value.item()))
    bulk = screen(function, calls, answers, [True] * len(calls), tolerance)
    cases = [Case(function, call) for call in calls]
    single = [measure(c, a, expected(c), tolerance) for c, a in zip(cases, answers, strict=True)]
    assert bulk.failed.tolist() == [each.failed for each in single]
    assert [FAULTS[code] for code in bulk.fault[bulk.failed]] == [
        m.fault for m in single if m.failed
    ]
    assert bulk.failed.any()
