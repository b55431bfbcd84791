"""Every public name has a NumPy-style docstring, and every example in a docstring runs."""

import doctest
import inspect
from importlib import import_module
from pathlib import Path

import pytest

import oracle
from tests.docs import reference
from tests.docs.test_examples import ROOT, run_doctest

PUBLIC = reference.everything()
WITH_EXAMPLES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for path in sorted(Path(oracle.__file__).parent.rglob("*.py"))
    if ">>> " in path.read_text(encoding="utf-8")
]


def shortcomings(thing):
    sections = reference.sections(thing)
    yield from (
        f"no {title or 'text'}" for title in ("", "Examples") if not sections.get(title, "").strip()
    )
    if not inspect.isfunction(thing):
        return
    signature = inspect.signature(thing)
    for name, parameter in signature.parameters.items():
        if name not in ("self", "cls") and name not in sections.get("Parameters", ""):
            yield f"{name} is not under Parameters"
        if (
            parameter.annotation in (object, "object", "Any")
            or repr(parameter.annotation) == "typing.Any"
        ):
            yield f"{name} has no telling type"
    if signature.return_annotation not in (None, "None") and not sections.keys() & {
        "Returns",
        "Yields",
    }:
        yield "no Returns"


def test_every_public_name_is_documented():
    assert {each.name: found for each in PUBLIC if (found := list(shortcomings(each.thing)))} == {}


def test_a_bare_docstring_is_noticed():
    def bare(x: object) -> int:
        """Something."""

    assert len(list(shortcomings(bare))) == 4


@pytest.mark.parametrize("name", WITH_EXAMPLES)
def test_examples_in_docstrings(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    module = import_module(name)
    examples = [each for each in doctest.DocTestFinder().find(module) if each.examples]
    assert examples
    for each in examples:
        run_doctest(each.docstring, vars(module) | {"oracle": oracle})


def test_the_reference_is_not_stale():
    assert (ROOT / "docs" / "api.md").read_text(encoding="utf-8") == reference.page(), "make api"
