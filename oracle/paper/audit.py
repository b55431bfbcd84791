"""Recomputing claims, and noticing when one no longer has the status that the ledger records."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cache
from importlib import import_module
from typing import Any

from oracle.errors import InputError, LimitError
from oracle.laws.law import shown
from oracle.laws.tally import Counterexample
from oracle.operators.system import SpinSystem
from oracle.paper.claim import ONE_SPIN, Body, Claim
from oracle.paper.notation import Notation
from oracle.phase_space.transform import WignerFunction
from oracle.workers import Advance, Tell, run_all

PARTS = (
    "introduction",
    "one_spin",
    "two_spins",
    "product_operators",
    "transform",
    "expansions",
    "star_one_spin",
    "star_many_spins",
    "few_spins",
    "cnot",
    "entanglement",
    "three_spins",
    "angular_momentum",
    "quaternions",
    "non_hermitian",
    "appendices",
)


@cache
def ledger() -> tuple[Claim, ...]:
    """Every claim, in the order of the paper."""
    modules = (import_module(f"oracle.paper.{part}") for part in PARTS)
    return tuple(x for module in modules for x in vars(module).values() if isinstance(x, Claim))


@cache
def _claims_by_id() -> dict[str, Claim]:
    return {each.id: each for each in ledger()}


def chosen_claims(lists_of_ids: Sequence[str]) -> list[Claim]:
    """The claims named in these comma-separated lists, or else all."""
    claims = _claims_by_id()
    wanted = [name.strip() for names in lists_of_ids for name in names.split(",")]
    for name in wanted:
        if name not in claims:
            close = get_close_matches(name, claims)
            hint = f"did you mean {' or '.join(close)}?" if close else "the report lists their ids"
            raise InputError(f"there is no claim {name!r}; {hint}")
    return [each for name, each in claims.items() if name in wanted or not wanted]


@dataclass
class Finding:
    """`problem` is set if the claim did not come out as the ledger records it."""

    claim: Claim
    cases: int = 0
    operands: dict[SpinSystem, str] = field(default_factory=dict)
    counterexample: Counterexample | None = None
    problem: str | None = None


class _VacuousError(Exception):
    pass


def _shown(value: object) -> str:
    return shown(value.text("angles") if isinstance(value, WignerFunction) else value)


def _refute(body: Body, route: type[Notation], finding: Finding) -> Counterexample | None:
    """The first case that fails. If none does, `finding` gets the extent of what held."""
    cases = 0
    for system in finding.claim.systems or ONE_SPIN:
        notation, telling = route(system), False
        for case in body(notation):
            if broken := next((each for each in case.equations if not each.holds()), None):
                sides = (*case.where, ("left side", broken.left), ("right side", broken.right))
                return Counterexample("", system, tuple((k, _shown(v)) for k, v in sides))
            if not case.telling and not case.where:
                raise _VacuousError
            cases, telling = cases + 1, telling or case.telling
        if not telling:
            raise _VacuousError
        finding.operands[system] = notation.operands
    finding.cases = cases
    return None


def _problem(claim: Claim, finding: Finding) -> str | None:
    true_form = claim.correction.body if claim.correction else claim.body
    for route in claim.routes:
        if found := _refute(true_form, route, finding):
            finding.counterexample = found
            subject = "The correction" if claim.correction else "This claim, recorded as confirmed,"
            return f"{subject} fails by {route.name}."
    if claim.correction:
        refutations = [_refute(claim.body, route, Finding(claim)) for route in claim.routes]
        for route, found in zip(claim.routes, refutations, strict=True):
            if found is None:
                return f"This claim, recorded as an erratum, holds as printed by {route.name}."
        if len(set(refutations)) != 1:
            return "The routes do not agree on the counterexample."
        finding.counterexample = refutations[0]
    return None


def recompute(claim: Claim) -> Finding:
    finding = Finding(claim)
    try:
        finding.problem = _problem(claim, finding)
    except LimitError:
        raise
    except _VacuousError:
        finding.problem = "The check says no more than 0 = 0."
    except Exception as error:
        finding.problem = f"The check raised {type(error).__name__}: {error}"
    return finding


def _recompute_by_id(name: str, tell: Tell) -> dict[str, Any]:
    """A claim holds functions that cannot pass between processes, so only the rest comes back."""
    tell(name)
    claim = _claims_by_id()[name]
    return {key: value for key, value in vars(recompute(claim)).items() if key != "claim"}


def audit(claims: Sequence[Claim], jobs: int | None, advance: Advance) -> list[Finding]:
    found = run_all(_recompute_by_id, [claim.id for claim in claims], jobs, advance)
    return [Finding(claim, **rest) for claim, rest in zip(claims, found, strict=True)]
