"""Helpers for the tests of other projects."""

import os
import sys
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Protocol, SupportsComplex, SupportsFloat

from oracle.conformance.judging.default_bounds import ATOL, RTOL
from oracle.errors import InputError, InputTypeError, OracleError
from oracle.reporting.law_tests import Spin, import_path, law_tests

__all__ = ["assert_close", "conformance_tests", "law_tests"]


class _Listable(Protocol):
    def tolist(self) -> Any: ...


class _QuantumObject(Protocol):
    def full(self) -> Any: ...


Numbers = SupportsFloat | SupportsComplex | _Listable | _QuantumObject | Sequence[Any]


def assert_close(
    actual: Numbers,
    exact: Numbers,
    *,
    rtol: float = RTOL,
    atol: float = ATOL,
    max_ulp: float | None = None,
) -> None:
    """Assert that a number or array is within ``atol + rtol * |exact|`` of the exact one.

    The error is taken against the exact value, not its nearest double. An array is measured by
    its largest error against its largest entry. NaN never passes.

    Parameters
    ----------
    actual : number or array
        Of Python, NumPy, SciPy, SymPy, mpmath or QuTiP.
    exact : number or array
        The true value, usually from `oracle`.
    rtol, atol : float
        The relative and the absolute tolerance.
    max_ulp : float, optional
        Also fail an error of more than this many units in the last place of a double.

    Raises
    ------
    AssertionError
        If `actual` is too far off, is not finite, has another shape, or is no number.
    InputError
        If `exact` is not made of finite numbers, or a tolerance is negative.

    Examples
    --------
    >>> from oracle.testing import assert_close
    >>> assert_close(1 / 6, oracle.wigner_6j(1, 1, 1, 1, 1, 1), max_ulp=0.5)
    """
    __tracebackhide__ = True
    from oracle.conformance.calls.values import from_json, wide_arithmetic
    from oracle.conformance.judging.measure import compare, difference_text, is_finite
    from oracle.conformance.judging.tolerance import Tolerance
    from oracle.conformance.transport.child import encode

    tolerance = Tolerance(rtol, atol, max_ulp, input_ulps=0, spares_nodes=False)
    with wide_arithmetic():
        try:
            true = from_json(encode(exact))
        except (TypeError, ValueError) as error:
            raise InputTypeError(f"exact must be a number or an array: {error}") from None
        if not true.size or not is_finite(true):
            raise InputError("exact must hold at least one number, and only finite ones")
        try:
            got = from_json(encode(actual))
        except (TypeError, ValueError) as error:
            raise AssertionError(f"actual is no number or array: {error}") from None
        if (result := compare(got, true, tolerance)).failed:
            raise AssertionError(f"it {difference_text(got, true, result)}; wanted {tolerance}")


