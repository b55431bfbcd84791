"""The laws on another implementation, as tests in that project's own pytest suite."""

import os
import sys
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from oracle.conformance.judging.default_bounds import RTOL
from oracle.errors import InputError, OracleError

Spin = int | float | Fraction | str


def _listed(texts: str | Iterable[str]) -> tuple[str, ...]:
    return (texts,) if isinstance(texts, str) else tuple(texts)


def import_path(function: str | Callable[..., Any]) -> str:
    """Where a child process finds a function."""
    if isinstance(function, str):
        return function
    module = sys.modules.get(getattr(function, "__module__", None) or "")
    name = getattr(function, "__qualname__", "")
    if module is None or getattr(module, name, None) is not function:
        raise InputError(
            f"{function!r} cannot be imported by name, as it must be to run in a child process; "
            "define it at the top of a module, or give it as 'package.module:name'"
        )
    return f"{module.__name__}:{name}"


def law_tests(
    adapter: str | os.PathLike[str] | None = None,
    *,
    functions: Mapping[str, str | Callable[..., Any]] | None = None,
    command: str | None = None,
    only: str | Iterable[str] = (),
    spins: str | Sequence[Spin] | None = None,
    max_j: Spin | None = None,
    seed: int = 0,
    examples: int = 3,
    conventions: str | Iterable[str] = (),
    rtol: float = RTOL,
    timeout: float | None = None,
) -> Callable[..., None]:
    """Create one pytest test for each law that an implementation's functions allow.

    The tests do what ``spin-oracle verify --adapter`` does. A law that is refuted or undecided
    fails its test. Bad options, or an implementation that cannot be loaded, fail a single test
    named ``setup``, so that the rest of the suite still runs.

    Parameters
    ----------
    adapter : path, optional
        A Python file that defines functions by our names.
    functions : mapping, optional
        From our names to functions, or to texts such as ``"package.module:name"``.
    command : str, optional
        A program that speaks the line protocol.
    only : str or iterable of str
        The ids of the laws to test. By default, all that can run.
    spins : str or sequence, optional
        One spin system, as ``"1/2,1"`` or ``[0.5, 1]``, in place of the default ones.
    max_j : int, float, Fraction or str, optional
        The largest j for the laws of coefficients, rotations and harmonics.
    seed : int
        The same seed gives the same cases.
    examples : int
        The number of cases grows in proportion to it.
    conventions : str or iterable of str
        Declared conventions, such as ``"doubled"`` or ``"hermitian-only"``.
    rtol : float
        The error allowed, as a fraction of the size of a law's terms.
    timeout : float, optional
        Seconds for one call.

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
    >>> test_laws = law_tests(functions={"wigner_6j": "sympy.physics.wigner:wigner_6j"})
    >>> test_laws.pytestmark[0].args
    ('law', ['six_j_symmetries', 'six_j_orthogonality', 'biedenharn_elliott'])
    """
    import pytest

    from oracle.conformance.foreign_laws.plan import Plan, largest_j, law_names, read_spins
    from oracle.conformance.foreign_laws.run import greeted, run_laws
    from oracle.conformance.transport.source import chosen
    from oracle.reporting.foreign_laws import foreign_report, lawless, reservations
    from oracle.reporting.formats.terminal import render

    if sum(bool(way) for way in (adapter, functions, command)) != 1:
        raise InputError("give one of adapter, functions and command")
    refusal = None
    try:
        targets = [f"{name}={import_path(each)}" for name, each in (functions or {}).items()]
        source = chosen(None, Path(adapter) if adapter else None, targets, command, sys.path)
        plan = Plan(
            law_names(_listed(only)),
            read_spins(spins),
            largest_j(max_j),
            seed,
            examples,
            rtol,
            _listed(conventions),
            timeout,
        )
        greeting = greeted(source, plan)
        names = [law.id for law in plan.laws(greeting.functions)]
        if not names:
            raise InputError(f"no law is stated for {', '.join(greeting.functions)}")
        for note in lawless(plan, greeting):
            warnings.warn(note, stacklevel=2)
    except OracleError as error:
        refusal, names = str(error), ["setup"]

    @pytest.mark.spin_oracle
    @pytest.mark.parametrize("law", names)
    def test(law: str, pytestconfig: pytest.Config, request: pytest.FixtureRequest) -> None:
        if refusal:
            pytest.fail(refusal, pytrace=False)
        new_seed = pytestconfig.getoption("spin_oracle_seed", None)
        one_law = replace(
            plan,
            only=(law,),
            max_j=largest_j(pytestconfig.getoption("spin_oracle_max_j", None)) or plan.max_j,
            seed=seed if new_seed is None else new_seed,
        )
        report = foreign_report(run := run_laws(source, one_law, greeting))
        if report.verdict != "pass":
            pytest.fail(render(report), pytrace=False)
        for note in reservations(run):
            request.node.user_properties.append(("spin-oracle", f"{law}, {note}"))

    return test
