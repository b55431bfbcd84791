"""Running independent tasks on several cores, with the result that one core would give."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from pathlib import Path
from time import monotonic
from typing import Any, TypeVar

from oracle.errors import UndecidedError

Task = TypeVar("Task")
Result = TypeVar("Result")
Advance = Callable[[int, int, str], None]  # tasks done, tasks in all, what is under way
Tell = Callable[[str], None]

_SECONDS_TO_CLEAN_UP = 0.5
# A terminal sends these to the workers too. The parent passes them on, or else dies of them.
_FOR_THE_PARENT = [each for each in signal.Signals if each.name in ("SIGINT", "SIGHUP", "SIGQUIT")]


class Notice(str):
    """Told in place of progress: news that is to stay on the screen, once for each `topic`."""

    topic: str

    def __new__(cls, topic: str, text: str) -> "Notice":
        notice = super().__new__(cls, text)
        notice.topic = topic
        return notice

    def __reduce__(self) -> tuple[Any, ...]:
        return Notice, (self.topic, str(self))


def silently(_done: int, _total: int, _current: str) -> None:
    """Show no progress."""


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def run_all(
    work: Callable[[Task, Tell], Result],
    tasks: Sequence[Task],
    jobs: int | None,
    advance: Advance,
    *,
    finished: Callable[[int, Result], None] | None = None,
) -> list[Result]:
    """`work(task, tell)` for each task, where `tell` shows how far it has come.

    `finished(index, result)` is called in this process as each task ends, in any order, so that a
    caller that is interrupted still has the results so far.
    """
    results: dict[int, Result] = {}

    def keep(index: int, result: Result) -> None:
        results[index] = result
        if finished is not None:
            finished(index, result)

    def tell(text: str) -> None:
        advance(len(results), len(tasks), text)

    if (jobs := min(jobs or _cores(), len(tasks))) <= 1:
        for index, task in enumerate(tasks):
            keep(index, work(task, tell))
    else:
        _in_parallel(work, tasks, jobs, keep, tell)
    tell("")
    return [results[index] for index in range(len(tasks))]


def _leave(*_: object) -> None:
    """By an exception, so that a worker ends the programs that it started."""
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    sys.exit(1)


def _leave_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os.kill(os.getpid(), signal.SIGTERM)


def _hold_signals(is_held: bool) -> None:
    if sys.platform != "win32":
        how = signal.SIG_BLOCK if is_held else signal.SIG_UNBLOCK
        signal.pthread_sigmask(how, (*_FOR_THE_PARENT, signal.SIGTERM))


def _start(worker: Any) -> None:
    """Until it has handlers of its own, a signal would give a traceback from the parent's."""
    _hold_signals(True)
    try:
        worker.start()
    finally:
        _hold_signals(False)


def _serve(
    work: Callable[..., Any], tasks: Sequence[Any], pipe: Connection, inherited: list[Connection]
) -> None:
    for stop in _FOR_THE_PARENT:
        signal.signal(stop, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, _leave)
    threading.Thread(target=_leave_with_parent, daemon=True).start()
    _hold_signals(False)
    for parents_end in inherited:  # Left open, they would hide the death of the parent.
        parents_end.close()
    try:
        while True:
            index = pipe.recv()
            try:
                reply = index, work(tasks[index], lambda text: pipe.send((None, text)))
            except Exception as error:
                reply = None, error
            pipe.send(reply)
    except (EOFError, ConnectionError):
        return


def _in_parallel(
    work: Callable[..., Any],
    tasks: Sequence[Any],
    jobs: int,
    keep: Callable[[int, Any], None],
    tell: Tell,
) -> None:
    context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    waiting = iter(range(len(tasks)))
    workers: dict[Any, Any] = {}
    unfinished = len(tasks)
    try:
        for _ in range(jobs):
            ours, theirs = context.Pipe()
            arguments = work, tasks, theirs, [ours, *workers]
            workers[ours] = context.Process(target=_serve, args=arguments)
            _start(workers[ours])
            theirs.close()
            ours.send(next(waiting))
        while unfinished:
            ready: list[Any] = wait(workers)
            for pipe in ready:
                index, content = _receive(pipe)
                if index is None:
                    tell(content)
                    continue
                keep(index, content)
                unfinished -= 1
                if (index := next(waiting, None)) is not None:
                    pipe.send(index)
    finally:
        _end([worker for worker in workers.values() if worker.pid])
        for pipe in workers:
            pipe.close()


def _receive(pipe: Connection) -> tuple[int | None, Any]:
    try:
        index, content = pipe.recv()
    except (EOFError, ConnectionError):
        raise UndecidedError("a worker died, perhaps for lack of memory; try --jobs 1") from None
    if isinstance(content, Exception):
        raise content
    return index, content


def _end(workers: Sequence[Any]) -> None:
    for worker in workers:
        worker.terminate()
    deadline = monotonic() + _SECONDS_TO_CLEAN_UP
    for worker in workers:
        worker.join(max(0, deadline - monotonic()))
        # One that is inside a long call to GMP or FLINT hears no signal until it returns.
        if worker.is_alive() and sys.platform != "win32":
            kill_with_descendants(worker.pid)
        worker.join()


def _parents() -> dict[int, int]:
    """The parent of each process."""
    if sys.platform != "linux":
        table = subprocess.run(["ps", "-Ao", "pid=,ppid="], capture_output=True, check=False).stdout
        return {int(pid): int(parent) for pid, parent in map(bytes.split, table.splitlines())}
    parents = {}
    for record in Path("/proc").glob("[0-9]*"):
        with suppress(OSError, IndexError):  # It has ended meanwhile.
            parents[int(record.name)] = int(
                (record / "stat").read_bytes().rpartition(b")")[2].split()[1]
            )
    return parents


def kill_with_descendants(process: int) -> list[int]:
    """Kill a process that cannot end what it started, and those too. Parents are listed first."""
    family: list[int] = []
    generation = [process]
    while generation:
        for member in generation:
            with suppress(OSError):
                os.kill(member, signal.SIGSTOP)  # so that it starts no more
        family += generation
        generation = [pid for pid, parent in _parents().items() if parent in generation]
    for member in family:
        with suppress(OSError):
            # A group that it leads may hold processes whose parents have gone.
            (os.killpg if os.getpgid(member) == member else os.kill)(member, signal.SIGKILL)
    return family
