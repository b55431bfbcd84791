"""Which route to a star product is less work. Every route gives the same function."""

import math
from collections import Counter, defaultdict

from oracle.bounds import limit
from oracle.exact.combinations import Terms, support
from oracle.operators.internal import sizes_of, sum_terms
from oracle.phase_space.functions import SphereFunction
from oracle.phase_space.internal import is_held_as_matrix, kept_operator
from oracle.phase_space.routes import dense

# Up to J = 1 the algebraic route's integer arrays beat matrices; from J = 3 they lose 15-fold.
_LARGEST_BY_ARRAYS = 3


def _work_by_pairs(left: Terms, right: Terms) -> float:
    """On each sphere that two terms share, they give about as many as the lower rank."""
    ours, theirs = (Counter((k, j) for p in terms for k, j, _ in p) for terms in (left, right))
    pairs, further = len(left) * len(right), Counter[int]()
    ranks: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for (site, j), count in theirs.items():
        ranks[site].append((j, count))
    for (site, j), count in ours.items():
        further[site] += sum(count * n * (min(j, k) - 1) for k, n in ranks[site])
    return pairs * math.prod(1 + more / pairs for more in further.values() if more)


def _needs_no_harmonics(function: SphereFunction) -> bool:
    """For one spin, the product of two operators is never more work than their expansion."""
    is_one_large_spin = len(function.system) == 1 and kept_operator(function) is not None
    return is_one_large_spin or is_held_as_matrix(function)


def are_dense(left: SphereFunction, right: SphereFunction) -> bool:
    """Whether going pair by pair through their harmonics is more work than matrices are."""
    if _needs_no_harmonics(left) or _needs_no_harmonics(right):
        return True
    ours, theirs = sum_terms(left), sum_terms(right)
    involved = [sizes_of(left.system)[site] for site in support(ours, theirs)]
    if (dimension := math.prod(involved)) > limit("dimension"):
        return False
    # Each entry of a matrix goes through the ranks of each spin, there and back.
    return dimension**2 * sum(involved) < _work_by_pairs(ours, theirs)


def cheaper_route(left: SphereFunction, right: SphereFunction) -> str:
    """For two functions on one system."""
    if not are_dense(left, right):
        return "algebraic"
    if _needs_no_harmonics(left) or _needs_no_harmonics(right):
        return "matrix"
    sizes = sizes_of(left.system)
    by_arrays = max(sizes) <= _LARGEST_BY_ARRAYS and dense.pays(
        sizes, sum_terms(left), sum_terms(right)
    )
    return "algebraic" if by_arrays else "matrix"
