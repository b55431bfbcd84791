"""`make deep`: test the laws on a fresh seed for as long as is asked, up to dense N = 6 and J = 10.

It is a stream of short commands. Each is printed before it runs, and repeats exactly what it did.
"""

import argparse
import math
import random
import secrets
import shlex
import subprocess
import sys
import time
from collections import Counter
from itertools import cycle, islice, product
from pathlib import Path

from oracle import SpinSystem
from oracle.laws.registry import all_laws
from oracle.laws.tally import spins_text

_LARGEST = {"dense N = 6": SpinSystem(*["1/2"] * 6), "dense J = 10": SpinSystem(10)}
_MIDDLING = [
    SpinSystem(*(f"{size - 1}/2" for size in sizes))
    for count in (1, 2, 3, 4, 5)
    for sizes in product(range(2, 14 if count < 3 else 6), repeat=count)
    if 9 <= math.prod(sizes) <= 32
]
# One star product of dense functions takes minutes at J = 10, and these laws need several.
_MANY_PRODUCTS = ("associativity", "adjoint", "cyclicity")
_ROOT = Path(__file__).parents[1]


def _verify(rng, laws, *options):
    seed, only = str(rng.randrange(10**9)), ",".join(law.id for law in laws)
    return ["oracle", "verify", "--seed", seed, *options, "--only", only]


def _dense(rng, system, laws):
    return _verify(rng, laws, "--spins", spins_text(system), "--dense", "--examples", "1")


def _thorough(rng, laws):
    tests = [f"properties/test_laws.py::test_law[{law.id}]" for law in laws]
    options = "--hypothesis-profile=thorough", f"--hypothesis-seed={rng.randrange(10**9)}"
    return ["pytest", "-q", *options, *tests]


def _in_turns(rng, laws, count):
    """Without end, this many laws at a time, going round them all in a drawn order."""
    order = cycle(rng.sample(laws, len(laws)))
    while True:
        yield list(islice(order, count))


def runs(seed):
    """Without end, (the kind of run, the arguments of `python -m`)."""
    rng, laws = random.Random(seed), list(all_laws().values())

    def dense_on(system):
        slow = _MANY_PRODUCTS if max(system.spins) > 6 else ()
        able = (law for law in laws if law.dense_up_to >= system.dimension and law.id not in slow)
        return [law for law in able if law.applies(system)]

    largest = {kind: _in_turns(rng, dense_on(system), 2) for kind, system in _LARGEST.items()}
    usual, thorough = _in_turns(rng, laws, 12), _in_turns(rng, laws, 2)
    while True:
        for kind, system in _LARGEST.items():
            yield kind, _dense(rng, system, next(largest[kind]))
        yield "drawn systems", _verify(rng, next(usual))
        yield "Hypothesis", _thorough(rng, next(thorough))
        system = rng.choice(_MIDDLING)
        covered = [law for law in dense_on(system) if law.given is None]
        yield "other dense systems", _dense(rng, system, rng.sample(covered, 2))


def _finished(command, seconds):
    """(exit status, output), or None if the time ran out first."""
    pipe = subprocess.PIPE
    with subprocess.Popen(command, cwd=_ROOT, stdout=pipe, stderr=pipe, text=True) as run:
        try:
            output, errors = run.communicate(timeout=seconds)
        except subprocess.TimeoutExpired:
            return None
        finally:
            run.terminate()
    return run.returncode, output or errors


def run_for(seconds, stream):
    """The exit status: 0 if some run finished in this time and each that did passed."""
    deadline, passed = time.monotonic() + seconds, Counter()
    for kind, arguments in stream:
        command = [sys.executable, "-m", *arguments]
        print(f"{kind}: python -m {shlex.join(arguments)}", flush=True)
        if not (result := _finished(command, deadline - time.monotonic())):
            print("The time is up, so that run does not count.")
            break
        status, output = result
        if status:
            print(f"{output}\nFAIL  To repeat it:\n  {shlex.join(command)}")
            return 1
        passed[kind] += 1
    if not passed:
        print("UNDECIDED  No run finished. Allow more minutes.")
        return 1
    counts = (f"{kind}: {passed[kind]}" for kind in dict.fromkeys([*_LARGEST, *passed]))
    print(f"PASS  Runs that finished: {'; '.join(counts)}.")
    return 0


def _minutes(text):
    if not 0 < float(text) < 10**4:
        raise argparse.ArgumentTypeError(f"the minutes lie between 0 and 10000, not {text}")
    return float(text)


def main():
    parser = argparse.ArgumentParser(prog="python -m properties.deep", description=__doc__)
    parser.add_argument("--minutes", type=_minutes, default=10, help="how long to go on")
    parser.add_argument("--seed", type=int, default=secrets.randbelow(10**9), help="else fresh")
    options = parser.parse_args()
    print(f"Seed {options.seed}, for {options.minutes:g} minutes.")
    try:
        return run_for(60 * options.minutes, runs(options.seed))
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main())
