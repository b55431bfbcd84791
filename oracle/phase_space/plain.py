"""The transforms with no shortcut, for laws, proofs and the ledger."""

from oracle.phase_space.coherent import glauber, husimi
from oracle.phase_space.transform import wigner

__all__ = ["glauber", "husimi", "wigner"]
