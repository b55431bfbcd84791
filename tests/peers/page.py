"""The page reports/peers.md: a table of all the libraries, and then the results of each."""

from fractions import Fraction

from oracle.conformance.functions import FUNCTIONS
from oracle.conformance.judging.tolerance import Tolerance
from oracle.reporting import wording

_INTRODUCTION = """\
`make peers` writes this page from `spin-oracle check NAME` on each [built-in
adapter](../docs/peers.md). A call is *valid* if it obeys the selection rules. On an invalid call, 0
and an exception are both right. A pass means that no case failed in the range given.

The tolerance is ours: {rule}. A library may fail it and still serve its own purpose, so look at the
size of the errors, and at the j where they start. That j is the smallest at which a failure was
found.

Each kind of failure is shown by one example. All {count} examples were confirmed: the library was
called again without our adapter, and the true value was taken from SymPy, mpmath or the definition.
The other figures are the checker's own."""
_LAWS = """\
The kernel of QuTiP's `wigner_transform`, with `fullparity=False`, was put through the
[Stratonovich postulates](../docs/laws-on-your-code.md), which need no true values."""


def judged(report):
    return [entry for entry in report.entries if entry.cases or entry.outcome == "fail"]


def _table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(
        "| " + " | ".join(c.replace("|", r"\|") for c in line) + " |" for line in lines
    )


def _code(lines):
    return "```text\n" + "\n".join(lines) + "\n```"


def _folded(title, lines):
    return f"<details><summary>{title}</summary>\n\n{_code(lines)}\n\n</details>"


def _entries(reports):
    by_name = {entry.id: entry for report in reports for entry in judged(report)}
    return [by_name[name] for name in FUNCTIONS if name in by_name]


def _fails(entry, is_valid):
    return any(example["valid"] == is_valid for example in entry.data["examples"])


def _onset(entry):
    first = Fraction(next(band.from_j for band in entry.profile if band.gross + band.imprecise))
    return f"`{entry.id}` from j = {first}" + " (past its promise)" * ("promised" in entry.label)


def _overview_row(peer, reports):
    entries = _entries(reports)
    wrong = [_onset(entry) for entry in entries if _fails(entry, True)]
    wrong += [f"`{entry.id}` undecided" for entry in entries if entry.outcome == "undecided"]
    return [
        f"[{peer}](#{peer}) {reports[0].versions[peer]}",
        f"{len(entries) - len(wrong)} of {len(entries)}",
        "; ".join(wrong) or "none",
        ", ".join(f"`{entry.id}`" for entry in entries if _fails(entry, False)) or "none",
    ]


def _count(entry, kind):
    counts = entry.data[kind]
    if counts["failures"]:
        return f"**{counts['failures']:,} of {counts['cases']:,} wrong**"
    return f"{counts['cases']:,} right" if counts["cases"] else "–"


def _function_row(entry):
    remark = f"{entry.label}: {entry.data['brief']}"
    return [f"`{entry.id}`", _count(entry, "valid"), remark, entry.scope, _count(entry, "invalid")]


def _section(peer, reports):
    entries = _entries(reports)
    notes = list(dict.fromkeys(note for report in reports for note in report.notes))
    said = [note.partition(": ")[2] for note in notes if note.startswith("The adapter says: ")]
    yield f"## {peer}"
    yield " ".join(said)
    header = ["Function", "Valid calls", "Result", "Range", "Invalid calls"]
    yield _table(header, map(_function_row, entries))
    for entry in sorted((e for e in entries if e.failure), key=lambda e: not _fails(e, True)):
        yield f"**`{entry.id}`**"
        yield _code(filter(None, [entry.failure.message, entry.failure.diagnosis]))
    details = [note for note in notes if not note.startswith("The adapter says: ")]
    details += [line for report in reports for line in (report.invocation, report.summary)]
    yield _folded("What was declined or cut for time, and the commands that repeat this", details)


def _laws(laws):
    yield "## QuTiP's kernel and the laws"
    yield _LAWS
    for report in laws.values():
        lines = [f"{entry.id}: {wording.status(entry)}" for entry in judged(report)]
        lines += [entry.failure.message for entry in report.entries if entry.failure]
        verdict = f"{report.verdict.upper()}: {report.summary}"
        yield _code([f"$ {report.invocation}", *lines, *report.notes, verdict])


def render(checks, laws):
    """`checks` has the reports on each peer, and `laws` those on QuTiP's kernel."""
    entries = [entry for reports in checks.values() for entry in _entries(reports)]
    count = sum(len(entry.data["examples"]) for entry in entries)
    header = [
        "Library",
        "Functions right on valid calls",
        "Failures on valid calls",
        "On invalid calls",
    ]
    blocks = [
        "# Other libraries, checked",
        _INTRODUCTION.format(rule=Tolerance(), count=count),
        _table(header, (_overview_row(*each) for each in checks.items())),
        *(block for each in checks.items() for block in _section(*each)),
        *_laws(laws),
    ]
    return "\n\n".join(filter(None, blocks)) + "\n"
