"""Exact sums of alternating series that are given by the ratios of their terms."""

from gmpy2 import mpz


def alternating_sum(first: mpz, ratios: list[tuple[int, int]]) -> mpz:
    """t0 - t1 + t2 - ..., for whole terms with t0 = `first` and t(k+1) / t(k) = `ratios[k]`."""
    total = term = first
    for above, below in ratios:
        term = term * -above // below
        total += term
    return total
