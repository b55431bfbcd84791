"""What a check is asked to do, whatever the implementation."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from oracle.bounds import limit_options, require_within
from oracle.conformance.calls.case import read_call
from oracle.conformance.functions import FUNCTIONS, Function, function_named
from oracle.conformance.judging.baseline import Baseline, read_baseline
from oracle.conformance.judging.measure import Tolerance
from oracle.errors import InputError
from oracle.exact.half_integers import doubled_spin, half_text
from oracle.files.text import quoted

_FULL_RANGE = 1000
_LIMITS = {"wigner_9j": "j_9j", "wigner_d": "j_rotation", "spherical_harmonic": "j_rotation"}


@dataclass(frozen=True)
class Settings:
    """`top` is twice --max-j, and `calls` are cases to run in place of the suite.

    With `accept`, the failures found count as known, to become the new baseline.
    """

    only: tuple[str, ...] = ()
    top: int | None = None
    seed: int = 0
    tolerance: Tolerance = field(default_factory=Tolerance)
    conventions: tuple[str, ...] = ()
    calls: tuple[str, ...] = ()
    timeout: float | None = None
    shard: tuple[int, int] | None = None
    baseline_file: Path | None = None
    baseline: Baseline = field(default_factory=dict)
    accept: bool = False

    def top_for(self, function: Function) -> int:
        """--max-j lowers every range, but raises a costly function's only if it was named."""
        default = 2 * function.default_max_j
        if self.top is None or self.top <= default:
            return default if self.top is None else self.top
        if function.default_max_j < _FULL_RANGE and function.name not in self.only:
            return default
        is_operator = function.takes_spins or function.result == "matrix"
        limit = "check_spin" if is_operator else _LIMITS.get(function.name, "j")
        require_within(limit, (self.top + 1) // 2, f"the largest j for {function.name}")
        return self.top

    def judging_options(self, conventions: Iterable[str]) -> list[str]:
        """The options that decide how one answer is got and judged."""
        default = vars(Tolerance())
        words = [word for text in conventions for word in ("--convention", text)]
        for name, bound in vars(self.tolerance).items():
            words += [f"--{name.replace('_', '-')}", repr(bound)] * (bound != default[name])
        words += ["--timeout", repr(self.timeout)] * (self.timeout is not None)
        return words + limit_options()

    def suite_options(self) -> list[str]:
        """The options, but for --only, that choose the cases."""
        words = [word for call in self.calls for word in ("--case", call)]
        if self.top is not None:
            words += ["--max-j", half_text(self.top)]
        if self.seed:
            words += ["--seed", str(self.seed)]
        return words + (["--shard", "{}/{}".format(*self.shard)] if self.shard else [])


def _read_shard(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"\s*([0-9]{1,9})\s*/\s*([0-9]{1,9})\s*", text)
    if not match or not 1 <= int(match[1]) <= int(match[2]):
        raise InputError(f"a shard is I/N with I from 1 to N, as in 2/4, not {quoted(text)}")
    return int(match[1]), int(match[2])


def read_settings(
    *,
    only: Iterable[str] = (),
    max_j: object = None,
    seed: int = 0,
    tolerance: Tolerance | None = None,
    conventions: Iterable[str] = (),
    calls: Iterable[str] = (),
    timeout: float | None = None,
    shard: str | None = None,
    baseline: Path | None = None,
    accept: bool = False,
) -> Settings:
    """Settings from options as users write them."""
    names = [function_named(name).name for text in only for name in text.split(",")]
    cases = list(map(read_call, calls))
    if cases and (names or max_j is not None):
        raise InputError("--case names the cases itself: leave out --only and --max-j")
    if timeout is not None and not 0 < timeout < math.inf:
        raise InputError(f"timeout must be a positive number of seconds, not {timeout}")
    known: Baseline = {}
    if baseline and baseline.exists():
        known = read_baseline(baseline)
    elif baseline and not accept:
        raise InputError(f"there is no baseline {baseline}; write it with --update-baseline")
    names += [case.function.name for case in cases]
    return Settings(
        only=tuple(name for name in FUNCTIONS if name in names),
        top=None if max_j is None else doubled_spin(max_j, "max-j"),
        seed=seed,
        tolerance=tolerance or Tolerance(),
        conventions=tuple(conventions),
        calls=tuple(case.call for case in cases),
        timeout=timeout,
        shard=None if shard is None else _read_shard(shard),
        baseline_file=baseline,
        baseline=known,
        accept=accept,
    )
