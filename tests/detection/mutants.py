"""Mutants of the NumPy example adapter, and whether the cases of a default check show them.

They run in this process, on the check's own cases and by its own judgement, the smallest first.
"""

import ast
import copy
import signal
import warnings
from functools import cache
from itertools import islice
from random import Random

import numpy as np

from oracle.conformance.calls.values import wide_arithmetic
from oracle.conformance.functions import FUNCTIONS
from oracle.conformance.judging.screen import screen
from oracle.conformance.judging.tolerance import Tolerance
from tests.conformance.in_process import answer
from tests.conformance.paths import NUMPY_ADAPTER
from tests.detection import space
from tests.detection.boxes import basic_calls, default_calls

_TREE = ast.parse(NUMPY_ADAPTER.read_text())
_SWAPS = {
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.Div,
    ast.Div: ast.Mult,
    ast.Lt: ast.LtE,
    ast.LtE: ast.Lt,
    ast.Gt: ast.GtE,
    ast.Eq: ast.NotEq,
    ast.And: ast.Or,
    ast.Or: ast.And,
    ast.USub: ast.UAdd,
}
_OTHER_NAMES = {
    "min": "max",
    "max": "min",
    "abs": "round",
    "sin": "cos",
    "cos": "sin",
    "conj": "copy",
    "real": "imag",
}
_SMALL = 6  # 2j + 1, or the dimension, of the basic cases that are tried first
_SECONDS_FOR_A_BLOCK = 20
_SECOND_OPINIONS, _LARGEST_FOR_THEM = 150, 24


def _changed(node):
    """A mutated copy of the node, or None."""
    node = copy.copy(node)
    if (
        isinstance(node, ast.BinOp | ast.BoolOp | ast.UnaryOp | ast.AugAssign)
        and type(node.op) in _SWAPS
    ):
        node.op = _SWAPS[type(node.op)]()
    elif isinstance(node, ast.Compare) and type(node.ops[-1]) in _SWAPS:
        node.ops = [*node.ops[:-1], _SWAPS[type(node.ops[-1])]()]
    elif isinstance(node, ast.Constant) and type(node.value) in (int, float, complex):
        node.value += 1
    elif isinstance(node, ast.Attribute) and node.attr in _OTHER_NAMES:
        node.attr = _OTHER_NAMES[node.attr]
    elif isinstance(node, ast.Name) and node.id in ("min", "max", "abs"):
        node.id = _OTHER_NAMES[node.id]
    else:
        return None
    return node


def mutants():
    """Each is the function that holds the change, the node, and what it becomes."""
    functions = [node for node in _TREE.body if isinstance(node, ast.FunctionDef)]
    nodes = ((f.name, node) for f in functions for part in f.body for node in ast.walk(part))
    return [(name, node, other) for name, node in nodes if (other := _changed(node))]


def _loaded(node=None, other=None):
    names = {}
    # The memo makes the copy hold the changed node in the place of the original.
    exec(compile(copy.deepcopy(_TREE, {id(node): other}), "mutant", "exec"), names)
    return names


def _users(name):
    """The checked functions that reach it, the nearest first."""
    uses = {
        f.name: {n.id for n in ast.walk(f) if isinstance(n, ast.Name)}
        for f in _TREE.body
        if isinstance(f, ast.FunctionDef)
    }
    reached = [name]
    for each in reached:
        reached += [user for user, used in uses.items() if each in used and user not in reached]
    return [FUNCTIONS[each] for each in reached if each in FUNCTIONS]


class _Hang(BaseException):
    """Not an Exception, which would be taken for the answer to one call."""


def _hang(*_):
    raise _Hang


def fails(function, implementation, calls):
    signal.signal(signal.SIGVTALRM, _hang)
    try:
        calls = iter(calls)
        while block := list(islice(calls, 50)):
            signal.setitimer(signal.ITIMER_VIRTUAL, _SECONDS_FOR_A_BLOCK)
            answers = [answer(implementation, call) for call in block]
            is_valid = list(map(function.obeys_selection_rules, block))
            if screen(function, block, answers, is_valid, Tolerance()).failed.any():
                return True
    except _Hang:
        return True
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    return False


@cache
def _small_calls(function):
    calls = [call for call in basic_calls(function, 0) if function.load(call) <= _SMALL]
    Random(0).shuffle(calls)
    return calls


@cache
def _other_inputs(function):
    rng, calls = Random(f"mutants {function.name}"), []
    while len(calls) < _SECOND_OPINIONS:
        call = space.sample(function, rng)
        calls += [call] * (
            function.load(call) <= _LARGEST_FOR_THEM // (1 + 2 * function.takes_arrays)
        )
    return calls


@wide_arithmetic()
def outcome(name, node, other):
    """ "caught", "missed", or "harmless" if independent inputs show no wrong value either."""
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        names, users = _loaded(node, other), _users(name)
        if any(fails(f, names[f.name], _small_calls(f)) for f in users):
            return "caught"
        for function in users[:2]:
            if fails(function, names[function.name], _other_inputs(function)):
                calls = sorted(default_calls(function, 0), key=function.load)
                return "caught" if fails(function, names[function.name], calls) else "missed"
    return "harmless"
