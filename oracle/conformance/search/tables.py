"""A whole check of a table of results, judged as it is read."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from oracle.conformance.baselines.gate import GIVEN, TABLE
from oracle.conformance.calls.arguments import Arguments
from oracle.conformance.calls.values import wide_arithmetic
from oracle.conformance.functions import FUNCTIONS
from oracle.conformance.recorder import Recorder
from oracle.conformance.search.findings import Run
from oracle.conformance.search.run import assembled, assignments
from oracle.conformance.search.settings import Settings
from oracle.conformance.transport import source as sources
from oracle.conformance.transport.greeting import Greeting
from oracle.conformance.transport.result_tables import Answered, read_results
from oracle.errors import InputError
from oracle.workers import Advance, silently


def _row_hash(name: str, call: Arguments) -> int:
    """Python gives -1 and -2 the same hash, so numbers are hashed as text."""
    return hash((name, call if FUNCTIONS[name].takes_arrays else repr(call)))


def _notes(hashes: Sequence[Any], judged: int) -> Iterator[str]:
    total = sum(map(len, hashes))
    if total > judged:
        yield f"--only or --max-j left out {total - judged:,} of the {total:,} rows."
    if total and (repeats := total - len(np.unique(np.concatenate(hashes)))):
        yield f"Rows that repeat an earlier call, each judged by itself: {repeats:,}."


def _record(recorder: Recorder, rows: Answered, top: int | None) -> int:
    """The rows up to that size, and their number."""
    size = recorder.function.size
    if kept := [k for k, call in enumerate(rows.calls) if top is None or size(call) <= top]:
        calls, answers = [rows.calls[k] for k in kept], [rows.answers[k] for k in kept]
        recorder.record(calls, [GIVEN] * len(kept), answers)
    return len(kept)


@wide_arithmetic()
def check_table(
    path: Path, settings: Settings, jobs: int | None = 1, advance: Advance = silently
) -> Run:
    if settings.shard or settings.calls:
        raise InputError("a table is judged as it stands: --shard and --case do not apply to it")
    results = read_results(path, settings.only, settings.conventions)
    every = assignments(Greeting(tuple(FUNCTIONS)), replace(settings, only=()))
    recorders: dict[str, Recorder] = {}
    hashes, offered, judged = [], set(), 0
    for name, rows in results.blocks():
        offered.add(name)
        hashes.append(np.array([_row_hash(name, call) for call in rows.calls], int))
        if name in (settings.only or FUNCTIONS):
            if name not in recorders:
                recorders[name] = every[name].recorder(TABLE)
            judged += _record(recorders[name], rows, settings.top)
            advance(int(100 * results.share_read), 100, f"{name}, row {judged:,}")
    greeting = Greeting(tuple(name for name in FUNCTIONS if name in offered))
    chosen = {name: replace(every[name], settings=settings) for name in every if name in recorders}
    found = assembled(chosen, [each.finish() for each in recorders.values()], jobs, advance)
    return Run(
        sources.table(path), settings, greeting, found, (*_notes(hashes, judged), *results.notes)
    )