def conformance_tests(
    adapter: str | os.PathLike[str] | None = None,
    *,
    functions: Mapping[str, str | Callable[..., Any]] | None = None,
    command: str | None = None,
    only: str | Iterable[str] = (),
    max_j: Spin | None = None,
    seed: int = 0,
    conventions: str | Iterable[str] = (),
    rtol: float = RTOL,
    atol: float = ATOL,
    max_ulp: float | None = None,
    timeout: float | None = None,
    baseline: str | os.PathLike[str] | None = None,
    effort: float = 1.0,
    input_ulps: float = 4.0,
) -> Callable[..., None]:
    """Create one pytest test for each function that an implementation offers.

    The tests do what ``spin-oracle check`` does. Bad options, or an implementation that cannot be
    loaded, fail a single test named ``setup``, so that the rest of the suite still runs. The pytest
    options ``--spin-oracle-max-j``, ``--spin-oracle-seed`` and ``--spin-oracle-effort`` replace
    the arguments of those names.

    Parameters
    ----------
    adapter : path, optional
        A Python file that defines functions by our names.
    functions : mapping, optional
        From our names to functions, or to texts such as ``"package.module:name"``.
    command : str, optional
        A program that speaks the line protocol.
    only : str or iterable of str
        The functions to check. By default, all that are offered.
    max_j : half-integer, optional
        The largest j. By default each function has its own.
    seed : int
        The same seed gives the same cases.
    conventions : str or iterable of str
        Declared conventions and domains, such as ``"doubled"`` or ``"valid-only"``.
    rtol, atol : float
        The relative and the absolute tolerance.
    max_ulp : float, optional
        Also fail an error of more than this many units in the last place of a double.
    timeout : float, optional
        Seconds for one call.
    baseline : path, optional
        The accepted profile, as ``spin-oracle check --update-baseline`` writes it.
    effort : float
        Scales the search. With 0, the fixed cases run alone.
    input_ulps : float
        Also allow what this many ulps in the real inputs do to the true value.

    Returns
    -------
    function
        A parametrised test. Give it a name that begins with ``test_``.

    Raises
    ------
    InputError
        Unless exactly one of `adapter`, `functions` and `command` is given.

    Examples
    --------
    >>> from oracle.testing import conformance_tests
    >>> test_spin = conformance_tests(functions={"wigner_6j": "oracle:wigner_6j"}, max_j=5)
    >>> test_spin.pytestmark[0].args
    ('function', ['wigner_6j'])
    """
    import pytest

    from oracle.conformance.judging.tolerance import Tolerance
    from oracle.conformance.search.run import assignments, check_program, greet
    from oracle.conformance.search.settings import read_settings
    from oracle.conformance.transport import source as sources
    from oracle.reporting.check.notes import shortfalls
    from oracle.reporting.check.report import report_of
    from oracle.reporting.formats.terminal import render

    if sum(bool(way) for way in (adapter, functions, command)) != 1:
        raise InputError("give one of adapter, functions and command")
    only, conventions = ([v] if isinstance(v, str) else list(v) for v in (only, conventions))
    tolerance = Tolerance(rtol, atol, max_ulp, input_ulps)
    # What goes wrong here fails one test, and leaves the rest of the user's suite to run.
    refusal, known = None, Path(baseline) if baseline else None
    try:
        paths = [f"{name}={import_path(target)}" for name, target in (functions or {}).items()]
        source = sources.chosen(None, Path(adapter) if adapter else None, paths, command, sys.path)
        settings = read_settings(
            only=only, timeout=timeout, effort=effort, conventions=conventions, baseline=known
        )
        greeting = greet(source, settings)
        offered = {n: a for n, a in assignments(greeting, settings).items() if a.part_names()}
        # A function of the baseline that is no longer offered gets a test too, which fails.
        expected = sorted(settings.baseline.names() - set(greeting.functions))
        names = list(settings.only) or [*offered, *expected]
        for doubt in greeting.misspellings():
            warnings.warn(doubt, stacklevel=2)
    except OracleError as error:
        refusal, names = str(error), ["setup"]

    @pytest.mark.spin_oracle
    @pytest.mark.parametrize("function", names)
    def test(function: str, pytestconfig: pytest.Config, request: pytest.FixtureRequest) -> None:
        if refusal:
            pytest.fail(refusal, pytrace=False)
        new_seed = pytestconfig.getoption("spin_oracle_seed", None)
        new_effort = pytestconfig.getoption("spin_oracle_effort", None)
        settings = read_settings(
            only=only and [function],
            max_j=pytestconfig.getoption("spin_oracle_max_j", None) or max_j,
            seed=seed if new_seed is None else new_seed,
            effort=effort if new_effort is None else new_effort,
            tolerance=tolerance,
            conventions=offered[function].translation.names if function in offered else (),
            timeout=timeout,
            baseline=known,
        )
        narrowed = replace(greeting, functions=tuple({function} & set(greeting.functions)))
        run = check_program(source, settings, greeting=narrowed)
        report = report_of(run)
        report = replace(report, entries=tuple(e for e in report.entries if e.id == function))
        if report.verdict != "pass":
            pytest.fail(render(report), pytrace=False)
        notes = [note for note in report.notes if note.startswith(f"{function}:")]
        # The plugin shows these at the end. As warnings they would fail a suite with -W error.
        for note in [*shortfalls(run), *notes, *greeting.unknown_functions()]:
            request.node.user_properties.append(("spin-oracle", note))

    return test
