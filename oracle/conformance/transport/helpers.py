"""Telling a function that an adapter offers from a helper that happens to bear its name.

An adapter may have been written before a name was ours. So beside a function of 1.0, one named in
1.1 is a helper if it cannot take our arguments, or if that function uses it and its simplest
answers are not ours. Beside a function of either release, one named later is a helper if such a
function uses it, or if its parameters are not called what ours are.
"""

import math
from collections.abc import Callable, Collection
from typing import Any

import numpy as np

from oracle.conformance.calls.answer import Answer
from oracle.conformance.calls.case import Case
from oracle.conformance.calls.function import Function
from oracle.conformance.functions import FUNCTIONS
from oracle.conformance.judging.measure import roughly_expected

# What was released never changes, so it is listed here and not derived.
_NAMES_OF_1_0 = (
    "clebsch_gordan",
    "wigner_3j",
    "wigner_6j",
    "wigner_9j",
    "racah_w",
    "gaunt",
    "wigner_d",
    "spherical_harmonic",
    "tensor_operator",
    "wigner_function",
    "husimi_function",
    "wigner_transform",
    "star_product",
    "moyal_rhs",
    "evolve",
)
RELEASED_NAMES = (
    *_NAMES_OF_1_0,
    "real_gaunt",
    "wigner_D",
    "real_spherical_harmonic",
    "associated_legendre",
    "coherent_state",
    "clebsch_gordan_every_j",
    "clebsch_gordan_every_m1",
    "wigner_3j_every_j3",
    "wigner_3j_every_m1",
    "wigner_6j_every_j3",
    "wigner_d_matrix",
    "wigner_D_matrix",
    "spherical_harmonic_table",
    "real_spherical_harmonic_table",
    "associated_legendre_table",
    "wigner_function_grid",
    "husimi_function_grid",
)
_DECLARED_SINCE_1_1 = ("call_shapes", "promised_j", "notes")
_SIMPLEST_SIZE = 4  # twice j: large enough for every usual phase and norm to show
_ANOTHER_CONVENTION = 1e-3  # Imprecise code differs by less, and is for the check to judge.

Ask = Callable[[Case], Answer]


def _is_simplest(case: Case) -> bool:
    """Whole j, m >= 0 and beta up to pi: what its callers need, so that a fault shows in them."""
    function, arguments = case.function, case.arguments
    return (
        case.is_valid
        and case.size <= _SIMPLEST_SIZE
        and all(arguments[k] >= 0 and arguments[k] % 2 == 0 for k in function.momenta)
        and all(0 <= arguments[k] <= math.pi for k in function.positions("tilt"))
    )


def _answers_otherwise(function: Function, ask: Ask) -> bool:
    for case in filter(_is_simplest, function.basic_cases(0, _SIMPLEST_SIZE)):
        if (answer := ask(case)).status == "unsupported":
            continue
        ours = roughly_expected(case).astype(complex)
        if answer.value is None or answer.shape != ours.shape:
            return True
        error = abs(answer.value.astype(complex) - ours).max()
        if not error <= _ANOTHER_CONVENTION * max(1, np.abs(ours).max()):
            return True
    return False


def helpers(message: dict[str, Any], declared: Collection[str], ask: Ask | None) -> dict[str, str]:
    """Each with the reason, from what our child says of a file. Only `ask` compares answers."""
    if not isinstance(outlines := message.get("outlines"), dict):
        return {}
    may_be_of_1_0 = not any(key in message for key in _DECLARED_SINCE_1_1)
    found = {}
    for name, outline in outlines.items():
        older = _NAMES_OF_1_0 if name in RELEASED_NAMES else RELEASED_NAMES
        if name in older or name in declared or outlines.keys().isdisjoint(older):
            continue
        function = FUNCTIONS[name]
        user = next((each for each in outline["users"] if each in older), None)
        if name in RELEASED_NAMES and not may_be_of_1_0:
            continue
        if not outline["takes_ours"]:
            found[name] = f"it cannot take the arguments ({', '.join(function.parameters)})"
        elif name in RELEASED_NAMES:
            if user and ask and _answers_otherwise(function, ask):
                found[name] = f"{user} uses it and its simplest answers are not ours"
        elif user:
            found[name] = f"{user} uses it"
        elif not outline["has_our_names"]:
            found[name] = f"its parameters are not called ({', '.join(function.parameters)})"
    return found
