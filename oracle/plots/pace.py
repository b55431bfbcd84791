"""How fast a state oscillates, so that a curve can take enough times to follow it."""

from collections.abc import Iterable

import numpy as np

from oracle.bounds import limit
from oracle.exact.combinations import Product
from oracle.operators.internal import sum_terms
from oracle.phase_space.evolution.certified_result import CertifiedEvolution
from oracle.phase_space.evolution.certified_step import reachable_blocks
from oracle.phase_space.evolution.routes import commutator_with
from oracle.phase_space.internal import kept_operator, matrix_behind, narrow_harmonics
from oracle.phase_space.transform import WignerFunction
from oracle.plots.fields import DIGITS, INVISIBLE, doubles_of

State = WignerFunction | CertifiedEvolution

_LARGEST_DIAGONALISED = 256


def _from_eigenvalues(W_H: State, state: State, watched: list[State]) -> float:
    values, vectors = np.linalg.eigh(doubles_of(W_H.operator()))

    def is_present(function: State) -> np.ndarray:
        sizes = abs(vectors.conj().T @ doubles_of(function.operator()) @ vectors)
        return np.asarray(sizes > INVISIBLE * sizes.max())

    moving = is_present(state)
    if watched:
        moving &= np.any([is_present(each).T for each in watched], axis=0)
    return float(abs(np.subtract.outer(values, values))[moving].max(initial=0))


def _from_harmonics(W_H: State, state: State, watched: list[State]) -> float:
    def products(function: State) -> Iterable[Product]:
        if isinstance(function, WignerFunction):
            return sum_terms(function)
        return narrow_harmonics(function, DIGITS)

    seen = {product for function in watched for product in products(function.conjugate())}
    blocks = reachable_blocks(commutator_with(W_H, None), products(state))
    relevant = (block for block in blocks if not watched or seen.intersection(block.products))
    return max((float(block.fastest()) for block in relevant), default=0)


def fastest_frequency(W_H: State, state: State, watched: list[State]) -> float:
    """Of the parts of the state that the functions `watched` can see, or else of all of it."""
    is_kept = matrix_behind(W_H) is not None or kept_operator(state) is not None
    largest = limit("dimension") if is_kept else min(_LARGEST_DIAGONALISED, limit("dimension"))
    route = _from_eigenvalues if W_H.system.dimension <= largest else _from_harmonics
    return route(W_H, state, watched)
