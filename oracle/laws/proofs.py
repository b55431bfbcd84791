"""Proof by exhaustion: a multilinear law that holds on a basis holds for all operands.

A law on plain numbers is proved for the small arguments of its domain, by trying them all.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product
from typing import Any

from oracle.bounds import require_within
from oracle.errors import UndecidedError
from oracle.laws.generic import generic_operands, harmonics
from oracle.laws.law import Law
from oracle.laws.memory import remember_only
from oracle.laws.operands import (
    Indices,
    LinearHamiltonian,
    NaturalHamiltonian,
    Spin,
    tensor_indices,
)
from oracle.laws.registry import all_laws
from oracle.laws.tally import Tally, spins_text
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
_LARGEST_REMEMBERED = 9  # a dimension; what is kept grows as its fourth power


def is_provable(law: Law) -> bool:
    return law.multilinear or law.domain is not None


@lru_cache(maxsize=1)
def _bases(system: SpinSystem) -> dict[Any, list[Any]]:
    indices = list(product(*tensor_indices(system)))
    operators = [system.product_operator(*each) for each in indices]
    functions = list(map(wigner, operators))
    remember_only([*operators, *functions] if system.dimension <= _LARGEST_REMEMBERED else [])
    ranks = [([j for j, _ in each if j], op) for each, op in zip(indices, operators, strict=True)]
    return {
        SpinSystem: [system],
        Indices: indices,
        Spin: list(range(1, len(system) + 1)),
        Operator: operators,
        WignerFunction: functions,
        NaturalHamiltonian: [operator for nonzero, operator in ranks if len(nonzero) <= 2],
        LinearHamiltonian: [operator for nonzero, operator in ranks if sum(nonzero) <= 1],
    }


def _exhaust(
    law: Law, system: SpinSystem | None, tuples: Iterable[tuple[Any, ...]], tally: Tally
) -> None:
    for arguments in tuples:
        tally.judge(law, system, arguments)
        if tally.has_ended:
            return


def _exhaust_at_once(law: Law, system: SpinSystem, tally: Tally) -> None:
    count, basis = len(law.parameters), harmonics(system)
    equations: list[Any] = law.statements(*generic_operands(system, count))
    if wrong := set().union(*((each.left - each.right).tuples() for each in equations)):
        tally.judge(law, system, tuple(basis[int(number)] for number in min(wrong)))
        raise UndecidedError("it fails on the table of products, which the engine contradicts")
    tally.cases = len(basis) ** count
    tally.telling = len(set().union(*(each.left.tuples() for each in equations)))


@dataclass(frozen=True)
class Proof:
    """Of a law on the basis of a system or, with no system, on its domain."""

    law: str
    system: SpinSystem | None


def run_proof(proof: Proof, tell: Tell) -> Tally:
    law, system, tally = all_laws()[proof.law], proof.system, Tally()
    kinds = list(law.parameters.values())
    tell(f"{law.id} on {spins_text(system)}" if system else law.id)
    with tally.machinery("going through the cases"):
        if system is None:
            _exhaust(law, None, law.domain.tuples() if law.domain else (), tally)
        elif len(kinds) > 2 and set(kinds) == {WignerFunction}:
            _exhaust_at_once(law, system, tally)
        else:
            _exhaust(law, system, product(*(_bases(system)[kind] for kind in kinds)), tally)
    if system and not tally.has_ended:
        tally.systems[system] = tally.cases
    return tally


def prove_laws(
    laws: Sequence[Law],
    systems: Sequence[SpinSystem],
    jobs: int | None = 1,
    advance: Advance = silently,
) -> dict[str, Tally]:
    for system in systems:
        require_within("proof_dimension", system.dimension, "the dimension of a system to exhaust")
    _bases.cache_clear()
    on_bases = [law for law in laws if law.multilinear]
    proofs = [Proof(law.id, each) for each in systems for law in on_bases if law.applies(each)]
    proofs += [Proof(law.id, None) for law in laws if law.domain]
    tallies = {law.id: Tally() for law in laws}
    for proof, tally in zip(proofs, run_all(run_proof, proofs, jobs, advance), strict=True):
        tallies[proof.law] += tally
    return tallies
