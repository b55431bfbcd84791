"""Sound implementations in random conventions, under random tolerances: is each diagnosis true?"""

import re
import shlex
from random import Random

import numpy as np

from oracle.conformance.calls.values import as_values, wide_arithmetic, widened
from oracle.conformance.functions import FUNCTIONS
from oracle.conformance.judging.tolerance import Tolerance
from oracle.conformance.judging.translation import declared
from tests.detection.simulated import Simulated, true_value

TOLERANCES = [
    {},
    {},
    {"max_ulp": 1},
    {"max_ulp": 4},
    {"rtol": 1e-15},
    {"rtol": 1e-6},
    {"atol": 0.0},
]
_ROUNDINGS = {
    "doubles": lambda value, rng: value,
    "a few ulps": lambda value, rng: value * (1 + rng.uniform(-1e-15, 1e-15)),
    "a small residue": lambda value, rng: value + rng.uniform(-2e-16, 2e-16) * np.abs(value).max(),
    "single precision": lambda value, rng: np.complex64(value).astype(complex),
}


def _choices(function):
    names = [each.name for each in function.conventions()]
    names += ["doubled", "factor=-1", *(f"order={order}" for order in function.rival_orders[:1])]
    return names


def _implementation(function, conventions, rounding, rng):
    translation = declared(conventions, [function])[function.name]

    @wide_arithmetic()
    def code(sent):
        call = translation.read(sent)
        if function.objection(call):
            raise ValueError("no such value")
        value = widened(true_value(function, call))
        for convention in translation.conventions:
            value = as_values(convention.distort(call, value))
        value = np.asarray(_ROUNDINGS[rounding](value.astype(complex), rng))
        return value if value.ndim else complex(value)

    return code


def falsehood(seed):
    """What a diagnosis wrongly says, if anything; and whether there was one."""
    rng = Random(f"diagnosis {seed}")
    function = rng.choice(list(FUNCTIONS.values()))
    conventions = rng.sample(_choices(function), rng.choice((0, 1, 1, 2)))
    rounding, bounds = rng.choice(list(_ROUNDINGS)), rng.choice(TOLERANCES)
    is_large = function.takes_arrays or function.name == "wigner_9j"
    options = {"max_j": 1 if is_large else 3, "effort": 0, "cuts": ["basic"] if is_large else []}

    def entry(advised=(), used=conventions, **asked):
        code = _implementation(function, used, rounding, Random(seed))
        tolerance = Tolerance(**bounds | asked)
        return Simulated(function, code).entry(conventions=advised, tolerance=tolerance, **options)

    if not (said := entry().data["diagnosis"]):
        return None, False
    what = f"`{function.name}` in {rounding}, with {conventions}, under {bounds}: {said}"
    advised = [shlex.split(text)[0] for text in re.findall(r"--convention (\S+)", said)]
    asked = {name: float(bound) for name, bound in re.findall(r"--(rtol|atol) (\S+)", said)}
    is_a_convention = any("single-precision" not in text for text in advised)
    if "Likely cause" in said or (is_a_convention and not conventions):
        return f"No such cause. {what}", True
    if "single precision" in said and rounding != "single precision":
        return f"No such cause. {what}", True
    if not (advised or asked):
        return None, True
    after = entry(advised, **asked)
    is_foretold = said.startswith("All but") and _has_a_few(after)
    # What it warns of: without any convention, the same code fails this tolerance too.
    is_foretold |= "other faults may show" in said and entry(used=[]).outcome == "fail"
    if after.outcome != "pass" and not is_foretold:
        return f"The advice fails. {what}", True
    for left_out in advised if len(advised) > 1 else ():
        if entry([each for each in advised if each != left_out], **asked).outcome == "pass":
            return f"{left_out} is not needed. {what}", True
    return None, True


def _has_a_few(entry):
    return 0 < entry.data["failures"] <= max(0.06 * entry.cases, 3)
