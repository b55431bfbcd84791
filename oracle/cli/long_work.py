"""Progress for the engine's commands, which are silent unless they turn out to be long."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from time import monotonic

from oracle.workers import Advance

_SILENT_SECONDS = 5.0


@contextmanager
def progress_if_long(title: str) -> Iterator[None]:
    from oracle.cli.progress import progress
    from oracle.exact.long_work import watched_by

    start = monotonic()
    shown: list[Advance] = []
    with ExitStack() as stack:

        def advance(done: int, total: int, what: str) -> None:
            if not shown and monotonic() - start > _SILENT_SECONDS:
                shown.append(stack.enter_context(progress(title)))
            if shown and done < total:  # a last step is always shown, and here there are many
                shown[0](done, total, what)

        stack.enter_context(watched_by(advance))
        yield
