"""Benchmarks record figures against their targets, and the run ends with the table of them.

    def test_something(speedup, record):
        record("what was done", speedup(ours, theirs), "times as fast as SymPy", at_least=20)

A missed target is marked in the table. It fails nothing: timings depend on the machine.
"""

import pytest

from tests.benchmarks.measuring import cpu_clock, cpu_seconds

_ROWS = pytest.StashKey[list]()


@pytest.fixture
def record(request, benchmark):
    """Add a row to the table, and to `--benchmark-json`. A row need not have a target."""

    def add(work, value, unit, *, at_least=None, at_most=None):
        target = verdict = ""
        if at_least is not None:
            target, verdict = f"at least {at_least:g}", "met" if value >= at_least else "MISSED"
        elif at_most is not None:
            target, verdict = f"at most {at_most:g}", "met" if value <= at_most else "MISSED"
        shown = f"{value:.0f}" if value >= 100 else f"{value:.3g}"
        row = (work, f"{shown} {unit}", target, verdict)
        request.config.stash.setdefault(_ROWS, []).append(row)
        benchmark.extra_info[f"{work} ({unit})"] = value

    return add


@pytest.fixture
def speedup(benchmark):
    """How many times as fast `ours()` is as the fastest rival, by least CPU time over the rounds.

    The rounds alternate, so that a busy spell on the machine hits both sides. Once per test.
    """

    def measure(ours, *rivals, rounds=3):
        our_times, their_times = [], []

        def run_rivals():
            their_times.extend(map(cpu_seconds, rivals))

        def run_ours():
            start = cpu_clock()
            ours()
            our_times.append(cpu_clock() - start)

        benchmark.pedantic(run_ours, setup=run_rivals, rounds=rounds)
        return min(their_times) / min(our_times)

    return measure


def pytest_terminal_summary(terminalreporter, config):
    rows = config.stash.get(_ROWS, [])
    if rows:
        rows = [("Work", "Measured", "Target", "Verdict"), ("---",) * 4, *rows]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        terminalreporter.section("figures and targets")
        for row in rows:
            terminalreporter.line(f"| {' | '.join(map(str.ljust, row, widths))} |")
