"""Progress on standard error: a bar on a terminal, and a few plain lines in a pipe."""

import os
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from time import monotonic

from oracle.files.display import one_line, shortened
from oracle.workers import Advance, Notice, Tell

_SECONDS_BETWEEN_LINES = 5.0
_SECONDS_BETWEEN_FRAMES = 0.1
_LONGEST_NOTICE = 300


def progress(title: str) -> AbstractContextManager[Advance]:
    """`with progress("Testing laws") as advance:`, then `advance(done, total, current)`."""
    if sys.stderr.isatty() and os.environ.get("TERM") != "dumb":
        return _bar(title)
    return nullcontext(_throttled(_line_printer(title), _print, _SECONDS_BETWEEN_LINES))


def _print(line: str) -> None:
    print(line, file=sys.stderr, flush=True)


def _throttled(show: Advance, announce: Tell, seconds: float) -> Advance:
    """Pass on the first step, the last, and between them at most one in `seconds`."""
    topics = set()
    shown_at = -float("inf")
    shown_done = None

    def advance(done: int, total: int, current: str) -> None:
        nonlocal shown_at, shown_done
        if isinstance(current, Notice):
            if current.topic not in topics:
                announce(shortened(one_line(current), _LONGEST_NOTICE))
            topics.add(current.topic)
        elif monotonic() - shown_at >= seconds or shown_done != done == total:
            shown_at, shown_done = monotonic(), done
            show(done, total, one_line(current))

    return advance


def _line_printer(title: str) -> Advance:
    def show(done: int, total: int, current: str) -> None:
        _print(f"{one_line(title)}: {done}/{total} {current}".rstrip())

    return show


@contextmanager
def _bar(title: str) -> Iterator[Advance]:
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn
    from rich.table import Column

    # No refresh thread: callers fork workers, and a thread may hold a lock at that moment.
    with Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(bar_width=24),
        MofNCompleteColumn(),
        TimeElapsedColumn(),
        TextColumn(
            "{task.fields[current]}", markup=False, table_column=Column(ratio=1, no_wrap=True)
        ),
        console=Console(stderr=True),
        auto_refresh=False,
        expand=True,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    ) as bar:
        task = bar.add_task(one_line(title), total=None, current="")

        def show(done: int, total: int, current: str) -> None:
            bar.update(task, completed=done, total=total, current=current, refresh=True)

        def announce(line: str) -> None:
            bar.console.print(line, markup=False, highlight=False, emoji=False)

        yield _throttled(show, announce, _SECONDS_BETWEEN_FRAMES)
