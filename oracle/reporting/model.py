"""The one result model, from which every output format is made.

All strings are plain text, and may come from users or their programs: renderers escape them.
Only `formula` is markup (LaTeX), and it is ours.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, Literal

Command = Literal["verify", "prove", "paper", "check"]
Outcome = Literal["pass", "fail", "undecided", "skipped"]


@dataclass(frozen=True)
class Table:
    title: str
    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class ErrorCurve:
    """Error in ulps against j. None marks a j at which some answer was no finite number."""

    errors: tuple[tuple[float, float | None], ...]
    tolerance_ulp: float | None


@dataclass(frozen=True)
class Band:
    """The valid cases of one range of j. `digits` and `tail_digits` are the fewest among them."""

    from_j: float
    to_j: float
    digits: float | None
    tail_digits: float | None
    right: int
    imprecise: int
    gross: int
    declined: int

    @property
    def answered(self) -> int:
        return self.right + self.imprecise + self.gross

    @property
    def state(self) -> str:
        """The gravest that it has."""
        counts = {"gross": self.gross, "imprecise": self.imprecise, "right": self.right}
        return next((state for state, count in counts.items() if count), "declined")


@dataclass(frozen=True)
class Figure:
    caption: str
    png: bytes


@dataclass(frozen=True)
class Failure:
    """What went wrong, on the smallest case that shows it."""

    message: str
    case: tuple[tuple[str, str], ...] = ()
    diagnosis: str | None = None
    reproducer: str | None = None


@dataclass(frozen=True)
class Entry:
    """One law, one claim of the paper, or one function of an implementation.

    `label` is the word shown for it, such as "tested", "proved", "erratum" or "not offered".
    `data` holds the command's own JSON fields, which are written beside the common ones: plain
    JSON values (lists, not tuples), under other names than "verdict" and the fields below.
    """

    id: str
    title: str
    outcome: Outcome
    label: str
    group: str = ""
    formula: str | None = None
    scope: str = ""
    cases: int = 0
    failure: Failure | None = None
    facts: tuple[tuple[str, str], ...] = ()
    tables: tuple[Table, ...] = ()
    curve: ErrorCurve | None = None
    data: dict[str, Any] = field(default_factory=dict)
    profile: tuple[Band, ...] = ()


@dataclass(frozen=True)
class Report:
    """One run. It holds no clock time and no path, so the same run gives the same bytes.

    An `objection` is a reason why it is no pass, whatever its entries say. `fine_print` repeats
    those of the `notes` that a terminal shows only on request.
    """

    command: Command
    title: str
    summary: str
    invocation: str
    versions: dict[str, str]
    entries: tuple[Entry, ...]
    seed: int | None = None
    subject: str | None = None
    notes: tuple[str, ...] = ()
    tables: tuple[Table, ...] = ()
    figures: tuple[Figure, ...] = ()
    objection: str | None = None
    data: dict[str, Any] = field(default_factory=dict)
    fine_print: tuple[str, ...] = ()

    @property
    def verdict(self) -> Literal["pass", "fail"]:
        """Undecided is no pass, and neither is a run in which nothing was judged."""
        outcomes = {entry.outcome for entry in self.entries}
        return "pass" if outcomes - {"skipped"} == {"pass"} and not self.objection else "fail"

    def objected(self, reason: str) -> "Report":
        summary = f"{reason[:1].upper()}{reason[1:]}. {self.summary}".strip()
        return replace(self, objection=reason, summary=summary)


@dataclass(frozen=True)
class Comparison:
    """Several runs, shown side by side."""

    reports: tuple[Report, ...]

    title = "Implementations side by side"

    @classmethod
    def of(cls, results: Iterable["Result"]) -> "Comparison":
        runs = (r.reports if isinstance(r, Comparison) else (r,) for r in results)
        return cls(tuple(report for run in runs for report in run))

    @property
    def summary(self) -> str:
        passed = sum(report.verdict == "pass" for report in self.reports)
        return f"{passed} of {len(self.reports)} runs passed."

    @property
    def verdict(self) -> Literal["pass", "fail"]:
        return "pass" if {report.verdict for report in self.reports} == {"pass"} else "fail"


Result = Report | Comparison
