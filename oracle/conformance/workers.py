"""Examining functions side by side. Each worker has a child of its own, and ends it when told."""

import multiprocessing
import signal
import sys
from collections.abc import Callable, Sequence
from multiprocessing.connection import Connection, wait
from typing import Any, TypeVar

from oracle.errors import OracleError, UndecidedError
from oracle.laws.workers import Advance, cores

Result = TypeVar("Result")
Tell = Callable[[str], None]


def _leave(*_: object) -> None:
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    sys.exit(1)


def _work(task: Callable[[str, Tell], object], name: str, pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent hears Ctrl-C too, and passes it on.
    signal.signal(signal.SIGTERM, _leave)
    try:
        pipe.send(("result", task(name, lambda text: pipe.send(("progress", text)))))
    except (OracleError, MemoryError) as error:
        pipe.send(("error", error))


def for_each(
    task: Callable[[str, Tell], Result], names: Sequence[str], jobs: int | None, advance: Advance
) -> dict[str, Result]:
    """`task(name, tell)` for each name, where `tell` shows how far it has come."""
    results: dict[str, Result] = {}

    def tell(text: str) -> None:
        advance(len(results), len(names), text)

    if (jobs := min(jobs or cores(), len(names))) <= 1:
        for name in names:
            results[name] = task(name, tell)
    else:
        _in_parallel(task, names, jobs, results, tell)
    tell("")
    return {name: results[name] for name in names}


def _in_parallel(
    task: Callable[..., Any], names: Sequence[str], jobs: int, results: dict[str, Any], tell: Tell
) -> None:
    context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    waiting = list(names)
    running: dict[Any, tuple[str, Any]] = {}
    try:
        while waiting or running:
            while waiting and len(running) < jobs:
                name, (ours, theirs) = waiting.pop(0), context.Pipe(duplex=False)
                running[ours] = name, context.Process(target=_work, args=(task, name, theirs))
                running[ours][1].start()
                theirs.close()
            ready: list[Any] = wait(running)
            for pipe in ready:
                name, worker = running[pipe]
                try:
                    kind, content = pipe.recv()
                except EOFError:
                    raise UndecidedError(f"the worker for {name} died; try --jobs 1") from None
                if kind == "error":
                    raise content
                if kind == "progress":
                    tell(content)
                else:
                    results[name] = content
                    worker.join()
                    del running[pipe]
    finally:
        started = [worker for _, worker in running.values() if worker.pid]
        for worker in started:
            worker.terminate()
        for worker in started:
            worker.join()
