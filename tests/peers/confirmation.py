"""Confirming that an accusation stands without our adapter and without our values."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool

import mpmath
import numpy as np

from oracle.conformance.calls.arguments import Array, nested
from oracle.conformance.calls.case import Case
from oracle.conformance.judging.measure import NUMERIC_FAULTS, roughly_expected
from oracle.conformance.judging.tolerance import Tolerance
from oracle.conformance.transport.notation import read_call
from tests.peers import direct_calls, second_opinions

_DIGITS, _MOST_CONTROLS = 60, 8
_TYPES = {"floats": float, "numpy-floats": np.float64, "numpy-integers": np.int64}


class Unconfirmed(AssertionError):
    pass


def plain_arguments(case, whole=int):
    """The checker holds twice each j and m."""

    def plain(value):
        if isinstance(value, Array):
            return np.array(value.numbers)
        return value if isinstance(value, float) else value / 2 if value % 2 else whole(value // 2)

    return nested(plain, case.arguments, tuple)


def _answer(peer, name, arguments):
    call = getattr(direct_calls, peer)()[name]
    try:
        return np.asarray(call(*arguments), complex)
    except Exception:
        return "exception"


def _worst_entry(case, answer):
    """Our values choose which entry of a table is looked at, and no more."""
    function = case.function
    entries, ours = function.entries(case.arguments), roughly_expected(case).astype(complex).ravel()
    scales = np.array([function.entry.scale(arguments) for arguments in entries])
    excess = abs(answer.ravel() - ours) / (Tolerance.atol * scales + Tolerance.rtol * abs(ours))
    place = np.nan_to_num(excess, nan=np.inf).argmax()
    return Case(function.entry, entries[place]), answer.ravel()[place]


def _true_value(case):
    with mpmath.workdps(_DIGITS):
        true = np.asarray(
            getattr(second_opinions, case.function.name)(*plain_arguments(case)), complex
        )
    ours = roughly_expected(case).astype(complex)
    if not abs(true - ours).max() <= 1e-15 * (
        abs(true).max() + case.function.scale(case.arguments)
    ):
        raise Unconfirmed(f"for {case.id} our value is {ours}, and the second opinion is {true}")
    return true


def _controls(function):
    """Small cases, which tell a mistaken direct call from a faulty library."""
    cases = (c for c in function.basic_cases(0, 4) if c.size == 4 and c.is_valid)
    cases = [c for c in cases if not any(type(a) is int and a % 2 for a in c.arguments)]
    if function.takes_arrays:
        cases = [c for c in cases if np.array_equal(a := c.arguments[1].numbers, a.conj().T)]
    telling = [c for c in cases if abs(roughly_expected(c).astype(complex)).max() > 0.01]
    return telling[:: len(telling) // _MOST_CONTROLS + 1]


class Witness:
    """Calls one library directly, in a process of its own, since it may abort."""

    def __init__(self, peer):
        self._peer, self._pool = peer, None

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if self._pool:
            self._pool.shutdown()

    def _ask(self, case, whole):
        context = multiprocessing.get_context("spawn")
        self._pool = self._pool or ProcessPoolExecutor(1, context)
        try:
            call = self._peer, case.function.name, plain_arguments(case, whole)
            return self._pool.submit(_answer, *call).result()
        except BrokenProcessPool:
            self._pool = None
            return "crash"

    def fault_in(self, case, whole=int):
        """The kind of fault, or None. All wrong numbers are of the kind "inaccurate"."""
        if isinstance(answer := self._ask(case, whole), str):
            return answer
        if case.function.entry:
            case, answer = _worst_entry(case, answer)
        true = _true_value(case)
        if not np.isfinite(answer).all():
            return "non_finite"
        bound = Tolerance.atol * case.function.scale(case.arguments) if case.is_valid else 0
        is_right = abs(answer - true).max() <= bound + Tolerance.rtol * abs(true).max()
        return None if is_right else "inaccurate"

    def confirm(self, example):
        """`example` is one of those that a check saves for a function."""
        case = read_call(example["call"])
        faults = [self.fault_in(control) for control in _controls(case.function)]
        if faults.count(None) <= faults.count("inaccurate"):
            raise Unconfirmed(f"{self._peer} fails the controls of {case.function.name}: {faults}")
        accused = "inaccurate" if example["fault"] in NUMERIC_FAULTS else example["fault"]
        if (found := self.fault_in(case, _TYPES.get(example["part"], int))) != accused:
            raise Unconfirmed(f"{self._peer}, {case.id}: accused of {accused}, but found {found}")


def confirm(report):
    """The number of examples in the report, each of which is confirmed."""
    examples = [each for entry in report.entries for each in entry.data.get("examples", ())]
    with Witness(report.subject) as witness:
        for example in examples:
            witness.confirm(example)
    return len(examples)
