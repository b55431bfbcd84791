"""What a check is asked to do, whatever the implementation."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from oracle.bounds import limit, limit_options, require_within
from oracle.conformance.baseline_file import Baseline, read_baseline
from oracle.conformance.calls.function import Function
from oracle.conformance.functions import FUNCTIONS, function_named
from oracle.conformance.judging.tolerance import Tolerance
from oracle.conformance.transport.notation import read_call
from oracle.errors import InputError
from oracle.exact.half_integers import doubled_spin, half_text
from oracle.files.text import quoted

_FULL_RANGE = 1000
_MOST_EFFORT = 10_000
_COUNTS = r"(?:all|[0-9]{1,9}(?:\+[0-9]{1,9})?)"
_CUT = re.compile(rf"(\w+):([\w-]+)=({_COUNTS}(?:,{_COUNTS})*)")
NO_CUT, BASIC_ONLY = "none", "basic"


@dataclass(frozen=True)
class Settings:
    """`top` is twice --max-j, and `calls` are cases to run in place of all others.

    With `accept`, the failures found count as known, to become the new baseline.
    """

    only: tuple[str, ...] = ()
    top: int | None = None
    seed: int = 0
    effort: float = 1.0
    cuts: tuple[str, ...] = ()
    tolerance: Tolerance = field(default_factory=Tolerance)
    conventions: tuple[str, ...] = ()
    calls: tuple[str, ...] = ()
    timeout: float | None = None
    shard: tuple[int, int] | None = None
    baseline_file: Path | None = None
    baseline: Baseline = field(default_factory=Baseline)
    accept: bool = False

    @property
    def is_one_of_several_shards(self) -> bool:
        return self.shard is not None and self.shard[1] > 1

    def basic_top(self, function: Function) -> int:
        """--max-j lowers the basic cases, but raises a costly function's only if it was named."""
        default = 2 * function.basic_max_j
        if self.top is None or self.top <= default:
            return default if self.top is None else self.top
        is_wanted = function.basic_max_j >= _FULL_RANGE or function.name in self.only
        fits = (self.top + 1) // 2 <= limit(function.basic_limit or function.limit)
        return self.top if function.in_version_1 and is_wanted and fits else default

    def reach(self, function: Function, basic_only: bool = False) -> tuple[int, str | None]:
        """The largest size to try, and the reason if that is less than --max-j asks."""
        if self.top is None:
            return self.basic_top(function) if basic_only else 2 * function.default_max_j, None
        top, reason = self.top, None
        if function.name in self.only or function.limit == "j":
            require_within(function.limit, (top + 1) // 2, f"the largest j for {function.name}")
        elif top > 2 * limit(function.limit):
            top, reason = (
                2 * limit(function.limit),
                f"the limit {function.limit}, which --limit raises",
            )
        if function.ceiling and top > 2 * function.ceiling[0]:
            top, reason = 2 * function.ceiling[0], function.ceiling[1]
        if basic_only and top > self.basic_top(function):
            top, reason = self.basic_top(function), "the basic cases end there"
        return top, reason

    def cut_for(self, function: Function, part: str) -> str | None:
        head = f"{function.name}:{part}="
        return next((cut.removeprefix(head) for cut in self.cuts if cut.startswith(head)), None)

    def judging_options(self, conventions: Iterable[str]) -> list[str]:
        """The options that decide how one answer is got and judged."""
        words = [word for text in conventions for word in ("--convention", text)]
        for name, bound in self.tolerance.asked().items():
            words += [f"--{name.replace('_', '-')}", repr(bound)]
        words += ["--timeout", repr(self.timeout)] * (self.timeout is not None)
        return words + limit_options()

    def selection_options(self) -> list[str]:
        """The options that choose the cases of a function, unless these are named one by one."""
        words = [] if self.top is None else ["--max-j", half_text(self.top)]
        words += ["--seed", str(self.seed)] * bool(self.seed)
        return words + ["--effort", f"{self.effort:.15g}"] * (self.effort != 1)


def _read_shard(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"\s*([0-9]{1,9})\s*/\s*([0-9]{1,9})\s*", text)
    if not match or not 1 <= int(match[1]) <= int(match[2]):
        raise InputError(f"a shard is I/N with I from 1 to N, as in 2/4, not {quoted(text)}")
    return int(match[1]), int(match[2])


def _read_cut(text: str) -> str:
    if (text := "".join(text.split())) in (NO_CUT, BASIC_ONLY):
        return text
    if not (match := _CUT.fullmatch(text)):
        raise InputError(
            f"a cut is {NO_CUT}, {BASIC_ONLY}, or one that a verdict gave, "
            f"such as wigner_3j:search=all,all,200+700,4; not {quoted(text)}"
        )
    return f"{function_named(match[1]).name}:{match[2]}={match[3]}"


def read_settings(
    *,
    only: Iterable[str] = (),
    max_j: object = None,
    seed: int = 0,
    effort: float = 1.0,
    cuts: Iterable[str] = (),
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
    if not 0 <= effort <= _MOST_EFFORT:
        raise InputError(f"effort must be a number from 0 to {_MOST_EFFORT:,}, not {effort}")
    known = Baseline()
    if baseline and baseline.exists():
        known = read_baseline(baseline)
    elif baseline and not accept:
        raise InputError(f"there is no baseline {baseline}; write it with --update-baseline")
    names += [case.function.name for case in cases]
    return Settings(
        only=tuple(name for name in FUNCTIONS if name in names),
        top=None if max_j is None else doubled_spin(max_j, "max-j"),
        seed=seed,
        effort=float(effort),
        cuts=tuple(map(_read_cut, cuts)),
        tolerance=tolerance or Tolerance(),
        conventions=tuple(conventions),
        calls=tuple(case.call for case in cases),
        timeout=timeout,
        shard=None if shard is None else _read_shard(shard),
        baseline_file=baseline,
        baseline=known,
        accept=accept,
    )
