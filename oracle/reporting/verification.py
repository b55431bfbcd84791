"""The report of `verify`."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

from oracle.laws.law import Law
from oracle.laws.tally import Tally, spins_text
from oracle.operators.system import SpinSystem
from oracle.reporting.laws import law_entry, undecided_sentence
from oracle.reporting.model import Entry, Report, Table
from oracle.reporting.versions import versions

_DEPTH_HEADER = ("Law", "Distinct", "Coupled", "N ≥ 3", "Mixed J", "Structured")


def _is_mixed(system: SpinSystem) -> bool:
    return len(set(system.spins)) > 1


def _scope(tally: Tally) -> str:
    if not (systems := list(tally.systems)):
        return "Random arguments."
    fewest, most = min(map(len, systems)), max(map(len, systems))
    top = max(max(system.spins) for system in systems)
    count = (
        "One spin"
        if most == 1
        else f"{most} spins"
        if fewest == most
        else f"{fewest} to {most} spins"
    )
    if len(systems) == 1:
        spins = f"Spins {spins_text(systems[0])}"
    else:
        spins = f"{count} 1/2" if 2 * top == 1 else f"{count}, J up to {top}"
        spins += ", also mixed" * any(map(_is_mixed, systems))
    if tally.largest_dense:
        return f"{spins}; dense up to dimension {tally.largest_dense}."
    return f"{spins}; no dense operands." if tally.styles else f"{spins}."


def _depth(tally: Tally) -> dict[str, int]:
    def on(is_counted: Callable[[SpinSystem], bool]) -> int:
        return sum(count for system, count in tally.systems.items() if is_counted(system))

    return {
        "distinct": tally.telling,
        "coupled": on(lambda system: len(system) > 1),
        "three_or_more_spins": on(lambda system: len(system) > 2),
        "mixed_j": on(_is_mixed),
        "structured": tally.structured,
    }


def _tables(entries: Sequence[Entry], tallies: dict[str, Tally]) -> tuple[Table, ...]:
    depths = tuple(
        (entry.id, *map(str, entry.data["depth"].values()))
        for entry in entries
        if tallies[entry.id].systems
    )
    styles = sum((tally.styles for tally in tallies.values()), Counter[str]())
    tables = (
        Table("Depth: the distinct cases that were not 0 = 0", _DEPTH_HEADER, depths),
        Table(
            "The operators that were drawn",
            ("Kind", "Cases that had one"),
            tuple((style, str(styles[style])) for style in sorted(styles)),
        ),
    )
    return tuple(table for table in tables if table.rows)


def verification_report(
    laws: Sequence[Law], tallies: dict[str, Tally], seed: int, command: str, only: str
) -> Report:
    entries = tuple(
        replace(
            law_entry(law, tallies[law.id], law.group, "tested", _scope(tallies[law.id]), command),
            data={"depth": _depth(tallies[law.id])},
        )
        for law in laws
    )
    outcomes = Counter(entry.outcome for entry in entries)
    cases = sum(entry.cases for entry in entries)
    return Report(
        "verify",
        "Verification on random spin systems",
        f"{outcomes['pass']} laws held and {outcomes['fail']} were refuted, in {cases:,} cases."
        + undecided_sentence(entries)
        + (f" {outcomes['skipped']} were not tested." if outcomes["skipped"] else ""),
        command + only,
        versions("hypothesis", "sympy", "mpmath"),
        entries,
        seed,
        notes=("These laws were tested on samples. For proofs, run spin-oracle prove.",),
        tables=_tables(entries, tallies),
    )
