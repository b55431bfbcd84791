"""What all the formats say about a result, worked out once."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from oracle.files.display import counted
from oracle.reporting.model import Band, Comparison, Entry, Outcome, Report

_NOUNS = {"verify": "Law", "prove": "Law", "paper": "Claim", "check": "Function"}
_OUTCOMES = ("fail", "undecided", "pass", "skipped")


def noun(report: Report) -> str:
    """What an entry of this report is."""
    return _NOUNS[report.command]


def problems(report: Report) -> list[Entry]:
    """The entries that stand in the way of a pass, refuted ones first."""
    return [entry for entry in gravest_first(report) if entry.outcome in ("fail", "undecided")]


def gravest_first(report: Report) -> list[Entry]:
    def gravity(entry: Entry) -> tuple[int, bool, bool]:
        states = {band.state for band in entry.profile}
        return _OUTCOMES.index(entry.outcome), "gross" not in states, "imprecise" not in states

    return sorted(report.entries, key=gravity)


def findings(report: Report) -> dict[str, list[Entry]]:
    """What is shown first, by heading: problems, then faults that do not fail the run."""
    known = [e for e in report.entries if e.failure and e.outcome in ("pass", "skipped")]
    sections = {
        "Failures": problems(report),
        "Errata" if report.command == "paper" else "Known failures": known,
    }
    return {heading: entries for heading, entries in sections.items() if entries}


def groups(report: Report) -> dict[str, list[Entry]]:
    grouped: dict[str, list[Entry]] = {}
    for entry in report.entries:
        grouped.setdefault(entry.group, []).append(entry)
    return grouped


def heading(report: Report, group: str) -> str:
    return group[:1].upper() + group[1:] or f"{noun(report)}s"


def bare(entries: Iterable[Entry]) -> list[Entry]:
    """Skipped entries with nothing more to say, such as functions that are not offered."""
    return [
        entry
        for entry in entries
        if entry.outcome == "skipped"
        and not any((entry.scope, entry.cases, entry.facts, entry.tables, entry.failure))
    ]


def footnotes(entry: Entry) -> list[str]:
    """The small print under an entry's title."""
    name = "" if entry.id == entry.title else entry.id
    return list(filter(None, [name, counted(entry.cases, "case") * bool(entry.cases), entry.scope]))


def status(entry: Entry) -> str:
    """The entry's label, which must never read as a pass when the entry is none."""
    stem = {"fail": "fail", "undecided": "undecided"}.get(entry.outcome, "")
    plain = stem in entry.label.lower() or (entry.outcome == "fail" and entry.label == "refuted")
    return entry.label if plain else f"{stem}: {entry.label}"


def tally(entries: Iterable[Entry]) -> str:
    counts = Counter(map(status, entries))
    return ", ".join(f"{number} {label}" for label, number in counts.items())


def provenance(report: Report) -> list[tuple[str, str]]:
    seed = [] if report.seed is None else [("Seed", str(report.seed))]
    versions = ", ".join(f"{name} {version}" for name, version in report.versions.items())
    return [*seed, ("Versions", versions)]


@dataclass(frozen=True)
class Cell:
    outcome: Outcome
    text: str
    detail: str = ""
    scope: str = ""


def names(comparison: Comparison) -> list[str]:
    """A heading for each run. Two runs of one implementation are told apart by number."""
    plain = [report.subject or report.title for report in comparison.reports]
    return [
        f"{name} ({plain[:index].count(name) + 1})" if plain.count(name) > 1 else name
        for index, name in enumerate(plain)
    ]


def matrix(comparison: Comparison) -> dict[str, list[Cell]]:
    """For each function that some run judged, a cell for each run."""
    runs = [{entry.id: entry for entry in report.entries} for report in comparison.reports]
    return {
        name: [_cell(run.get(name)) for run in runs]
        for name in dict.fromkeys(name for run in runs for name in run)
        if any(name in run and run[name].outcome != "skipped" for run in runs)
    }


def profiles(comparison: Comparison) -> dict[str, dict[str, tuple[Band, ...]]]:
    """For each function that has some, the profile of each run by its name."""
    found: dict[str, dict[str, tuple[Band, ...]]] = {}
    for name, report in zip(names(comparison), comparison.reports, strict=True):
        for entry in report.entries:
            if entry.profile:
                found.setdefault(entry.id, {})[name] = entry.profile
    return found


def _cell(entry: Entry | None) -> Cell:
    if entry is None or entry.outcome == "skipped":
        return Cell("skipped", entry.label if entry else "not run")
    detail = "; ".join(filter(None, [brief(entry), entry.scope]))
    return Cell(entry.outcome, status(entry), detail, entry.scope)


def brief(entry: Entry) -> str:
    """What sums up a function: where it can be trusted, and to how many digits."""
    if isinstance(text := entry.data.get("brief"), str):
        return text
    # Results that were saved without a grade have the count and the largest error alone.
    failures, max_ulp = entry.data.get("failures"), entry.data.get("max_ulp")
    if isinstance(failures, int) and failures:
        return f"{failures:,} of {entry.cases:,} wrong"
    return f"max {max_ulp:.3g} ulp" if isinstance(max_ulp, int | float) else ""
