"""The transcripts of shards, in versions 1 and 2."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from oracle.conformance.calls.answer import Answer
from oracle.conformance.calls.case import Case
from oracle.conformance.judging.failures import Example, Failures, gravest_first, named_call
from oracle.conformance.judging.measure import NUMERIC_FAULTS
from oracle.conformance.judging.profile import Cell, Profile, Ulps, merged
from oracle.conformance.judging.screen import GROSS_ERROR
from oracle.conformance.judging.tolerance import Tolerance
from oracle.conformance.recorder import Cut, Part
from oracle.conformance.transport.notation import read_call
from oracle.errors import InputError


def tolerance_of(bounds: dict[str, float], version: int) -> Tolerance:
    if version == 1:  # It saved the defaults too, and allowed nothing for inputs.
        bounds = {n: b for n, b in bounds.items() if b != Tolerance().bounds[n]} | {"input_ulps": 0}
    return Tolerance(**bounds, spares_nodes=False)


def answers_in_turn(transcripts: Sequence[Any]) -> Iterator[tuple[Case, Answer]]:
    """Shards of version 1 took the basic cases in turns, and kept every answer that they got."""
    for position in range(sum(len(each["cases"]) for each in transcripts)):
        turn, shard = divmod(position, len(transcripts))
        call, flag = transcripts[shard]["cases"][turn]
        if turn >= len(transcripts[shard]["answers"]):
            raise InputError(f"shard {shard + 1} lacks answers from {call:.60}")
        yield (
            replace(read_call(call), flag=flag),
            Answer.from_reply(transcripts[shard]["answers"][turn]),
        )


def probed(transcripts: Sequence[Any], case: Case, is_fresh: bool, _: str | None) -> Answer | None:
    """What a shard of version 1 was told when it looked into a failure."""
    key = f"fresh {case.id}" if is_fresh else case.id
    replies = (shard["probes"][key] for shard in transcripts if key in shard["probes"])
    return next(map(Answer.from_reply, replies), None)


def _is_gross(error: float | None) -> bool:
    return error is None or error > GROSS_ERROR


def _failures(saved: dict[str, Any]) -> Failures:
    """Version 2 measured no digits, so the gravity of a kind is told from its largest error."""
    fault, example = saved["fault"], saved["example"]
    kind = fault
    if fault in NUMERIC_FAULTS and saved["is_valid"] and not _is_gross(saved["largest_error"]):
        kind = "imprecise"
    elif fault in ("inaccurate", "missed_zero"):
        kind = "wrong_value"
    description = f"{named_call(read_call(example['call']))} {example['description']}"
    shown = Example(
        *(
            example["id"],
            example["call"],
            tuple(example["texts"]),
            example["size"],
            example["flag"],
        ),
        *(fault, description, tuple(example["rank"]), example["part"], example["fails_alone"]),
    )
    counts = saved["count"], saved["onset"]
    return Failures(kind, saved["is_valid"], *counts, shown, saved["within_estimate"])


def _profile(tally: dict[str, Any], failures: Sequence[Failures]) -> Profile:
    """Its counts are by band, so most are put where a band ends, or where its failures begin."""
    curve = {int(size): ulps for size, ulps in tally["curve"].items()}
    sizes: dict[int, Cell] = {}
    valid, ulps = [each for each in failures if each.is_valid], {}
    for index, band in tally["ranges"].items():
        absolute = band["by_inputs"] + (band["absolute_below"] is not None)
        passed = band["cases"] - band["failures"]
        met = sorted(size for size in curve if band["low"] <= size <= band["high"])[:passed]
        sizes |= {size: Cell(right=1, max_ulp=curve[size]) for size in met}
        right = Cell(
            right=passed - len(met),
            declined=tally["declined_in_range"].get(index, 0),
            inexact=band["inexact"],
            absolute=absolute,
            max_error=band["max_error"],
            max_ulp=band["max_ulp"],
        )
        sizes = merged(sizes, {band["high"]: right})
        if begun := band["failures"] and [f for f in valid if f.onset <= band["high"]]:
            gross = [each for each in begun if each.kind != "imprecise"]
            onset = max(band["low"], min(each.onset for each in gross or begun))
            wrong = Cell(gross=band["failures"]) if gross else Cell(imprecise=band["failures"])
            sizes = merged(sizes, {onset: wrong})
        if band["measured"]:
            squares = band["measured"], band["root_sum_of_squares"]
            ulps[int(index)] = Ulps(*squares, band["max_ulp"], band["worst"])
    if first := tally["first_declined"]:
        beyond = (
            n for index, n in tally["declined_in_range"].items() if index not in tally["ranges"]
        )
        sizes = merged(sizes, {max(first[0], *sizes, 0): Cell(declined=sum(beyond))})
    regions = merged(
        {int(k): Cell(right=count) for k, count in tally["regions"].items()},
        {int(k): Cell(declined=count) for k, count in tally["declined_regions"].items()},
    )
    faults = dict(tally["tolerated"])
    for each in failures:
        faults = merged(faults, {each.example.fault: each.count})
    return Profile(
        sizes=sizes,
        regions={0: regions},
        ulps=ulps,
        reasons=tally["declined"],
        faults=faults,
        some_values=(1.0, 2.0)[: tally["telling"]],  # It kept only how many there were.
        pairs=frozenset(tally["pairs"]),
        asked_pairs=frozenset(tally["asked_pairs"]),
        values=tally["values"],
        invalid_cases=tally["invalid_cases"],
        changed_input=tally["changed_input"],
    )


def part_of_version_2(saved: dict[str, Any]) -> Part:
    """Without its evidence."""
    tally = saved["tally"]
    kinds = list(tally["failures"].values())
    failures = list(map(_failures, kinds))
    new = [f for f, kind in zip(failures, kinds, strict=True) if kind["example"]["is_new"]]
    cut = tally["cuts"].get(saved["name"])
    return Part(
        saved["function"],
        saved["name"],
        _profile(tally, failures),
        gravest_first(failures),
        gravest_first(replace(f, count=min(f.count, tally["new_failures"])) for f in new),
        objections=tuple(tally["grown"]),
        stale=tuple(sorted(set(tally["reached"]) - set(tally["still_failing"]))),
        cut=cut and Cut(cut["counts"], is_thinned=True),
        stopped_by=tally["stopped_by"],
        invalid_not_run=tally["invalid_not_run"],
        depends_on_state=tally["depends_on_state"],
    )
