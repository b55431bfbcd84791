"""Expansion of a large spin in tensor operators, and back, one diagonal of its matrix at a time.

T_jm lives on diagonal m, so the ranks of one order mix only the entries of one diagonal. Going
through the diagonals keeps no table, where one for every entry would fill gigabytes.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from operator import mul

from gmpy2 import mpq

from oracle.bounds import require_within
from oracle.exact.combinations import Product, Terms, collect
from oracle.exact.long_work import announce
from oracle.exact.scalar import Scalar, from_terms, terms_of, total
from oracle.exact.units import Unit
from oracle.operators.racah import diagonal_scales, tensor_norm, whole_diagonals

Rest = tuple[Product, Product]  # the factors before the site, and after it
Lines = dict[int, dict[Rest, dict[int, Scalar]]]  # by order, by rest, by place or by rank
_Items = Iterator[tuple[Product, Scalar]]


def _sorted_out(
    terms: Terms, site: int, address: Callable[[int, int], tuple[int, int]]
) -> tuple[Terms, Lines]:
    """The terms that leave the site idle, and the others by the address of their factor there."""
    idle: Terms = {}
    lines: Lines = defaultdict(lambda: defaultdict(dict))
    for product, value in terms.items():
        at = next((k for k, factor in enumerate(product) if factor[0] == site), None)
        if at is None:
            idle[product] = value
        else:
            m, index = address(*product[at][1:])
            lines[m][product[:at], product[at + 1 :]][index] = value
    return idle, lines


def _by_unit(values: dict[int, Scalar]) -> dict[Unit, tuple[list[int], list[mpq]]]:
    parts: dict[Unit, tuple[list[int], list[mpq]]] = defaultdict(lambda: ([], []))
    for index, value in values.items():
        for unit, rational in terms_of(value).items():
            parts[unit][0].append(index)
            parts[unit][1].append(rational)
    return parts


def _weighted_sum(
    parts: dict[Unit, tuple[list[int], list[mpq]]], weight: Callable[[int], int]
) -> Scalar:
    sums = ((unit, sum(map(mul, values, map(weight, at)))) for unit, (at, values) in parts.items())
    return from_terms({unit: rational for unit, rational in sums if rational})


def _count(lines: Lines, size: int) -> int:
    """Each part of a coefficient meets each rank, or each place, of its diagonal."""
    return sum(
        (size - abs(m)) * len(terms_of(value))
        for m, rests in lines.items()
        for line in rests.values()
        for value in line.values()
    )


def site_to_tensors(size: int, site: int, terms: Terms) -> Terms:
    """The factors of this site go from the stored basis to (j, m)."""
    idle, lines = _sorted_out(terms, site, lambda row, column: (column - row, min(row, column)))
    require_within("terms", _count(lines, size), "the number of terms in the harmonics")

    def items() -> _Items:
        for done, (m, wholes) in enumerate(whole_diagonals(size, range(1, size), lines)):
            announce(done, len(lines), "orders of harmonics")
            scales = diagonal_scales(size, m)
            for (before, after), line in lines[m].items():
                if not m:  # the basis matrices there end in -1
                    line[size - 1] = -total(line.values())
                parts = _by_unit({place: value * scales[place] for place, value in line.items()})
                for j, whole in wholes.items():
                    if overlap := _weighted_sum(parts, whole.__getitem__):
                        yield (*before, (site, j, m), *after), overlap * tensor_norm(size, j, m)

    return idle | dict(items())


def site_from_tensors(size: int, site: int, terms: Terms) -> Terms:
    """The inverse of `site_to_tensors`."""
    idle, lines = _sorted_out(terms, site, lambda j, m: (m, j))
    require_within("exact_work", _count(lines, size) // 4, "the work of the inverse transform")
    ranks = {j for rests in lines.values() for line in rests.values() for j in line}

    def items() -> _Items:
        for done, (m, wholes) in enumerate(whole_diagonals(size, ranks, lines)):
            announce(done, len(lines), "diagonals of the matrix")
            # A traceless diagonal is fixed by all its entries but the last.
            scales = diagonal_scales(size, m)[: size - 1]
            at_place = [{j: whole[k] for j, whole in wholes.items()} for k in range(len(scales))]
            for (before, after), line in lines[m].items():
                parts = _by_unit({j: value * tensor_norm(size, j, m) for j, value in line.items()})
                for place, scale in enumerate(scales):
                    row = place + max(0, -m)
                    entry = _weighted_sum(parts, at_place[place].__getitem__) * scale
                    yield (*before, (site, row, row + m), *after), entry

    return idle | collect(items())
