"""The short view that ends a run: a table, what failed, and the verdict on the last line."""

import os
import re
import textwrap
from collections.abc import Iterator, Sequence
from typing import TextIO

from oracle.files.display import one_line, printable, shortened
from oracle.reporting import profiles, wording
from oracle.reporting.model import Comparison, Entry, Report, Result, Table

_STYLES = {"pass": "32", "fail": "1;31", "undecided": "1;33", "skipped": "2", "strong": "1"}
_LONGEST_TABLE = 24
_LONGEST_MESSAGE = 1000
_WIDTH = 120


Span = tuple[str, str]  # A text, and the name of its style or "".
Line = list[Span]


def show(result: Result, stream: TextIO, verbose: bool = False) -> None:
    colour = stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    encoding, text = stream.encoding or "utf-8", render(result, colour, verbose)
    stream.write(text.encode(encoding, "backslashreplace").decode(encoding))


def render(result: Result, colour: bool = False, verbose: bool = False) -> str:
    """Lines are never cut to the window, so that a reproducer can be pasted."""

    def paint(text: str, style: str) -> str:
        text = printable(text)
        return f"\x1b[{_STYLES[style]}m{text}\x1b[0m" if colour and style else text

    if isinstance(result, Comparison):
        lines = _comparison(result)
    else:
        lines = _check(result, verbose) if result.command == "check" else _report(result)
    return "".join("".join(paint(*span) for span in line).rstrip() + "\n" for line in lines)


def _report(report: Report) -> Iterator[Line]:
    yield [(one_line(report.title), "strong")]
    yield []
    yield from _aligned(_rows(report))
    for entry in wording.problems(report):
        yield []
        yield from _problem(entry)
    if report.notes:
        yield []
        yield from ([(one_line(note), "")] for note in report.notes)
    yield []
    yield _verdict(report)


def _wrapped(text: str, indent: int = 0, head: Sequence[Span] = ()) -> Iterator[Line]:
    """After `head`, with later lines a little further in. An option stays beside its value."""
    taken = " " * (indent + sum(len(each) for each, _ in head))
    text = shortened(one_line(text), _LONGEST_MESSAGE)
    glued = re.sub(
        r"--[a-z-]+ |(tested to |\b)j = ", lambda found: found[0].replace(" ", "\0"), text
    )
    lines = textwrap.wrap(
        glued,
        _WIDTH,
        initial_indent=taken,
        subsequent_indent=" " * (indent + 2),
        break_on_hyphens=False,
    )
    first, *rest = [line.replace("\0", " ") for line in lines] or [""]
    yield [(" " * indent, ""), *head, (first[len(taken) :], "")]
    yield from ([(line, "")] for line in rest)


def _command(label: str, command: str) -> Iterator[Line]:
    """Broken between its options, as a shell would take it."""
    line = f"  {label}:"
    for option in re.findall(r"(?:'[^']*'|\"[^\"]*\"|[^ ]| (?!--))+", one_line(command)):
        if len(line) + len(option) + 3 > _WIDTH and not line.endswith(":"):
            yield [(f"{line} \\", "")]
            line = "   "
        line += f" {option}"
    yield [(line, "")]


def _table(table: Table, indent: int = 0) -> Iterator[Line]:
    rows = [[(text, "") for text in row] for row in (table.header, *table.rows)]
    return ([(" " * indent, ""), *line] for line in _aligned(rows))


def _function(entry: Entry, verbose: bool) -> Iterator[Line]:
    head = [(f"{one_line(entry.id)}  ", "strong"), (f"{entry.outcome.upper()}  ", entry.outcome)]
    label = "" if entry.label == entry.outcome else entry.label
    yield from _wrapped(
        "; ".join(filter(None, [label, wording.brief(entry), entry.scope])), 0, head
    )
    if entry.profile:
        yield from _table(profiles.table(entry.profile), 2)
    if (failure := entry.failure) and (verbose or entry.outcome in ("fail", "undecided")):
        lines = [
            *failure.message.split("\n"),
            failure.diagnosis and f"Diagnosis: {failure.diagnosis}",
        ]
        yield from (line for text in filter(None, lines) for line in _wrapped(text, 2))
        if failure.reproducer:
            yield from _command("Reproduce", failure.reproducer)
    for name, value in entry.facts if verbose else ():
        yield from _wrapped(f"{name}: {value}", 2)


def _check(report: Report, verbose: bool) -> Iterator[Line]:
    yield from _wrapped("", 0, [(shortened(one_line(report.title), _WIDTH - 30), "strong")])
    bare = wording.bare(report.entries)
    for entry in wording.gravest_first(report):
        if entry not in bare:
            yield []
            yield from _function(entry, verbose)
    yield []
    notes = [note for note in report.notes if verbose or note not in report.fine_print]
    for label in dict.fromkeys(entry.label for entry in bare):
        if verbose or label != "not offered":
            names = ", ".join(entry.id for entry in bare if entry.label == label)
            notes.append(f"{label.capitalize()}: {names}")
    # The last line is the verdict, so the rest of the summary goes before it.
    first, *rest = re.split(r"(?<=\.) (?=[A-Z0-9])", one_line(report.summary))
    yield from (line for text in (*notes, *rest) for line in _wrapped(text))
    yield [(report.verdict.upper(), report.verdict), (f"  {first}", "")]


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
    for function, each in wording.profiles(comparison).items():
        yield []
        yield from _table(profiles.side_by_side(f"Digits of {function}", each))
    yield []
    yield _verdict(comparison)


def _verdict(result: Result) -> Line:
    return [(result.verdict.upper(), result.verdict), (f"  {one_line(result.summary)}", "")]


def _rows(report: Report) -> list[Line]:
    """A row an entry or, where that would scroll the verdict's context away, a row a group."""
    if len(report.entries) > _LONGEST_TABLE:
        rows = [_row(name or "All", entries) for name, entries in wording.groups(report).items()]
        return [_heading("Group", "Cases", "Result"), *rows]
    rows = [_row(entry.id, [entry], wording.status(entry)) for entry in report.entries]
    return [_heading(wording.noun(report), "Cases", "Result"), *rows]


def _heading(*texts: str) -> Line:
    return [(text, "strong") for text in texts]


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
