"""The basic cases: the same for the same function, seed and largest j, in every release."""

from itertools import groupby

from oracle.conformance.calls.case import Case
from oracle.conformance.calls.function import Function
from oracle.conformance.calls.space import generator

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
    unique = dict.fromkeys(case for case in function.basic_cases(seed, top) if case.size <= top)
    return sorted(unique, key=lambda case: case.complexity)


def suite(function: Function, seed: int, top: int) -> list[Case]:
    """The distinct cases, then some of them again: shuffled, twice running, and beside kin."""
    cases = distinct_cases(function, seed, top)
    rng = generator(function.name, seed, "repeats")
    cheap = (case for case in cases if case.is_valid and case.size <= 200)
    chosen = [rng.choice(list(same)) for _, same in groupby(cheap, lambda case: case.size)]
    rng.shuffle(chosen)
    for case in chosen[:_REPEATS]:
        again = case.arguments, *function.basic_relatives(case.arguments), case.arguments
        cases += [Case(function, arguments, "repeated_call") for arguments in again]
    return cases
