"""Sparse sums of products over sites: the bookkeeping under operators and functions on spheres.

A product is a tuple of factors (site, a, b) in order of site, where (a, b) names a basis element
of that site. A site that holds its unit element is left out, so cost follows the sites involved.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import TypeVar

from oracle.bounds import limit, require_within
from oracle.exact.scalar import Scalar

Factor = tuple[int, int, int]
Product = tuple[Factor, ...]
Terms = dict[Product, Scalar]
Element = tuple[int, int] | None  # of one site's basis; None is its unit
Expansion = Sequence[tuple[Element, Scalar]]

Key = TypeVar("Key", bound=Hashable)


def collect(pairs: Iterable[tuple[Key, Scalar]]) -> dict[Key, Scalar]:
    """Add up the values of equal keys, and drop the zeros."""
    most = limit("terms")
    sums: dict[Key, Scalar] = {}
    for key, value in pairs:
        if key in sums:
            sums[key] += value
        else:
            sums[key] = value
            if len(sums) > most:
                require_within("terms", len(sums), "the number of terms so far")
    return {key: value for key, value in sums.items() if value}


def added(left: Mapping[Key, Scalar], right: Mapping[Key, Scalar]) -> dict[Key, Scalar]:
    sums = dict(left)
    for key, value in right.items():
        if total := sums[key] + value if key in sums else value:
            sums[key] = total
        else:
            del sums[key]
    return sums


def scaled(terms: Mapping[Key, Scalar], factor: Scalar) -> dict[Key, Scalar]:
    return {key: value * factor for key, value in terms.items()} if factor else {}


def placed(site: int, element: Element) -> Product:
    return () if element is None else ((site, *element),)


def support(*sums: Terms) -> list[int]:
    """The sites that some term involves, in order."""
    return sorted({factor[0] for terms in sums for product in terms for factor in product})


def renumbered(terms: Terms, new_site: Mapping[int, int] | Sequence[int]) -> Terms:
    """Move the sites, keeping their order."""
    return {
        tuple((new_site[site], a, b) for site, a, b in product): value
        for product, value in terms.items()
    }


def positions(sites: Sequence[int]) -> dict[int, int]:
    return {site: position for position, site in enumerate(sites)}


def map_factors(terms: Terms, image: Callable[[int, int, int], Expansion]) -> Terms:
    """Apply to each site a linear map that fixes its unit, given by `image(site, a, b)`.

    One factor at a time keeps a dense sum at its own size. Going from the last factor to the
    first means that one which turns into the unit moves none that is still to come.
    """

    def replaced(current: Terms, index: int) -> Iterable[tuple[Product, Scalar]]:
        for product, value in current.items():
            if index >= len(product):
                yield product, value
                continue
            before, factor, after = product[:index], product[index], product[index + 1 :]
            for element, weight in image(*factor):
                yield before + placed(factor[0], element) + after, value * weight

    for index in reversed(range(max(map(len, terms), default=0))):
        terms = collect(replaced(terms, index))
    return terms
