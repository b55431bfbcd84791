"""`make mutants`: try every mutant, and fail if one survives that survivors.toml does not explain.

Progress is kept in build/mutation, so a run resumes; delete that folder to start afresh.
Words on the command line choose the mutants whose names hold one of them.
"""

import gc
import hashlib
import pickle
import sys
import tomllib
from collections import Counter
from dataclasses import replace
from functools import partial
from importlib import import_module
from pathlib import Path
from types import FunctionType

import hypothesis
import pytest

from tests.forking import in_fork
from tests.mutation.mutants import ROOT, mutants
from tests.mutation.trial import OPTIONS, killer, live, reach

TESTS = ["properties", *(f"tests/{name}" for name in ("exact", "coupling", "phase_space"))]
TESTS += ["tests/evolution", "tests/operators", "tests/test_public_api.py"]
STATE = ROOT / "build" / "mutation"
KILLED = STATE / "killed.txt"
# Of the tests that reach a mutant, the quickest run, for this long in all.
SECONDS = 30


def explained():
    groups = tomllib.loads(Path(__file__).with_name("survivors.toml").read_text())
    return {name: kind for kind, group in groups.items() for name in group["mutants"].splitlines()}


def _digest(*paths):
    return hashlib.sha256(b"".join(path.read_bytes() for path in paths)).hexdigest()[:16]


def _reach_of(items, chosen):
    sources = _digest(*sorted({Path(sys.modules[f"oracle.{m.module}"].__file__) for m in chosen}))
    reached = {}
    for path in dict.fromkeys(item.path for item in items):
        kept = STATE / f"{sources}-{_digest(path)}.pickle"
        if not kept.exists():
            found = in_fork(partial(reach, [item for item in items if item.path == path]))
            if not isinstance(found, dict):
                pytest.exit(f"{found or path} fails without any mutant", 2)
            kept.write_bytes(pickle.dumps(found))
        reached |= pickle.loads(kept.read_bytes())
    return reached


class Mutation:
    """A pytest plugin that takes over once the tests are collected."""

    def __init__(self, words):
        self.every = list(mutants())
        self.chosen = [m for m in self.every if not words or any(w in m.name for w in words)]
        self.killed = set(KILLED.read_text().splitlines()) if KILLED.exists() else set()
        self.kills = Counter()

    def tests_for(self, mutant):
        def reaches(item):
            lines = self.reached[item.nodeid][1].get(mutant.module, set())
            return lines & set(mutant.lines) if mutant.is_in_function else lines

        def promise(item):
            return -self.kills[mutant.module, item.nodeid], self.reached[item.nodeid][0]

        tests, total = [], 0
        for item in sorted(filter(reaches, self.items), key=promise):
            if total < SECONDS:
                tests.append((item, seconds := self.reached[item.nodeid][0]))
                total += seconds
        return tests

    def survives(self, mutant):
        if not (tests := self.tests_for(mutant)):
            return True
        test = in_fork(partial(killer, mutant, tests))
        self.kills[mutant.module, test] += 1
        return test == ""

    def require_a_working_harness(self):
        for is_in_function in (True, False):
            mutant = next(m for m in self.every if m.is_in_function == is_in_function)
            source = Path(sys.modules[f"oracle.{mutant.module}"].__file__).read_text()
            if not self.survives(replace(mutant, source=source)):
                pytest.exit("unchanged source counts as killed", 2)
            if self.survives(replace(mutant, source=source.replace("return ", "return not "))):
                pytest.exit("ruined source survives", 2)

    def pytest_runtestloop(self, session):
        if session.testsfailed:
            pytest.exit("the tests cannot be collected", 2)
        for mutant in self.every:
            import_module(f"oracle.{mutant.module}")
        live(FunctionType), live(type(live))
        gc.freeze()
        self.items, self.reached = session.items, _reach_of(session.items, self.every)
        self.require_a_working_harness()
        known = explained()
        for mutant in self.chosen:
            if mutant.name in self.killed or mutant.name in known:
                continue
            if self.survives(mutant):
                print("survived:", mutant.name, flush=True)
            else:
                self.killed.add(mutant.name)
                with KILLED.open("a") as file:
                    print(mutant.name, file=file)
        pytest.exit("done", int(not self.summarise(known)))

    def summarise(self, known):
        fates = Counter(
            "killed" if m.name in self.killed else known.get(m.name, "UNEXPLAINED")
            for m in self.chosen
        )
        print(f"{len(self.chosen)} mutants:", *(f"\n  {n} {fate}" for fate, n in fates.items()))
        stale = known.keys() - {m.name for m in self.every if m.name not in self.killed}
        for name in sorted(stale):
            print("explained, but no survivor:", name)
        return not (fates["UNEXPLAINED"] or stale)


if __name__ == "__main__":
    STATE.mkdir(parents=True, exist_ok=True)
    hypothesis.settings.register_profile("no shrinking", phases=["explicit", "generate"])
    hypothesis.settings.load_profile("no shrinking")
    sys.exit(pytest.main([*OPTIONS, "-s", *TESTS], plugins=[Mutation(sys.argv[1:])]))
