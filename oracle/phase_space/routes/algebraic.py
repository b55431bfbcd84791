"""Products from structure constants, spin by spin: any J, any mix, any N."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence

from oracle.bounds import require_within
from oracle.exact.combinations import Product, Terms, collect, placed, scaled
from oracle.exact.long_work import announced
from oracle.exact.scalar import ONE, Scalar, terms_of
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
_FEW_PAIRS = 10_000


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


def _require_work(left: Terms, right: Terms) -> None:
    """Two harmonics on one sphere give about as many as their rank, each with a long product."""
    if len(left) * len(right) > _FEW_PAIRS:
        ours, theirs = Counter[int](), Counter[int]()
        for product, value in left.items():
            ours.update({site: len(terms_of(value)) * j for site, j, _ in product})
        for product, value in right.items():
            theirs.update({site: len(terms_of(value)) for site, _, _ in product})
        work = sum(count * theirs[site] for site, count in ours.items()) // 20
        what = "the work of multiplying pair by pair (for dense factors, matrices are faster)"
        require_within("exact_work", work, what)


def _multiply(
    sizes: Sequence[int], left: Terms, right: Terms, table: Callable[[int], Table]
) -> Terms:
    require_within("terms", len(left) * len(right), "the number of pairs of terms to multiply")
    _require_work(left, right)
    return collect(
        (product, value)
        for first, a in announced(list(left.items()), "terms multiplied")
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


class HalfCommutator:
    """Half the star commutator with a fixed left factor, or its terms of up to so many brackets.

    Terms on separate spins commute, so each term meets only those that share a spin with it.
    """

    def __init__(self, sizes: Sequence[int], left: Terms, max_order: int | None = None) -> None:
        self._sizes, self._left = sizes, left
        self._table = star_table if max_order is None else projected_prestar_table
        self._max_order = len(sizes) if max_order is None else max_order
        self._weighted = list(scaled(left, ONE / identity_value_of(sizes)).items())
        self._touching: dict[int, list[int]] = defaultdict(list)
        for index, (product, _) in enumerate(self._weighted):
            for site, _, _ in product:
                self._touching[site].append(index)

    def _terms(self, second: Product, b: Scalar) -> Iterator[tuple[Product, Scalar]]:
        max_order = self._max_order
        for index in {index for site, _, _ in second for index in self._touching.get(site, ())}:
            first, a = self._weighted[index]
            for product, value, odd in _expand(
                self._sizes, first, second, a * b, lambda _: self._table
            ):
                if odd % 2 and odd <= max_order:
                    yield product, value

    def __call__(self, right: Terms) -> Terms:
        _require_work(self._left, right)
        items = list(right.items())
        each = announced(items, "terms multiplied") if len(items) > 1 else items
        return collect(term for item in each for term in self._terms(*item))
