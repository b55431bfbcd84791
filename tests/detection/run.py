"""`make detection`: how many generated faults a default check catches."""

import ast
import sys
from collections import Counter
from pathlib import Path

from oracle.conformance.functions import FUNCTIONS
from oracle.files.output import write_whole
from oracle.workers import run_all, silently
from tests.detection import diagnoses, gate, known_faults, mutants
from tests.detection.boxes import Trial, timed_calls
from tests.detection.textbook import SUMS

SHARES = {"a tenth": (0.1, 50), "a hundredth": (0.01, 300), "a thousandth": (0.001, 150)}
SLOW, _SECONDS_A_CALL = "a hundredth, at 30 ms a call", 0.03
_WITH_A_REWRITE, _HARMLESS_CHANGES, _DIAGNOSES = 200, 40, 400  # the first two for each sum
_HEAD = """# What a default check catches

`make detection` writes this page. It generates faults at random, with no knowledge of the regions
that `check` covers, and counts those that a default check (seed 0) shows.
[Search](../docs/search.md#how-well-it-works) gives the method and its limits.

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

The last column has the faults of the second, on a simulated clock; the others have no cut for time.
The slowest of those checks took {minutes:.1f} minutes. The boxes of a hundredth that were missed:

{misses}

## Against a baseline

Each baseline is that of an alternating sum which loses digits, at `--effort {effort}`. A fault of a
hundredth comes together with a rewrite that is correctly rounded. A harmless change is another
order of summation, with up to 4 ulps of noise in each term.

| Function | To j | Faults caught | Harmless changes that turned it red |
|---|---|---|---|
{gate_rows}

{gate_misses}

## Diagnoses

Sound code was given up to two conventions, one of four roundings and one of six tolerances, at
random. Of {tried} such checks, {diagnosed} gave a diagnosis. One is false if it names a cause that
is not there or not needed, or if its advice does not work as it says. The false ones:

{falsehoods}

## Mutants of the NumPy example adapter

Of {total} mutants, each with one operator, constant or name changed, {harmless} gave no wrong
value on the check's small cases or on independent inputs, and are taken to be equivalent.

| Changed function | Wrong mutants caught |
|---|---|
{mutant_rows}
"""


def _boxes(name, _tell):
    trial, counts, misses = Trial(FUNCTIONS[name], 0), {}, []
    faults = {label: [trial.fault(share) for _ in range(n)] for label, (share, n) in SHARES.items()}
    for label, chosen in (faults | {SLOW: faults["a hundredth"]}).items():
        if label == SLOW:
            calls, seconds = timed_calls(FUNCTIONS[name], 0, _SECONDS_A_CALL)
            trial.meet(calls)
        counts[label] = Counter(outcomes := list(map(trial.outcome, chosen)))
        missed = [fault for fault, each in zip(chosen, outcomes, strict=True) if each == "missed"]
        when = ", at 30 ms" if label == SLOW else ""
        misses += [f"- `{name}`{when}: {fault}" for fault in missed if "hundredth" in label]
    print(
        name,
        {label: _cell(each) for label, each in counts.items()},
        *misses,
        sep="\n  ",
        flush=True,
    )
    return counts, misses, seconds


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


def _gate(name, _tell):
    outcomes, missed = gate.faults_with_a_rewrite(name, _WITH_A_REWRITE)
    red = gate.harmless_changes(name, _HARMLESS_CHANGES)
    print(name, _cell(outcomes), *missed, *red, sep="\n  ", flush=True)
    return outcomes, missed, red


def _on_the_gate():
    found = dict(zip(SUMS, run_all(_gate, list(SUMS), None, silently), strict=True))
    rows = [
        f"| `{name}` | {SUMS[name][1]} | {_cell(outcomes)} | {len(red)} of {_HARMLESS_CHANGES} |"
        for name, (outcomes, _, red) in found.items()
    ]
    outcomes, missed, red = (sum(c, type(c[0])()) for c in zip(*found.values(), strict=True))
    rows.append(
        f"| **all** | | {_cell(outcomes)} | {len(red)} of {_HARMLESS_CHANGES * len(SUMS)} |"
    )
    lines = [f"- Missed: {each}" for each in missed] + [f"- Red: {each}" for each in red]
    return {"effort": gate.EFFORT, "gate_rows": "\n".join(rows), "gate_misses": "\n".join(lines)}


def _on_diagnoses():
    found = run_all(lambda seed, _: diagnoses.falsehood(seed), range(_DIAGNOSES), None, silently)
    falsehoods = "\n".join(f"- {text}" for text, _ in found if text) or "None."
    diagnosed = sum(is_diagnosed for _, is_diagnosed in found)
    return {"tried": _DIAGNOSES, "diagnosed": diagnosed, "falsehoods": falsehoods}


def page():
    names = [name for name, function in FUNCTIONS.items() if not function.entry]
    found = dict(zip(names, run_all(_boxes, names, None, silently), strict=True))
    counts = {f"`{name}`": each for name, (each, *_) in found.items()}
    counts["**all**"] = {
        label: sum((each[label] for each in counts.values()), Counter())
        for label in (*SHARES, SLOW)
    }
    every, by_function = mutants.mutants(), {}
    for (name, _, _), result in zip(every, run_all(_mutant, every, None, silently), strict=True):
        by_function.setdefault(f"`{name}`", Counter())[result] += 1
    by_function["**all**"] = sum(by_function.values(), Counter())
    return _HEAD.format(
        known="\n".join(_known_rows()),
        shares=" | ".join(f"Box of {label}" for label in (*SHARES, SLOW)),
        rules="---|" * (len(SHARES) + 1),
        minutes=max(seconds for *_, seconds in found.values()) / 60,
        **_on_the_gate(),
        **_on_diagnoses(),
        rows="\n".join(
            f"| {name} | {' | '.join(map(_cell, each.values()))} |" for name, each in counts.items()
        ),
        misses="\n".join(miss for _, misses, _ in found.values() for miss in misses) or "None.",
        total=len(every),
        harmless=by_function["**all**"]["harmless"],
        mutant_rows="\n".join(f"| {name} | {_cell(each)} |" for name, each in by_function.items()),
    )


if __name__ == "__main__":
    write_whole(Path(sys.argv[1]), page())
