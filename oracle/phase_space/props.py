"""The PROPS form: a function on several spheres as a short sum of products, one factor a spin."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice

from oracle.bounds import limit, require_within
from oracle.errors import InputError, InputTypeError
from oracle.exact.combinations import (
    Expansion,
    Product,
    Terms,
    added,
    map_factors,
    renumbered,
    scaled,
    support,
)
from oracle.exact.scalar import ONE, I, Scalar, from_terms, terms_of
from oracle.operators.certified_sum import CertifiedSum
from oracle.operators.internal import subsystem_of, sum_terms
from oracle.phase_space.functions import SphereFunction
from oracle.phase_space.internal import is_real_function

Factors = dict[int, Terms]  # By site; a site that is left out holds the constant 1.
Rows = dict[Product, Terms]  # For each element of one site, what it multiplies on the others.

OUT_OF_RANGE = "the function is too large or too small to draw: scale it nearer to 1"
_ORDERS_TRIED = 6
# The reciprocal of a longer sum of roots is longer still.
_LONGEST_DIVISOR = 4


def props(function: SphereFunction) -> list[tuple[SphereFunction, ...]]:
    """Write a function as a short sum of products, with one factor for each spin.

    This is the PROPS form (product operators), in which several spins are drawn. The sum is exactly
    the function, and the factors of a real function are real. Two spins need at most (2J + 1)^2
    products, for the smaller J. For more spins the count is small, but not always the least.

    Parameters
    ----------
    function : WignerFunction, or a Husimi or Glauber function
        Exact, and without symbols.

    Returns
    -------
    list of tuple
        Each tuple holds the factors of one product, as functions on one sphere.

    Raises
    ------
    InputError
        If it holds a symbol.
    LimitError
        If the factors would be more than the limit `plot_spheres`.

    References
    ----------
    B. Koczor, R. Zeier and S. J. Glaser, "Time evolution of coupled spin systems in a generalized
    Wigner representation", arXiv:1612.06777.

    Examples
    --------
    >>> W = oracle.wigner(oracle.SpinSystem("1/2", "1/2").operator("I1x + 2 I1x I2z"))
    >>> len(oracle.props(W))
    1
    """
    if isinstance(function, CertifiedSum):
        raise InputTypeError(
            "the number of products depends on exact zeros, which a certified result cannot tell: "
            "give an exact function, or draw this one with oracle.plot"
        )
    if not isinstance(function, SphereFunction):
        raise InputTypeError(
            f"expected a function, not {type(function).__name__}: see oracle.wigner"
        )
    return decompose(function, negligible=0)


def decompose(function: SphereFunction, negligible: float) -> list[tuple[SphereFunction, ...]]:
    """As `props`, but for remainders below `negligible` times the largest coefficient."""
    system, real = function.system, is_real_function(function)
    terms = map_factors(sum_terms(function), _to_real_basis) if real else sum_terms(function)
    floor = negligible * largest_coefficient(terms)
    products = _fewest_products(terms, floor, most=limit("plot_spheres") // len(system))
    require_within("plot_spheres", len(products) * len(system), "the number of spheres so far")

    def factor(site: int, local: Terms) -> SphereFunction:
        local = map_factors(local, _from_real_basis) if real else local
        return SphereFunction(subsystem_of(system, [site]), renumbered(local, {site: 0}))

    return [
        tuple(factor(site, product.get(site, {(): ONE})) for site in range(len(system)))
        for product in products
    ]


def require_values(names: frozenset[str]) -> None:
    if symbols := sorted(names):
        raise InputError(
            f"a picture needs a value for {', '.join(symbols)}: "
            f"use --set {symbols[0]}=1, or .subs({{{symbols[0]!r}: 1}}) in Python"
        )


def largest_coefficient(terms: Terms) -> float:
    """Its size as a double. What cannot be drawn in doubles is refused."""
    require_values(frozenset().union(*(value.symbols for value in terms.values())))
    with suppress(OverflowError):
        largest = max(map(_size, terms.values()), default=0.0)
        if not terms or 1e-200 < largest < 1e200:
            return largest
    raise InputError(OUT_OF_RANGE)


def _size(value: Scalar) -> float:
    return abs(complex(value))


def _to_real_basis(_site: int, j: int, m: int) -> Expansion:
    """There (j, m) goes with cos(m phi) and (j, -m) with sin(m phi); rank 1 is x, y and z."""
    half = ONE / (-2 if m > 0 and m % 2 else 2)
    return (
        [((j, abs(m)), half), ((j, -abs(m)), half * (I if m > 0 else -I))] if m else [((j, 0), ONE)]
    )


def _from_real_basis(_site: int, j: int, m: int) -> Expansion:
    weight = ONE if m > 0 else -I
    pair = [((j, abs(m)), -weight if m % 2 else weight), ((j, -abs(m)), weight.conjugate())]
    return pair if m else [((j, 0), ONE)]


def _fewest_products(terms: Terms, floor: float, most: int) -> list[Factors]:
    """The best of a few ways, cut off after `most` + 1. The very fewest is NP-hard to find."""
    sites = support(terms) or [0]
    best = list(islice(_products(terms, sites, floor, eager=True), most + 1))
    for start in range(min(len(sites), _ORDERS_TRIED)):
        for eager in (True, False) if len(sites) > 2 else (True,):
            if len(best) > 1 and (start or not eager):
                order = [*sites[start:], *sites[:start]]
                other = list(islice(_products(terms, order, floor, eager), len(best)))
                best = min(best, other, key=len)
    return best


def _products(terms: Terms, sites: Sequence[int], floor: float, eager: bool) -> Iterator[Factors]:
    """Split off one site after another. Merging early can fill in a sparse remainder, so without
    `eager` only the last two sites are merged."""
    site, *others = sites
    if not others:
        yield from [{site: terms}] if terms else []
        return
    rows: Rows = {}
    for product, value in sorted(terms.items(), key=lambda term: term[0]):
        here = tuple(factor for factor in product if factor[0] == site)
        rows.setdefault(here, {})[tuple(f for f in product if f[0] != site)] = value
    if eager or len(others) == 1:
        pairs = _rank_factors(rows, floor)
    else:
        pairs = (({element: ONE}, row) for element, row in _above(rows, floor).items())
    for local, rest in pairs:
        for factors in _products(rest, others, floor, eager):
            yield {site: local, **factors}


def _above(rows: Rows, floor: float) -> Rows:
    if floor:
        rows = {e: {p: v for p, v in row.items() if _size(v) > floor} for e, row in rows.items()}
    return {element: row for element, row in rows.items() if row}


def _rank_factors(rows: Rows, floor: float) -> Iterator[tuple[Terms, Terms]]:
    """Gaussian elimination with the largest pivots, so that the terms do not cancel much."""
    while rows := _above(rows, floor):
        element, column = _pivot_column(rows)
        row = rows[element]
        yield column, row
        for other, weight in column.items():
            rows[other] = added(rows[other], scaled(row, -weight))


def _pivot_column(rows: Rows) -> tuple[Product, Terms]:
    """A row, and how much of it each row holds. If no division is exact, the row goes alone."""
    places = [(element, rest) for element, row in rows.items() for rest in row]
    places.sort(key=lambda place: -_size(rows[place[0]][place[1]]))
    for element, rest in places:
        pivot = rows[element][rest]
        with suppress(InputError):
            return element, {
                e: _quotient(row[rest], pivot) for e, row in rows.items() if rest in row
            }
    return places[0][0], {places[0][0]: ONE}


def _quotient(value: Scalar, divisor: Scalar) -> Scalar:
    """Scalars are no field: 1 + pi has no reciprocal, yet it divides its own multiples."""
    first = from_terms(dict(islice(terms_of(divisor).items(), 1)))
    for unit, coefficient in terms_of(value).items():
        if (guess := from_terms({unit: coefficient}) / first) * divisor == value:
            return guess
    if len(terms_of(divisor)) > _LONGEST_DIVISOR:
        raise InputError("the divisor is too long")
    return value / divisor
