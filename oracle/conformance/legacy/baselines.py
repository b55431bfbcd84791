"""Baselines of versions 1 and 2, which list failing calls and count groups of them."""

import math
import zlib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import msgspec
import numpy as np

from oracle.conformance.baselines.accepted import AcceptedPart
from oracle.conformance.baselines.gate import GIVEN
from oracle.conformance.calls.case import function_of
from oracle.conformance.functions import function_named
from oracle.conformance.judging.block import Block, band_of
from oracle.conformance.judging.measure import FAULTS, NUMERIC_FAULTS
from oracle.conformance.judging.screen import Flags
from oracle.conformance.judging.tolerance import Tolerance
from oracle.errors import InputError
from oracle.exact.half_integers import half_text
from oracle.files.text import quoted

# With other cases than the baseline's, a count may grow by this factor and some chance. Cases
# come in families that fail together, so counts vary more than those of independent draws.
_SHARE_MAY_GROW = 1.5


@dataclass(frozen=True)
class _Listed:
    """`error` is the largest absolute error accepted, for a fault that has one."""

    kinds: tuple[str, ...]
    error: float | None = None

    def covers(self, fault: str, error: float | None) -> bool:
        return (
            fault in self.kinds if error is None else self.error is not None and error <= self.error
        )


@dataclass(frozen=True)
class _Group:
    """The failures of one kind within one range of j: `count` of the `of` cases judged there.

    Wrong numbers of any kind count as "inaccurate". `digest` is a sum over their ids.
    """

    function: str
    part: str
    input: Literal["valid", "invalid"]
    fault: str
    from_j: float
    to_j: float
    count: int
    of: int = 0
    error: float | None = None
    digest: int = 0
    selection: str | None = None

    def covers(self, fault: str, is_valid: bool, size: int, error: float | None) -> bool:
        kind = NUMERIC_FAULTS[0] if fault in NUMERIC_FAULTS else fault
        is_alike = kind == self.fault and is_valid == (self.input == "valid")
        is_no_worse = error is None or (self.error is not None and error <= self.error)
        return is_alike and self.from_j <= size / 2 <= self.to_j and is_no_worse


@dataclass(frozen=True)
class _Checked:
    selection: str = ""
    cuts: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class _Summaries:
    groups: tuple[_Group, ...] = ()
    functions: dict[str, _Checked] = field(default_factory=dict)


@dataclass(frozen=True)
class OldBaseline:
    document: dict[str, Any]
    version: int
    failures: dict[str, _Listed]
    groups: tuple[_Group, ...]
    functions: dict[str, _Checked]

    def names(self) -> set[str]:
        grouped = (group.function for group in self.groups)
        return {*map(function_of, self.failures), *grouped, *self.functions}

    def tolerance(self, asked: Tolerance) -> Tolerance:
        """The rule of its release, since the climbs of a search follow the tolerance."""
        input_ulps = 0 if self.version == 1 else asked.input_ulps
        return replace(asked, input_ulps=input_ulps, spares_nodes=False)


def _listed(case_id: str, entry: Any) -> _Listed:
    function_named(function_of(case_id))
    if not isinstance(entry, dict) or entry.get("fault") not in FAULTS:
        raise InputError(f'it needs a "fault", one of {", ".join(FAULTS)}')
    also, kinds = entry.get("also", []), [kind for kind in FAULTS if kind not in NUMERIC_FAULTS]
    if not isinstance(also, list) or any(kind not in kinds for kind in also):
        raise InputError(f'its "also" must be a list of some of {", ".join(kinds)}')
    if entry["fault"] not in NUMERIC_FAULTS:
        return _Listed((entry["fault"], *also))
    error = entry.get("error")
    if type(error) not in (int, float) or not 0 <= error < math.inf:  # type: ignore[operator]
        raise InputError('it needs an "error", a finite number of at least 0')
    return _Listed(tuple(also), error)


def _summaries(document: dict[str, Any]) -> _Summaries:
    try:
        found = msgspec.convert(document, _Summaries)
    except msgspec.ValidationError as error:
        raise InputError(str(error)) from None
    for group in found.groups:
        numbers = (group.from_j, group.to_j, group.count, group.of, group.error or 0)
        if group.fault not in FAULTS or not all(0 <= number < math.inf for number in numbers):
            raise InputError(f"a group needs finite numbers, and a fault among {', '.join(FAULTS)}")
    for name in (*(group.function for group in found.groups), *found.functions):
        if function_named(name).name != name:
            raise InputError(f"{quoted(name)} must be written {function_named(name).name}")
    return found


