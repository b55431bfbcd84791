"""Running independent tasks on several cores, with the result that one core would give."""

import multiprocessing
import os
import signal
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from typing import TypeVar

from oracle.errors import UndecidedError

Task = TypeVar("Task")
Result = TypeVar("Result")
Advance = Callable[[int, int, str], None]


def silently(_done: int, _total: int, _current: str) -> None:
    """Show no progress."""


def cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def _leave_signals_to_the_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)


def run_all(
    work: Callable[[Task], Result], tasks: Sequence[Task], jobs: int | None, advance: Advance
) -> list[Result]:
    jobs = min(jobs or cores(), len(tasks))
    if jobs <= 1:
        results = []
        for task in tasks:
            results.append(work(task))
            advance(len(results), len(tasks), str(task))
        return results

    strangers = set(multiprocessing.active_children())
    with ProcessPoolExecutor(jobs, initializer=_leave_signals_to_the_parent) as pool:
        try:
            futures = {pool.submit(work, task): task for task in tasks}
            for done, future in enumerate(as_completed(futures), 1):
                future.result()
                advance(done, len(tasks), str(futures[future]))
            return [future.result() for future in futures]
        except BrokenProcessPool:
            raise UndecidedError("a worker process died, perhaps for lack of memory") from None
        except BaseException:
            for child in set(multiprocessing.active_children()) - strangers:
                child.kill()
            raise
