"""Stated limits, so that an absurd request is refused at once instead of exhausting the machine."""

import os
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from functools import cache

from oracle.errors import InputError, LimitError

ENVIRONMENT_VARIABLE = "SPIN_ORACLE_LIMITS"

DEFAULTS = {
    "j": 100_000,
    "j_9j": 2000,
    "j_family": 5000,
    "j_rotation": 10_000,
    "spins": 10_000,
    "dimension": 2048,
    "tensor_spin": 100,
    "check_spin": 20,
    "check_point_spin": 2000,
    "check_table": 1000,
    "trikernel_spin": 8,
    "proof_dimension": 16,
    "reach": 20_000,
    "evolution_work": 10**9,
    "closed_form_work": 300_000,
    "exact_work": 20_000_000,
    "entropy_dimension": 256,
    "terms": 2_000_000,
    "digits": 100_000,
    "exponent": 10_000,
    "factor_digits": 50,
    "nesting": 200,
    "expansion": 250_000,
    "grid_points": 20_000_000,
    "plot_spheres": 200,
    "plot_times": 10_000,
    "plot_pixels": 100_000_000,
    "file_bytes": 256 * 2**20,
    "line_bytes": 16 * 2**20,
}

_in_force: ContextVar[dict[str, int] | None] = ContextVar("limits", default=None)


def _validated(changes: dict[str, int]) -> dict[str, int]:
    for name, value in changes.items():
        if name not in DEFAULTS:
            raise InputError(f"there is no limit {name!r}; the limits are {', '.join(DEFAULTS)}")
        if type(value) is not int or value < 1:
            raise InputError(f"the limit {name!r} must be a positive whole number, not {value!r}")
    return changes


def _parse_settings(text: str) -> dict[str, int]:
    changes = {}
    for setting in filter(None, map(str.strip, text.split(","))):
        name, _, value = setting.partition("=")
        try:
            changes[name.strip().replace("-", "_")] = int(value)
        except ValueError:
            raise InputError(f"a limit is set as NAME=WHOLE_NUMBER, not {setting!r}") from None
    return _validated(changes)


@cache
def _process_limits() -> dict[str, int]:
    return DEFAULTS | _parse_settings(os.environ.get(ENVIRONMENT_VARIABLE, ""))


def set_process_limit(setting: str) -> None:
    """Apply `NAME=VALUE` to this process and, through the environment, to its children."""
    _parse_settings(setting)
    os.environ[ENVIRONMENT_VARIABLE] = f"{os.environ.get(ENVIRONMENT_VARIABLE, '')},{setting}"
    _process_limits.cache_clear()


@contextmanager
def limits(**changes: int) -> Iterator[None]:
    """Change limits inside a `with` block, for this thread only.

    A request past a limit is refused with a `LimitError` that names the limit. The names and their
    defaults are listed in docs/limits.md.

    Parameters
    ----------
    **changes : int
        The new value of each limit named.

    Returns
    -------
    context manager

    Raises
    ------
    InputError
        If there is no such limit, or a value is not a positive whole number.

    Examples
    --------
    >>> with oracle.limits(j=200_000):
    ...     oracle.clebsch_gordan(150_000, 0, 0, 0, 150_000, 0)
    1
    """
    token = _in_force.set(limits_in_force() | _validated(changes))
    try:
        yield
    finally:
        _in_force.reset(token)


def limits_in_force() -> dict[str, int]:
    return _in_force.get() or _process_limits()


def limits_at_least(earlier: dict[str, int]) -> AbstractContextManager[None]:
    """For work that was put off: each limit as it is now, or as it was if that is higher."""
    return limits(**{name: max(value, limit(name)) for name, value in earlier.items()})


def limit(name: str) -> int:
    return limits_in_force()[name]


def changed_limits() -> dict[str, int]:
    return {name: limit(name) for name in DEFAULTS if limit(name) != DEFAULTS[name]}


def limit_options() -> list[str]:
    """The options with which a command runs again under the limits in force."""
    changed = [f"{name}={value}" for name, value in changed_limits().items()]
    return [word for setting in changed for word in ("--limit", setting)]


def require_within(name: str, value: int, what: str) -> None:
    """Refuse a `value` past the limit `name`. `what` names it, as in "the number of spins"."""
    allowed = limit(name)
    if value > allowed:
        shown = value if value < 10**18 else f"about 10^{int(value.bit_length() * 0.30103)}"
        raise LimitError(
            f"{what} is {shown}, past the limit {name} = {allowed}; "
            f"raise it with --limit {name}=N or oracle.limits({name}=N)"
        )
