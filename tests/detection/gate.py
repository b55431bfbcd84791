"""Whether a baseline turns red for a fault that comes with a rewrite, and stays green for noise."""

import tempfile
from collections import Counter
from pathlib import Path
from random import Random

from oracle.conformance.functions import FUNCTIONS
from tests.detection import space
from tests.detection.boxes import Trial
from tests.detection.simulated import Simulated, remembering, true_value
from tests.detection.textbook import ORDERS, SUMS, summed

EFFORT = 0.2  # as in the tutorial
_MOST_ULPS = 4


def _options(name, folder, order, seed):
    function, options = FUNCTIONS[name], {"max_j": SUMS[name][1], "effort": EFFORT, "seed": seed}
    baseline = Path(folder) / f"{order} {seed}.json"
    if not baseline.exists():
        Simulated(function, summed(function, order)).accept(baseline, **options)
    return options | {"baseline": baseline}


def harmless_changes(name, count, seed=0):
    """Those that turned it red. The baseline is written with one order, and run with another."""
    function, rng, red = FUNCTIONS[name], Random(f"harmless {name} {seed}"), []
    with tempfile.TemporaryDirectory() as folder, remembering(function):
        for number in range(count):
            before, after = rng.choice(("in turn", "exactly")), rng.choice(list(ORDERS))
            ulps = rng.randint(before == after, _MOST_ULPS)
            changed = Simulated(function, summed(function, after, ulps, rng.random()))
            if changed.is_red(**_options(name, folder, before, seed + number % 2)):
                red.append(f"`{name}`: from {before} to {after}, with {ulps} ulps")
    return red


def faults_with_a_rewrite(name, count, seed=0):
    """The outcomes, and the faults that were missed. The rewrite is correctly rounded."""
    function, outcomes, missed = FUNCTIONS[name], Counter(), []
    with tempfile.TemporaryDirectory() as folder, remembering(function):
        options = _options(name, folder, "in turn", seed)
        sound = Simulated(function, lambda call: true_value(function, call))
        assert not sound.is_red(**options)
        trial = Trial(function, seed, sound.asked, SUMS[name][1])
        places = space.coordinates(function, sound.asked)
        for fault in (trial.fault(0.01) for _ in range(count)):
            factors = dict(zip(sound.asked, fault.holds(places), strict=True))

            def faulty(call, inside=factors, factor=fault.factor):
                return true_value(function, call) * (factor if inside[call] else 1)

            is_caught = Simulated(function, faulty).is_red(**options)
            outcomes["caught" if is_caught else "missed"] += 1
            missed += [] if is_caught else [f"`{name}`: {fault}, times {fault.factor:.7g}"]
    return outcomes, missed
