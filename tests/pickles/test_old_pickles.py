"""The pickles that each release wrote still load, and are worth what they were."""

import inspect
import json
import os
import pickle
import re
import shutil
import subprocess
import sys
from ast import literal_eval
from base64 import b64decode
from pathlib import Path

import numpy
import pytest
import sympy

import oracle
from tests.pickles.samples import SAMPLES, SYMBOLS

RELEASES = {
    path.stem: json.loads(path.read_text()) for path in sorted(Path(__file__).parent.glob("*.json"))
}


def numbers(formula):
    return formula.subs({symbol: SYMBOLS[symbol.name] for symbol in formula.free_symbols})


def worth(thing):
    """Read through its public methods."""
    if isinstance(thing, Exception):
        return str(thing)
    if isinstance(thing, oracle.Picture):
        return thing.png(dpi=10)[1:4].decode()
    if isinstance(thing, oracle.SpinSystem):
        return numpy.array(thing.spins, float)
    if isinstance(thing, oracle.WignerGrid):
        return thing.values
    if isinstance(thing, oracle.ClosedForm):
        return worth(thing.subs({"w": SYMBOLS["w"]}).operator())
    if hasattr(thing, "operator"):
        thing(0.5, 2.0)
        return worth(thing.operator())
    if hasattr(thing, "matrix"):
        return numpy.array(numbers(thing.matrix()), complex)
    if hasattr(thing, "to_sympy"):
        return complex(numbers(sympy.sympify(thing.to_sympy())))
    return numpy.array(thing, complex)


def assert_worth(thing, name):
    true = SAMPLES[name][1]
    assert repr(thing)
    if isinstance(true, str):
        assert worth(thing) == true
    else:
        numpy.testing.assert_allclose(worth(thing), true, rtol=1e-13, atol=1e-13)


def loaded(release, name):
    return pickle.loads(b64decode(RELEASES[release]["pickles"][name]))


@pytest.mark.parametrize(
    ("release", "name"), [(key, name) for key, each in RELEASES.items() for name in each["pickles"]]
)
def test_an_old_pickle_loads_and_can_be_pickled_again(release, name):
    assert_worth(pickle.loads(pickle.dumps(loaded(release, name))), name)


@pytest.mark.parametrize("release", RELEASES)
def test_every_class_of_a_release_has_a_sample_or_could_not_be_pickled(release):
    sampled = {type(loaded(release, name)).__name__ for name in RELEASES[release]["pickles"]}
    unpicklable = {kind for _, kind in RELEASES[release]["unpicklable"]}
    assert set(RELEASES[release]["classes"]) <= sampled | unpicklable


def test_every_class_of_today_has_a_sample_for_the_next_release():
    assert {"1.0", "1.1"} <= RELEASES.keys()
    samples = {name: pickle.loads(pickle.dumps(make())) for name, (make, _) in SAMPLES.items()}
    for name, sample in samples.items():
        assert_worth(sample, name)
    classes = {each for name in oracle.__all__ if inspect.isclass(each := getattr(oracle, name))}
    assert classes <= set(map(type, samples.values()))


def test_a_move_or_a_new_name_takes_one_line(tmp_path):
    package = tmp_path / "oracle"
    shutil.copytree(Path(oracle.__file__).parent, package, ignore=shutil.ignore_patterns("*.pyc"))
    (package / "exact/kept.py").rename(package / "exact/recipes.py")
    changes = {r"exact\.kept": "exact.recipes", r"\b_conjugated\b": "_turn", r"\b_sizes\b": "_dims"}
    for path in package.rglob("*.py"):
        text = path.read_text("utf-8")
        for old, new in changes.items():
            text = re.sub(old, new, text)
        path.write_text(text, "utf-8")
    with (package / "old_pickles.py").open("a") as tables:
        tables.write(
            'MOVED["oracle.exact.kept"] = "oracle.exact.recipes"\n'
            'MOVED["oracle.operators.propagators:_conjugated"] = '
            '"oracle.operators.propagators:_turn"\n'
            'RENAMED["oracle.operators.system:SpinSystem._sizes"] = "_dims"\n'
        )
    program = "import pickle, sys; print(pickle.load(sys.stdin.buffer).to_numpy().tolist())"
    done = subprocess.run(
        [sys.executable, "-c", program],
        input=b64decode(RELEASES["1.1"]["pickles"]["certified operator"]),
        capture_output=True,
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
    )
    assert not done.stderr
    numpy.testing.assert_allclose(
        literal_eval(done.stdout.decode()), SAMPLES["certified operator"][1]
    )
