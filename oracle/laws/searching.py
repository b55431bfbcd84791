"""Running Hypothesis so that a seed alone fixes the cases, and no file is left behind."""

import zlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import cache
from tempfile import TemporaryDirectory
from typing import Any, TypeVar
from unittest import mock

from hypothesis import HealthCheck, Phase, Verbosity, configuration, given, seed, settings
from hypothesis import strategies as st

Case = TypeVar("Case")

# Hypothesis mixes into its draws the constants of whatever source is loaded, and has no setting
# against that. This private method picks one, or returns None for an ordinary draw.
_PICKER = "hypothesis.internal.conjecture.providers.HypothesisProvider._maybe_draw_constant"


def _without_constants() -> AbstractContextManager[Any]:
    return mock.patch(_PICKER, lambda *_, **__: None)


@cache
def _can_go_without_constants() -> bool:
    """If not, the verdicts stand, but the cases may depend on which modules are loaded."""
    try:
        with _without_constants():
            _run(st.tuples(st.integers(), st.floats()), lambda _: None, "", 3, shrink=False)
    except Exception:
        return False
    return True


@contextmanager
def _temporary_home() -> Iterator[None]:
    with TemporaryDirectory() as folder:
        configuration.set_hypothesis_home_dir(folder)
        try:
            yield
        finally:
            configuration.set_hypothesis_home_dir(None)


def _run(
    strategy: st.SearchStrategy[Case],
    test: Callable[[Case], None],
    key: str,
    examples: int,
    shrink: bool,
) -> None:
    @seed(zlib.crc32(key.encode()))
    @settings(
        max_examples=examples,
        phases=[Phase.generate, Phase.shrink] if shrink else [Phase.generate],
        database=None,
        deadline=None,
        derandomize=False,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )
    @given(strategy)
    def run(case: Case) -> None:
        test(case)

    run()


def search(
    strategy: st.SearchStrategy[Case],
    test: Callable[[Case], None],
    key: str,
    examples: int,
    shrink: bool = True,
) -> None:
    """Call `test` on cases that `key` seeds. If it raises, so does this, on the smallest case.

    Hypothesis may raise errors of its own, so `test` should record what it finds.
    """
    with _temporary_home(), _without_constants() if _can_go_without_constants() else nullcontext():
        _run(strategy, test, key, examples, shrink)
