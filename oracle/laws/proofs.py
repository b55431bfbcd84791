"""Proof by exhaustion: a multilinear law that holds on a basis holds for all operands."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from typing import Any

from oracle.bounds import require_within
from oracle.exact.combinations import Product, Terms, collect
from oracle.exact.scalar import ONE
from oracle.laws.law import Law, Refuted
from oracle.laws.operands import (
    Indices,
    LinearHamiltonian,
    NaturalHamiltonian,
    Spin,
    tensor_indices,
)
from oracle.laws.registry import all_laws
from oracle.laws.statements.products import associativity
from oracle.laws.tally import Tally, counterexample, spins_text
from oracle.operators.internal import sum_terms
from oracle.operators.operator import Operator
from oracle.operators.system import SpinSystem
from oracle.phase_space.plain import wigner
from oracle.phase_space.transform import WignerFunction
from oracle.workers import Advance, Tell, run_all, silently

DEFAULT_SYSTEMS = (
    *(SpinSystem(f"{twice}/2") for twice in range(1, 7)),
    SpinSystem("1/2", "1/2"),
    SpinSystem("1/2", "1/2", "1/2"),
    SpinSystem("1/2", 1),
)


def is_provable(law: Law) -> bool:
    return law.multilinear or law is associativity


@lru_cache(maxsize=4)
def _bases(system: SpinSystem) -> dict[Any, list[Any]]:
    indices = list(product(*tensor_indices(system)))
    operators = [system.product_operator(*each) for each in indices]
    ranks = [([j for j, _ in each if j], op) for each, op in zip(indices, operators, strict=True)]
    return {
        SpinSystem: [system],
        Indices: indices,
        Spin: list(range(1, len(system) + 1)),
        Operator: operators,
        WignerFunction: list(map(wigner, operators)),
        NaturalHamiltonian: [operator for nonzero, operator in ranks if len(nonzero) <= 2],
        LinearHamiltonian: [operator for nonzero, operator in ranks if sum(nonzero) <= 1],
    }


def _exhaust(law: Law, system: SpinSystem) -> Tally:
    outcome = Tally()
    for arguments in product(*(_bases(system)[kind] for kind in law.parameters.values())):
        outcome.cases += 1
        try:
            outcome.telling += law.check(*arguments)
        except Refuted as refutation:
            outcome.failure = counterexample(law, system, arguments, refutation)
            break
    return outcome


def _exhaust_associativity(system: SpinSystem) -> Tally:
    """Each pair goes through the engine once, and the many triples use that table."""
    keys = [
        tuple((site, j, m) for site, (j, m) in enumerate(each) if j)
        for each in _bases(system)[Indices]
    ]
    basis = {key: WignerFunction(system, {key: ONE}) for key in keys}
    table: dict[tuple[Product, Product], Terms] = {
        (a, b): sum_terms(basis[a].star(basis[b])) for a, b in product(keys, repeat=2)
    }
    outcome = Tally()
    for a, b, c in product(keys, repeat=3):
        left = collect((e, x * y) for d, x in table[a, b].items() for e, y in table[d, c].items())
        right = collect((e, x * y) for d, x in table[b, c].items() for e, y in table[a, d].items())
        outcome.cases += 1
        outcome.telling += bool(left)
        if left != right:
            sides = f"{WignerFunction(system, left)} differs from {WignerFunction(system, right)}"
            triple = basis[a], basis[b], basis[c]
            outcome.failure = counterexample(associativity, system, triple, Refuted(sides))
            break
    return outcome


@dataclass(frozen=True)
class Proof:
    law: str
    system: SpinSystem


def run_proof(proof: Proof, tell: Tell) -> Tally:
    tell(f"{proof.law} on {spins_text(proof.system)}")
    law = all_laws()[proof.law]
    if law is associativity:
        outcome = _exhaust_associativity(proof.system)
    else:
        outcome = _exhaust(law, proof.system)
    outcome.drawn["system", spins_text(proof.system)] = outcome.cases
    return outcome


def prove_laws(
    laws: Sequence[Law],
    systems: Sequence[SpinSystem],
    jobs: int | None = 1,
    advance: Advance = silently,
) -> dict[str, Tally]:
    for system in systems:
        require_within("proof_dimension", system.dimension, "the dimension of a system to exhaust")
    proofs = [Proof(law.id, system) for system in systems for law in laws if law.applies(system)]
    outcomes = {law.id: Tally() for law in laws}
    for proof, outcome in zip(proofs, run_all(run_proof, proofs, jobs, advance), strict=True):
        outcomes[proof.law] += outcome
    return outcomes
