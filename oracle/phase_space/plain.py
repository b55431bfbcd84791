"""The transforms with no shortcut, for laws, proofs and the ledger.

These functions hold their harmonics and nothing else. The public ones may keep their operator and
answer from it, and a law that used them might then compare the operator with itself.
"""

from oracle.operators.operator import Operator
from oracle.phase_space.coherent import GlauberFunction, HusimiFunction
from oracle.phase_space.transform import WignerFunction


def wigner(operator: Operator) -> WignerFunction:
    return WignerFunction._plain(operator)


def husimi(operator: Operator) -> HusimiFunction:
    return HusimiFunction._plain(operator)


def glauber(operator: Operator) -> GlauberFunction:
    return GlauberFunction._plain(operator)
