"""A state as an exact sum of modes, each an eigenfunction of the commutator."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial, reduce
from itertools import product as cartesian

from gmpy2 import mpq

from oracle.exact.combinations import Product, Terms, added, collect, scaled
from oracle.exact.scalar import ONE, Scalar, from_terms, sqrt, terms_of
from oracle.exact.units import Unit
from oracle.phase_space.evolution.atoms import Atoms
from oracle.phase_space.evolution.krylov import Budget, Vector, krylov, out_of_reach
from oracle.phase_space.evolution.polynomials import Polynomial, Ring
from oracle.phase_space.evolution.roots import Root, forms_of_roots, roots_of

Mode = tuple[Scalar, Terms]  # frequency, amplitude


def _square_root(ring: Ring, square: Polynomial, atoms: Atoms) -> Scalar:
    value = ring.scalar(square)
    return sqrt(value) if square.is_constant() else atoms.named("sqrt", value)


def _reciprocal(denominator: Polynomial, root: Root, roots: list[Scalar], atoms: Atoms) -> Scalar:
    ring, divisor = root.ring, ONE
    for square, value in zip(root.squares, roots, strict=True):
        while not square.is_constant() and (denominator % square).is_zero():
            denominator, divisor = denominator / square, divisor * value**2
    constant, factors = denominator.factor()
    divisors = (
        (atoms.named("", ring.scalar(factor)) if len(factor) > 1 else ring.scalar(factor))
        ** int(power)
        for factor, power in factors
    )
    return ONE / math.prod(divisors, start=divisor * ring.scalar(ring.one * constant))


def _modes_of(
    root: Root, polynomial: Polynomial, vectors: list[Vector], atoms: Atoms, budget: Budget
) -> Iterator[Mode]:
    """Lagrange's projector q(C) / q(root), where q is the polynomial without that root."""
    ring = root.ring
    quotient = root.evaluate(ring.coefficients(polynomial))[-2::-1]
    numerator, denominator = root.reciprocal(root.evaluate(quotient)[-1])
    fractions = {}
    for place in {place for vector in vectors for place in vector}:
        parts = (q * v[place] for q, v in zip(quotient, vectors, strict=False) if place in v)
        top = sum(parts, 0 * ring.one)
        budget.spend(len(top) * len(numerator) // 3000)
        if not (top := root.reduced(top * numerator)).is_zero():
            common = top.gcd(denominator)
            fractions[place] = top / common, denominator / common
    principal = [_square_root(ring, square, atoms) for square in root.squares]
    below = {
        place: _reciprocal(bottom, root, principal, atoms)
        for place, (_, bottom) in fractions.items()
    }
    for roots in cartesian(*((value, -value) for value in principal)):
        amplitude = collect(
            (product, ring.scalar(top, roots) * below[product, radicand] * sqrt(radicand))
            for (product, radicand), (top, _) in sorted(fractions.items(), key=lambda item: item[0])
        )
        if amplitude:
            yield ring.scalar(root.value, roots), amplitude


def _solved(
    commutator: Callable[[Terms], Terms], ring: Ring, state: Terms, atoms: Atoms, budget: Budget
) -> list[Mode]:
    vectors, polynomial = krylov(ring, commutator, state, budget, partial(forms_of_roots, ring))
    roots = roots_of(ring, polynomial)
    modes = [mode for root in roots for mode in _modes_of(root, polynomial, vectors, atoms, budget)]
    # Substitution into the equation of motion, and the value at t = 0.
    residuals = [
        added(commutator(amplitude), scaled(amplitude, -omega)) for omega, amplitude in modes
    ]
    residuals.append(reduce(added, (amplitude for _, amplitude in modes), scaled(state, -ONE)))
    if any(atoms.cleared(value) for residual in residuals for value in residual.values()):
        raise out_of_reach("the solution found did not pass its check")
    return modes


def _independent_parts(state: Terms) -> list[tuple[Scalar, Terms]]:
    """The state as a sum of factor x part, with no pi or symbol in a part.

    A part stands beside one product of pi and symbols. After a few steps there are thousands, so
    those that are rational combinations of others are left to their factors.
    """
    parts: dict[Unit, dict[tuple[Product, int], mpq]] = defaultdict(dict)
    for product, value in state.items():
        for (radicand, pi_power, monomial), rational in terms_of(value).items():
            parts[1, pi_power, monomial][product, radicand] = rational
    units = sorted(parts, key=lambda unit: len(parts[unit]))
    found: list[tuple[dict[Unit, mpq], Unit]] = []
    # Each row is a part less a combination of earlier ones: its pivot, itself, and its weights.
    rows: list[tuple[tuple[Product, int], dict[tuple[Product, int], mpq], dict[int, mpq]]] = []
    for unit in units:
        rest, weights = parts[unit], dict[int, mpq]()
        for pivot, row, row_weights in rows:
            if pivot in rest:
                ratio = rest[pivot] / row[pivot]
                rest = added(rest, {place: -ratio * x for place, x in row.items()})
                weights = added(weights, {k: ratio * x for k, x in row_weights.items()})
        if rest:
            rows.append(
                (min(rest), rest, {k: -x for k, x in weights.items()} | {len(found): mpq(1)})
            )
            found.append(({unit: mpq(1)}, unit))
        else:
            for k, weight in weights.items():
                found[k][0][unit] = weight
    return [
        (
            from_terms(factor),
            collect((p, from_terms({(n, 0, ()): x})) for (p, n), x in parts[unit].items()),
        )
        for factor, unit in found
    ]


def modes(
    commutator: Callable[[Terms], Terms], ring: Ring, state: Terms, atoms: Atoms, budget: Budget
) -> Iterator[tuple[Scalar, list[Mode]]]:
    """The state as a sum of factors, each times a sum of modes."""
    for factor, part in _independent_parts(state):
        yield factor, _solved(commutator, ring, part, atoms, budget)
