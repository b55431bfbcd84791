"""Results as GitHub-flavoured Markdown, fit for a job summary."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from oracle.files.display import one_line, printable, shortened
from oracle.reporting import profiles, wording
from oracle.reporting.model import Comparison, Entry, Report, Result, Table

_LONGEST_TEXT = 4000
_JOB_SUMMARY_BYTES = 2**20
_ENTITIES = {"<": "&lt;", ">": "&gt;", "&": "&amp;"}
_MARKUP = re.compile(
    r"[\\`*\[\]<>&|~$#@]"
    r"|(?<![^\W_])_|_(?![^\W_])"  # An underscore inside a word is no emphasis.
    r"|:(?=//|[\w+-]+:)|(?<=www)\."  # Bare links and emoji.
    r"|^[-+=](?![\w(])"
)


def render(result: Result) -> str:
    text = _joined(result)
    if len(text.encode()) > _JOB_SUMMARY_BYTES:
        # A longer summary is not shown at all.
        return _joined(_without_details(result))
    return text


def _joined(result: Result) -> str:
    blocks = _comparison(result) if isinstance(result, Comparison) else _report(result)
    return "\n\n".join(filter(None, blocks)) + "\n"


def _without_details(result: Result) -> Result:
    if isinstance(result, Comparison):
        return result
    return replace(
        result,
        entries=tuple(replace(entry, facts=(), tables=()) for entry in result.entries),
        tables=(),
        notes=(*result.notes, "Details are left out for length; the HTML and JSON have them."),
    )


def _text(text: str) -> str:
    line = shortened(one_line(text), _LONGEST_TEXT)
    escaped = _MARKUP.sub(lambda found: _ENTITIES.get(found[0], f"\\{found[0]}"), line)
    return re.sub(r"^(\d+)([.)])(?= |$)", r"\1\\\2", escaped)


def _code(text: str) -> str:
    text = printable(text)
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{fence}text\n{text}\n{fence}"


def _formula(latex: str | None) -> str:
    """In a table a bar would end the cell, and GitHub refuses \\operatorname."""
    if not latex:
        return ""
    latex = one_line(latex).replace("`", "'").replace(r"\operatorname", r"\mathrm")
    bars = {r"\|": r"\Vert ", "|": r"\vert ", "<": r"\lt ", ">": r"\gt "}
    return "$`" + re.sub(r"\\.|[|<>]", lambda found: bars.get(found[0], found[0]), latex) + "`$"


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _titled_table(table: Table) -> Iterator[str]:
    yield table.title and f"**{_text(table.title)}**"
    yield _table(list(map(_text, table.header)), (list(map(_text, row)) for row in table.rows))


def _pairs(pairs: Iterable[tuple[str, str]], between: str = ": ") -> str:
    return "\n".join(f"- {_text(name)}{between}{_text(value)}" for name, value in pairs)


def _status(outcome: str, text: str) -> str:
    return f"**{_text(text)}**" if outcome in ("fail", "undecided") else _text(text)


def _verdict(result: Result) -> str:
    return f"**{result.verdict.upper()}**: {_text(result.summary)}"


def _report(report: Report) -> Iterator[str]:
    yield f"# {_text(report.title)}"
    yield _verdict(report)
    for entry in wording.gravest_first(report):
        if entry.profile:
            status = _status(entry.outcome, wording.status(entry))
            yield f"**{_name(entry)}**: {status}; {_text(wording.brief(entry))}"
            yield from _titled_table(profiles.table(entry.profile))
    for heading, entries in wording.findings(report).items():
        yield f"## {heading}"
        for entry in entries:
            yield from _finding(entry)
    for group, entries in wording.groups(report).items():
        yield f"## {_text(wording.heading(report, group))}"
        yield _overview(wording.noun(report), entries)
        yield from _details(entries)
    if report.notes or report.tables:
        yield "## Notes"
        yield from map(_text, report.notes)
        for table in report.tables:
            yield from _titled_table(table)
    yield "## This run"
    yield from _provenance(report)


def _comparison(comparison: Comparison) -> Iterator[str]:
    names = wording.names(comparison)
    yield f"# {comparison.title}"
    yield _verdict(comparison)
    rows = [
        [_text(function), *map(_cell, cells)]
        for function, cells in wording.matrix(comparison).items()
    ]
    verdicts = ["Verdict", *(f"**{report.verdict.upper()}**" for report in comparison.reports)]
    yield _table(["Function", *map(_text, names)], [*rows, verdicts])
    for function, each in wording.profiles(comparison).items():
        yield from _titled_table(profiles.side_by_side(f"Digits of {function}", each))
    for name, report in zip(names, comparison.reports, strict=True):
        yield f"## {_text(name)}"
        yield _verdict(report)
        for entries in wording.findings(report).values():
            for entry in entries:
                yield from _finding(entry)
                yield _pairs(entry.facts)
        yield from map(_text, report.notes)
        yield "### This run"
        yield from _provenance(report)


def _cell(cell: wording.Cell) -> str:
    if cell.outcome == "skipped":
        return "–"
    return ", ".join(filter(None, [_status(cell.outcome, cell.text), _text(cell.detail)]))


def _provenance(report: Report) -> Iterator[str]:
    yield _code(report.invocation)
    yield _pairs(wording.provenance(report))


def _name(entry: Entry) -> str:
    return _text(entry.id if entry.title == entry.id else f"{entry.title} ({entry.id})")


def _finding(entry: Entry) -> Iterator[str]:
    yield f"### {_name(entry)}: {_text(wording.status(entry))}"
    yield _formula(entry.formula)
    if not (failure := entry.failure):
        return
    message = shortened(failure.message, _LONGEST_TEXT)
    yield _code(message) if "\n" in message else _text(message)
    yield _pairs(failure.case, " = ")
    if failure.diagnosis:
        yield f"**Diagnosis:** {_text(failure.diagnosis)}"
    if failure.reproducer:
        yield "To reproduce:"
        yield _code(shortened(failure.reproducer, 5 * _LONGEST_TEXT))


def _overview(noun: str, entries: Sequence[Entry]) -> str:
    columns = {
        noun: list(map(_name, entries)),
        "Result": [_status(entry.outcome, wording.status(entry)) for entry in entries],
        "Formula": [_formula(entry.formula) for entry in entries],
        "Cases": [f"{entry.cases:,}" if entry.cases else "" for entry in entries],
        "Accuracy": [_text(wording.brief(entry)) for entry in entries],
        "Scope": [_text(entry.scope) for entry in entries],
    }
    filled = {heading: cells for heading, cells in columns.items() if any(cells)}
    return _table(list(filled), zip(*filled.values(), strict=True))


def _details(entries: Sequence[Entry]) -> Iterator[str]:
    if not (detailed := [entry for entry in entries if entry.facts or entry.tables]):
        return
    yield "<details><summary>Details</summary>"
    for entry in detailed:
        yield f"#### {_name(entry)}"
        yield _pairs(entry.facts)
        for table in entry.tables:
            yield from _titled_table(table)
    yield "</details>"
