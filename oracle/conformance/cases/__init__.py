"""The cases put to an implementation: the same for the same function, seed and largest j."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, groupby

from oracle.conformance.calls.case import Case
from oracle.conformance.cases import coefficients, operators, rotations
from oracle.conformance.cases.drawing import generator
from oracle.conformance.functions import Function

# Each flag, and the fault that its cases hunt.
FLAGS = {
    "small_grid": "any slip in a formula, phase or bound: every case up to a small j",
    "selection_rule": "a number other than 0 where a selection rule is broken",
    "argument_order": "arguments taken in the order of another library",
    "parity": "a phase or a loop that is wrong for one pattern of whole and half-odd j",
    "accidental_zero": "a residue, or a division by zero, where the value vanishes by accident",
    "overflow": "integers and factorials on both sides of the sizes at which they overflow",
    "cancellation": "digits lost in alternating sums and recurrences, as j grows",
    "stretched": "sums of one term, at the edge of a triangle or at |m| = j",
    "tail": "underflow and unstable recurrences in the classically forbidden region",
    "algorithm_switch": "special branches, for m = 0 or for one small j among large ones",
    "pole": "division by sin(theta), and digits lost in 1 - cos(theta), at and near the poles",
    "angle_range": "a wrong sign for half-odd j at angles outside 0 to pi",
    "basis": "the order, phase and norm of the basis: one entry at a time",
    "hermitian": "mirrored angles and transposition, on asymmetric complex Hermitian operators",
    "non_hermitian": "a lost imaginary part, a conjugation or swapped factors",
    "mixed_spins": "spins taken in another order, or all taken to be alike",
    "three_body": "terms that involve three spins at once",
    "time": "zero, negative and long times, and degenerate Hamiltonians",
    "repeated_call": "caches that confuse related calls, or that depend on the order of calls",
}
_REPEATS = 40


def distinct_cases(function: Function, seed: int, top: int) -> list[Case]:
    """From the simplest up. `top` is twice the largest j."""
    if function.result in ("matrix", "coefficients") or function.takes_spins:
        drawn = operators.cases(function, seed, top)
    else:
        drawn = (coefficients if function.triads else rotations).cases(function, seed, top)
    unique = dict.fromkeys(case for case in drawn if case.size <= top)
    return sorted(unique, key=lambda case: case.complexity)


def _relatives(case: Case) -> Iterator[Case]:
    """Calls that a careless cache key would take for this one."""
    function, arguments = case.function, case.arguments
    kinds = zip(arguments, function.kinds, strict=True)
    variants = [tuple(-value if kind == "m" else value for value, kind in kinds)]
    if function.m_signs:
        swapped = list(arguments)
        for first, second in zip(*function.projections[:2], strict=True):
            swapped[first], swapped[second] = swapped[second], swapped[first]
        variants.append(tuple(swapped))
    return (Case(function, variant) for variant in variants if variant != arguments)


def suite(function: Function, seed: int, top: int) -> list[Case]:
    """The distinct cases, then some of them again: shuffled, twice running, and beside kin."""
    cases = distinct_cases(function, seed, top)
    rng = generator(function, seed, "repeats")
    cheap = (case for case in cases if case.is_valid and case.size <= 200)
    chosen = [rng.choice(list(same)) for _, same in groupby(cheap, lambda case: case.size)]
    rng.shuffle(chosen)
    again = chain.from_iterable((case, *_relatives(case), case) for case in chosen[:_REPEATS])
    return cases + [replace(case, flag="repeated_call") for case in again]
