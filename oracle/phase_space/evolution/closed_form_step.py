"""One step of evolution in closed form."""

from collections import defaultdict
from dataclasses import replace
from functools import lru_cache

from oracle.exact.combinations import Product, Terms, added, collect, scaled, support
from oracle.exact.scalar import ONE, I, Scalar, least_denominator, terms_of
from oracle.phase_space.evolution.atoms import Atoms
from oracle.phase_space.evolution.krylov import Budget
from oracle.phase_space.evolution.modes import modes
from oracle.phase_space.evolution.polynomials import Ring
from oracle.phase_space.evolution.steps import Commutator
from oracle.phase_space.routes.expansions import identity_value_of, norm_of


def _commuting_parts(whole: Commutator) -> list[Commutator]:
    """Parts that commute can act in turn, which gives products of cosines and small subspaces."""
    if whole.max_order is not None:  # truncated generators need not commute when their terms do
        return [whole]
    by_spins: dict[tuple[int, ...], Terms] = defaultdict(dict)
    for product, value in whole.hamiltonian.items():
        by_spins[tuple(factor[0] for factor in product)][product] = value
    groups: list[list[Terms]] = []
    touching: list[set[int]] = []
    for spins, terms in sorted(by_spins.items()):
        commutator, group, sites = replace(whole, hamiltonian=terms), [terms], set(spins)
        for index in reversed(range(len(groups))):
            if touching[index].intersection(spins) and any(map(commutator, groups[index])):
                group += groups.pop(index)
                sites |= touching.pop(index)
        groups.append(group)
        touching.append(sites)
    # Parts with the same couplings stay together, so that their frequencies add up.
    parts: dict[object, Terms] = defaultdict(dict)
    for index, group in enumerate(groups):
        terms = {product: value for each in group for product, value in each.items()}
        parts[frozenset().union(*(value.symbols for value in terms.values())) or index] |= terms
    return [replace(whole, hamiltonian=terms) for terms in parts.values()]


@lru_cache(maxsize=1 << 12)
def _norm(product: Product, power: int) -> Scalar:
    return norm_of(product) ** power


def _normalised(terms: Terms, power: int = 1) -> Terms:
    """On orthonormal harmonics the structure constants are free of pi."""
    return {product: value * _norm(product, power) for product, value in terms.items()}


def _advance_part(
    part: Commutator, state: Terms, time: Scalar, atoms: Atoms, budget: Budget
) -> Terms:
    sites = set(support(part.hamiltonian))
    moving = {p: v for p, v in state.items() if any(factor[0] in sites for factor in p)}
    if not moving or not part(moving):
        return state
    unit = ONE / identity_value_of(part.sizes)
    couplings = list(scaled(_normalised(part.hamiltonian), unit).values())
    scale = least_denominator(couplings)
    ring = Ring(frozenset().union(*(value.symbols for value in couplings)))

    def commutator(terms: Terms) -> Terms:
        return scaled(_normalised(part(_normalised(terms, -1))), scale)

    def turned(frequency: Scalar, amplitude: Terms) -> Terms:
        cos, sin = atoms.cos_sin(frequency / scale * time)
        return scaled(amplitude, cos - I * sin)

    pieces: list[tuple[Product, Scalar]] = []
    for factor, solution in modes(commutator, ring, _normalised(moving), atoms, budget):
        evolved = collect(item for mode in solution for item in turned(*mode).items())
        size = sum(len(terms_of(value)) for value in evolved.values())
        budget.spend(size * len(terms_of(factor)) // 8)
        pieces += scaled(evolved, factor).items()
    return added(
        {p: v for p, v in state.items() if p not in moving}, _normalised(collect(pieces), -1)
    )


def advance_exactly(commutator: Commutator, state: Terms, time: Scalar, atoms: Atoms) -> Terms:
    budget = Budget()
    for part in _commuting_parts(commutator):
        state = _advance_part(part, state, time, atoms, budget)
    return collect((product, atoms.shortened(value)) for product, value in state.items())
