"""Products from structure constants, spin by spin: any J, any mix, any N."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence

from oracle.bounds import require_within
from oracle.exact.combinations import Product, Terms, collect, placed, scaled
from oracle.exact.scalar import ONE, Scalar
from oracle.phase_space.routes import dense
from oracle.phase_space.routes.expansions import (
    Table,
    bracket_table,
    identity_value_of,
    pointwise_table,
    projected_prestar_table,
    star_table,
)

_Partial = list[tuple[Product, Scalar, int]]


def _expand(
    sizes: Sequence[int],
    left: Product,
    right: Product,
    value: Scalar,
    table: Callable[[int], Table],
) -> _Partial:
    """The terms of one product, each with its number of factors that are odd under a swap."""
    partial: _Partial = [((), value, 0)]
    pending = 0
    for site, j, m in left:
        start = pending
        while pending < len(right) and right[pending][0] < site:
            pending += 1
        passed = right[start:pending]
        if pending < len(right) and right[pending][0] == site:
            row = table(site)(sizes[site], j, m, *right[pending][1:])
            pending += 1
            if not row:
                return []
            if len(partial) > 1024:
                require_within("terms", len(partial) * len(row), "the number of terms so far")
            partial = [
                (product + passed + placed(site, element), so_far * weight, count + odd)
                for product, so_far, count in partial
                for element, weight, odd in row
            ]
        else:
            partial = [((*product, *passed, (site, j, m)), v, n) for product, v, n in partial]
    return [(product + right[pending:], v, n) for product, v, n in partial]


def _multiply(
    sizes: Sequence[int], left: Terms, right: Terms, table: Callable[[int], Table]
) -> Terms:
    require_within("terms", len(left) * len(right), "the number of pairs of terms to multiply")
    return collect(
        (product, value)
        for first, a in left.items()
        for second, b in right.items()
        for product, value, _ in _expand(sizes, first, second, a * b, table)
    )


def plain_star(sizes: Sequence[int], left: Terms, right: Terms) -> Terms:
    weighted = scaled(left, ONE / identity_value_of(sizes))
    return _multiply(sizes, weighted, right, lambda _: star_table)


def star(sizes: Sequence[int], left: Terms, right: Terms) -> Terms:
    return (dense.star if dense.pays(sizes, left, right) else plain_star)(sizes, left, right)


def poisson(sizes: Sequence[int], left: Terms, right: Terms, sites: Collection[int]) -> Terms:
    """Brackets on these sites, and the pointwise product on all others."""
    needed = set(sites)
    left, right = (
        {p: v for p, v in terms.items() if needed <= {factor[0] for factor in p}}
        for terms in (left, right)
    )
    return _multiply(
        sizes, left, right, lambda k: bracket_table if k in needed else pointwise_table
    )


def _odd_part(
    sizes: Sequence[int], left: Terms, right: Terms, table: Table, max_order: int
) -> Terms:
    """Terms on separate spins commute, so each term meets only those that share a spin with it."""
    weighted = list(scaled(left, ONE / identity_value_of(sizes)).items())
    touching = defaultdict(list)
    for index, (product, _) in enumerate(weighted):
        for site, _, _ in product:
            touching[site].append(index)

    def terms() -> Iterator[tuple[Product, Scalar]]:
        for second, b in right.items():
            for index in {index for site, _, _ in second for index in touching[site]}:
                first, a = weighted[index]
                for product, value, odd in _expand(sizes, first, second, a * b, lambda _: table):
                    if odd % 2 and odd <= max_order:
                        yield product, value

    return collect(terms())


def half_commutator(sizes: Sequence[int], left: Terms, right: Terms) -> Terms:
    return _odd_part(sizes, left, right, star_table, len(sizes))


def half_commutator_to_order(
    sizes: Sequence[int], left: Terms, right: Terms, max_order: int
) -> Terms:
    """For spins 1/2: brackets on each odd subset of at most `max_order` spins."""
    return _odd_part(sizes, left, right, projected_prestar_table, max_order)
