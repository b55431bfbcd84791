"""Running collected tests in a fork: to see which lines they reach, or against one mutant.

Starting pytest anew for each of some 3,000 mutants would take many hours.
"""

import gc
import os
import signal
import sys
from functools import cache
from time import process_time
from types import CodeType, FunctionType

import coverage
import pytest

from tests.forking import import_anew_with
from tests.mutation.mutants import PACKAGES, ROOT

# pytest's rewriting of assertions would load the package itself, and so pass a mutant by.
OPTIONS = ["-q", "--tb=no", "--assert=plain", "-pno:cacheprovider", "-pno:benchmark", "-pno:xdist"]


@cache
def live(kind):
    """Our functions, or our caches, as they were when first asked for."""
    found = (each for each in gc.get_objects() if type(each) is kind)
    return [each for each in found if str(each.__module__).startswith("oracle.")]


def _passes(item):
    item.ihook.pytest_runtest_protocol(item=item, nextitem=None)
    return not item.session.testsfailed


def reach(items):
    """For each test, its seconds and the lines of each module that it runs."""
    reached = {}
    tracer = coverage.Coverage(None, include=[f"{ROOT}/oracle/{name}/*" for name in PACKAGES])
    for item in items:
        for cached in live(type(live)):
            cached.cache_clear()
        tracer.erase()
        start = process_time()
        with tracer.collect():
            if not _passes(item):
                return item.nodeid
        seconds, data = process_time() - start, tracer.get_data()
        lines = {_module(path): set(data.lines(path)) for path in data.measured_files()}
        reached[item.nodeid] = seconds, lines
    return reached


def _module(path):
    return os.path.relpath(path, ROOT / "oracle").removesuffix(".py").replace(os.sep, ".")


def _codes(code):
    yield (code.co_qualname, code.co_firstlineno), code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _codes(constant)


def _allow(seconds):
    """Processor time, so that a busy machine kills no mutant."""
    signal.setitimer(signal.ITIMER_PROF, 3 + 3 * seconds)


def killer(mutant, tests):
    """The first of the (item, seconds) that fails, or "" if none does."""
    if not mutant.is_in_function:
        return _killer_after_import(mutant, tests)
    path = sys.modules[f"oracle.{mutant.module}"].__file__
    codes = dict(_codes(compile(mutant.source, path, "exec")))
    for function in live(FunctionType):
        old = function.__code__
        if old.co_filename == path and "<" not in old.co_qualname:
            function.__code__ = codes[old.co_qualname, old.co_firstlineno]
    for cached in live(type(live)):
        cached.cache_clear()
    for item, seconds in tests:
        _allow(seconds)
        if not _passes(item):
            return item.nodeid
    return ""


def _killer_after_import(mutant, tests):
    import_anew_with(mutant.module, mutant.source)
    _allow(sum(seconds for _, seconds in tests))
    status = pytest.main([*OPTIONS, "-x", *(item.nodeid for item, _ in tests)])
    return status.name if status else ""