def old_baseline(document: dict[str, Any], source: object) -> OldBaseline:
    if not isinstance(document.get("failures"), dict):
        raise InputError(f'{source} has no object "failures"')
    failures = {}
    for case_id, entry in document["failures"].items():
        try:
            failures["".join(case_id.split())] = _listed(case_id, entry)
        except InputError as error:
            raise InputError(f"{source}, in the entry {quoted(case_id)}: {error}") from None
    try:
        found = _summaries(document)
    except InputError as error:
        raise InputError(f"{source}: {error}") from None
    return OldBaseline(document, int(document["schema"]), failures, found.groups, found.functions)


class OldGate:
    """One part of a check against such a baseline. `options` chose the cases now.

    They are None for a renewal, whose cases are not the old ones, so that counts tell nothing.
    """

    def __init__(self, old: OldBaseline, name: str, part: str, options: str | None) -> None:
        self._part, self._options = part, options
        self._listed = {k: v for k, v in old.failures.items() if function_of(k) == name}
        own = [group for group in old.groups if group.function == name]
        usual = old.functions[name].selection if name in old.functions else None
        self._same = [g for g in own if (usual if g.selection is None else g.selection) == options]
        self._groups = list(dict.fromkeys([*self._same, *own]))
        self._counts: Counter[_Group] = Counter()
        self._digests: Counter[_Group] = Counter()
        self._judged: Counter[tuple[bool, int]] = Counter()
        self._reached: set[str] = set()
        self._failing: set[str] = set()

    @property
    def stale(self) -> list[str]:
        """The listed calls that no longer fail."""
        return sorted((self._reached & self._listed.keys()) - self._failing)

    def _is_known(self, block: Block, k: int) -> bool:
        case, fault = block.case(k), FAULTS[block.verdicts.fault[k]]
        error = None if math.isnan(block.verdicts.error[k]) else float(block.verdicts.error[k])
        covering = [g for g in self._groups if g.covers(fault, case.is_valid, case.size, error)]
        # A failure counts in its own part's group even if another part lists it.
        group = next((g for g in covering if g.part == self._part), None)
        if listed := self._listed.get(case.id):
            self._failing.add(case.id)
            if not group and listed.covers(fault, error):
                return True
        # Chosen cases belong to no part, and further strands of a search to the first.
        first = self._part.rstrip("0123456789")
        if group := group or next(
            (g for g in covering if self._part == GIVEN or g.part == first), None
        ):
            self._counts[group] += 1
            self._digests[group] += zlib.crc32(case.id.encode())
        return group is not None

    def regressions(self, block: Block) -> Flags:
        judged = np.flatnonzero(~block.is_declined)
        self._judged.update(zip(block.is_valid[judged], block.bands[judged], strict=True))
        if self._listed:
            self._reached |= {block.case(k).id for k in judged.tolist()} & self._listed.keys()
        worse = block.verdicts.failed.copy()
        worse[worse] = [not self._is_known(block, k) for k in np.flatnonzero(worse).tolist()]
        return worse

    def objections(self, _now: AcceptedPart) -> Iterator[str]:
        for group in self._groups if self._options is not None and self._part != GIVEN else ():
            count = self._counts[group]
            of = self._judged[group.input == "valid", band_of(round(2 * group.to_j))]
            usual = group.count * of / max(group.of, 1) * _SHARE_MAY_GROW
            is_same = group in self._same and group.part == self._part
            span = " to ".join(half_text(round(2 * j)) for j in (group.from_j, group.to_j))
            head = f"{group.fault.replace('_', ' ')} on {group.input} input for j = {span}"
            if count > (group.count if is_same else usual + 4 * math.sqrt(usual) + 1):
                yield f"{head}: {count:,} of {of:,} cases, not {group.count:,} of {group.of:,}"
            elif is_same and count == group.count and self._digests[group] % 2**32 != group.digest:
                yield f"{head}: as many cases as before, {count:,}, but other ones"
