"""`make detection`: how many generated faults a default check catches."""

import ast
import sys
from collections import Counter
from pathlib import Path

from oracle.conformance.functions import FUNCTIONS
from oracle.files.output import write_whole
from oracle.workers import run_all, silently
from tests.detection import known_faults, mutants
from tests.detection.boxes import Trial

SHARES = {"a tenth": (0.1, 50), "a hundredth": (0.01, 300), "a thousandth": (0.001, 150)}
_HEAD = """# What a default check catches

`make detection` writes this page. It generates faults at random, with no knowledge of the regions
that `check` covers, and counts those that the cases of a default check (seed 0, with no cut for
time) show. [Search](../docs/search.md#how-well-it-works) gives the method and its limits.

## Faults that real code has had

Each is imitated, but for those that name an installed library. The table has the seeds, of 0 to 4,
on which a default check finds it.

| Function | Fault | Found on seeds |
|---|---|---|
{known}

## Faults in a box of inputs

| Function | {shares} |
|---|{rules}
{rows}

The boxes of a hundredth that were missed:

{misses}

## Mutants of the NumPy example adapter

Of {total} mutants, each with one operator, constant or name changed, {harmless} gave no wrong
value on the check's small cases or on independent inputs, and are taken to be equivalent.

| Changed function | Wrong mutants caught |
|---|---|
{mutant_rows}
"""


def _boxes(name, _tell):
    trial, counts, misses = Trial(FUNCTIONS[name], 0), {}, []
    for label, (share, number) in SHARES.items():
        counts[label] = Counter()
        for fault in (trial.fault(share) for _ in range(number)):
            counts[label][result := trial.outcome(fault)] += 1
            misses += [f"- `{name}`: {fault}"] * (result == "missed" and share == 0.01)
    print(
        name,
        {label: _cell(each) for label, each in counts.items()},
        *misses,
        sep="\n  ",
        flush=True,
    )
    return counts, misses


def _cell(counts):
    caught, wrong = counts["caught"], counts["caught"] + counts["missed"]
    return f"{caught:,} of {wrong:,}" + (
        f" ({int(1000 * caught / wrong) / 10:g}%)" if wrong else ""
    )


def _mutant(mutant, _tell):
    if (result := mutants.outcome(*mutant)) != "caught":
        print(result, mutant[0], ast.unparse(mutant[1]), "->", ast.unparse(mutant[2]), flush=True)
    return result


def _known_on(seed, _tell):
    return [known_faults.is_found(fault, seed) for fault in known_faults.EVERY]


def _known_rows():
    by_seed = run_all(_known_on, range(5), None, silently)
    for fault, found in zip(known_faults.EVERY, zip(*by_seed, strict=True), strict=True):
        seeds = ", ".join(str(seed) for seed, is_found in enumerate(found) if is_found)
        yield f"| `{fault.function}` | {fault.what} | {'all' if all(found) else seeds or 'none'} |"


def page():
    names = [name for name, function in FUNCTIONS.items() if not function.entry]
    found = dict(zip(names, run_all(_boxes, names, None, silently), strict=True))
    counts = {f"`{name}`": each for name, (each, _) in found.items()}
    counts["**all**"] = {
        label: sum((each[label] for each in counts.values()), Counter()) for label in SHARES
    }
    every, by_function = mutants.mutants(), {}
    for (name, _, _), result in zip(every, run_all(_mutant, every, None, silently), strict=True):
        by_function.setdefault(f"`{name}`", Counter())[result] += 1
    by_function["**all**"] = sum(by_function.values(), Counter())
    return _HEAD.format(
        known="\n".join(_known_rows()),
        shares=" | ".join(f"Box of {label}" for label in SHARES),
        rules="---|" * len(SHARES),
        rows="\n".join(
            f"| {name} | {' | '.join(map(_cell, each.values()))} |" for name, each in counts.items()
        ),
        misses="\n".join(miss for _, misses in found.values() for miss in misses) or "None.",
        total=len(every),
        harmless=by_function["**all**"]["harmless"],
        mutant_rows="\n".join(f"| {name} | {_cell(each)} |" for name, each in by_function.items()),
    )


if __name__ == "__main__":
    write_whole(Path(sys.argv[1]), page())
