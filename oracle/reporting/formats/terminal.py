"""The short view that ends a run: a table, what failed, and the verdict on the last line."""

import os
from collections.abc import Iterator, Sequence
from typing import TextIO

from oracle.files.display import one_line, printable, shortened
from oracle.reporting import wording
from oracle.reporting.model import Comparison, Entry, Report, Result

_STYLES = {"pass": "32", "fail": "1;31", "undecided": "1;33", "skipped": "2", "strong": "1"}
_LONGEST_TABLE = 24
_LONGEST_MESSAGE = 1000


Span = tuple[str, str]  # A text, and the name of its style or "".
Line = list[Span]


def show(result: Result, stream: TextIO) -> None:
    colour = stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    encoding = stream.encoding or "utf-8"
    stream.write(render(result, colour).encode(encoding, "backslashreplace").decode(encoding))


def render(result: Result, colour: bool = False) -> str:
    """Lines are never wrapped or cut to the window, so that a reproducer can be pasted."""

    def paint(text: str, style: str) -> str:
        text = printable(text)
        return f"\x1b[{_STYLES[style]}m{text}\x1b[0m" if colour and style else text

    lines = _comparison(result) if isinstance(result, Comparison) else _report(result)
    return "".join("".join(paint(*span) for span in line).rstrip() + "\n" for line in lines)


def _report(report: Report) -> Iterator[Line]:
    yield [(one_line(report.title), "strong")]
    yield []
    yield from _aligned(_rows(report))
    yield from _left_out(report)
    for entry in wording.problems(report):
        yield []
        yield from _problem(entry)
    if report.notes:
        yield []
        yield from ([(one_line(note), "")] for note in report.notes)
    yield []
    yield _verdict(report)


def _comparison(comparison: Comparison) -> Iterator[Line]:
    rows = [[("Function", "strong"), *((name, "strong") for name in wording.names(comparison))]]
    for function, cells in wording.matrix(comparison).items():
        texts = (
            "-" if cell.outcome == "skipped" else ", ".join(filter(None, [cell.text, cell.scope]))
            for cell in cells
        )
        rows.append([(function, ""), *zip(texts, (cell.outcome for cell in cells), strict=True)])
    rows.append(
        [("Verdict", "strong"), *((r.verdict.upper(), r.verdict) for r in comparison.reports)]
    )
    yield from _aligned(rows)
    yield []
    yield _verdict(comparison)


def _verdict(result: Result) -> Line:
    return [(result.verdict.upper(), result.verdict), (f"  {one_line(result.summary)}", "")]


def _rows(report: Report) -> list[Line]:
    """A row an entry or, where that would scroll the verdict's context away, a row a group."""
    if report.command == "check":
        bare = wording.bare(report.entries)
        return [
            _heading("Function", "Cases", "Result", "Range", "Accuracy"),
            *(
                [*_row(e.id, [e], wording.status(e)), (e.scope, ""), (wording.brief(e), "")]
                for e in report.entries
                if e not in bare
            ),
        ]
    if len(report.entries) > _LONGEST_TABLE:
        rows = [_row(name or "All", entries) for name, entries in wording.groups(report).items()]
        return [_heading("Group", "Cases", "Result"), *rows]
    rows = [_row(entry.id, [entry], wording.status(entry)) for entry in report.entries]
    return [_heading(wording.noun(report), "Cases", "Result"), *rows]


def _heading(*texts: str) -> Line:
    return [(text, "strong") for text in texts]


def _left_out(report: Report) -> Iterator[Line]:
    bare = wording.bare(report.entries) if report.command == "check" else []
    for label in dict.fromkeys(entry.label for entry in bare):
        names = ", ".join(entry.id for entry in bare if entry.label == label)
        yield [(one_line(f"{label.capitalize()}: {names}"), "skipped")]


def _row(name: str, entries: Sequence[Entry], result: str = "") -> Line:
    outcomes = {entry.outcome for entry in entries}
    worst = next(o for o in ("fail", "undecided", "pass", "skipped") if o in outcomes)
    cases = sum(entry.cases for entry in entries)
    return [
        (name, ""),
        (f"{cases:,}" if cases else "-", ""),
        (result or wording.tally(entries), worst),
    ]


def _aligned(rows: list[Line]) -> Iterator[Line]:
    rows = [[(one_line(text), style) for text, style in row] for row in rows]
    widths: dict[int, int] = {}
    for row in rows:
        for column, (text, _) in enumerate(row):
            widths[column] = max(widths.get(column, 0), len(text))
    for row in rows:
        line: Line = []
        for column, (text, style) in enumerate(row):
            padding = (" " * (widths[column] - len(text)), "")
            numeric = rows[0][column : column + 1] == [("Cases", "strong")]
            line += [padding, (text, style)] if numeric else [(text, style), padding]
            line.append(("  ", ""))
        yield line


def _problem(entry: Entry) -> Iterator[Line]:
    name = entry.id if entry.title == entry.id else f"{entry.id}: {entry.title}"
    yield [(entry.outcome.upper(), entry.outcome), (f"  {one_line(name)}", "strong")]
    if not (failure := entry.failure):
        return
    details = [
        shortened(failure.message, 4 * _LONGEST_MESSAGE),
        *(f"  {name} = {shortened(value, _LONGEST_MESSAGE)}" for name, value in failure.case),
        failure.diagnosis and f"Diagnosis: {failure.diagnosis}",
        failure.reproducer and f"Reproduce: {failure.reproducer}",
    ]
    for detail in filter(None, details):
        yield from ([(f"  {line}", "")] for line in printable(detail).split("\n"))
