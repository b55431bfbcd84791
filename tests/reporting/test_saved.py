import io
import json
from dataclasses import replace
from importlib.resources import files
from xml.etree import ElementTree

import jsonschema
import pytest

import oracle
from oracle.cli.outputs import ReportFiles
from oracle.cli.progress import progress
from oracle.laws.registry import all_laws
from oracle.reporting.combining import combine
from oracle.reporting.formats import html, junit, markdown, terminal
from oracle.reporting.formats import json as json_format
from oracle.reporting.model import Comparison, Entry, Figure
from oracle.reporting.saved import load
from oracle.reporting.web.formulas import typeset
from tests.reporting.samples import MARKED_UP, STORED

SCHEMA = json.loads(files("oracle.reporting").joinpath("result.schema.json").read_text())
CHECK = STORED / "check.json"
SHARDS = [STORED / "shard_1.json", STORED / "shard_2.json"]


@pytest.mark.parametrize("path", sorted(STORED.glob("*.json")), ids=lambda path: path.name)
def test_stored_results_open_in_every_format(path):
    saved, report = json.loads(path.read_text(encoding="utf-8")), load(path)
    jsonschema.validate(saved, SCHEMA)
    assert report.verdict == saved["verdict"]
    for form in (html, junit, markdown, json_format):
        assert report.entries[-1].id in form.render(report)


def test_a_comparison_with_markup_and_figures_loads_back(spin_oracle, tmp_path):
    report = replace(MARKED_UP, figures=(Figure("A", oracle.plot([[1]]).png(10)),))
    both = Comparison((load(CHECK), report))
    (tmp_path / "in.json").write_text(json.dumps(json_format.document(both)))
    done = spin_oracle("report", "in.json", "--json", "out.json", "--junit", "/dev/stdout")
    assert done.returncode == 1 and load(tmp_path / "out.json") == both
    assert ElementTree.fromstring(done.stdout)[1].get("name") == "<script>"
    jsonschema.validate(json_format.document(both), SCHEMA)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"cases": 0', '"cases": "0"', r"Expected `int`, got `str` - at `\$.cases`"),
        ('"max_ulp": null', '"max_ulp": NaN', "NaN"),
        ('"verdict": "skipped"', '"verdict": "fine"', "verdict: Invalid enum value"),
        ('"id": "gaunt"', '"id": "other"', "another name"),
        ('"summary"', '"resume"', "missing required field `summary`"),
        ('"schema"', '"scheme"', "not a result"),
    ],
)
def test_damage_is_named(tmp_path, old, new, cause):
    path = tmp_path / "damaged.json"
    path.write_text(CHECK.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    with pytest.raises(oracle.InputError, match=cause):
        load(path)


def test_shards_merge_and_then_stand_beside_other_checks():
    shards = list(map(load, SHARDS))
    merged = combine(shards)
    cases = [sum(entry.cases for entry in report.entries) for report in (merged, *shards)]
    assert cases[0] >= max(cases[1:]) + 1 and not merged.data.get("shard")
    assert combine([shards[0], MARKED_UP, shards[1]]) == Comparison((merged, MARKED_UP))
    assert combine([shards[0], MARKED_UP]).reports[0].objection
    for wrong in (
        [shards[0], shards[0]],
        [merged, load(STORED / "prove.json")],
    ):
        with pytest.raises(oracle.InputError):
            combine(wrong)


def test_the_index_leads_to_each_page(spin_oracle, tmp_path):
    passing = [STORED / "verify.json", STORED / "prove.json"]
    assert spin_oracle("report", *passing, "--index", "index.html").returncode == 0
    assert spin_oracle("report", *passing, CHECK, "--index", "index.html").returncode == 1
    for name in ("verify", "prove", "check"):
        assert f'href="./{name}.html"' in (tmp_path / "index.html").read_text(encoding="utf-8")
        page = (tmp_path / f"{name}.html").read_text(encoding="utf-8")
        assert page == html.render(load(STORED / f"{name}.json"))


def test_clashing_and_bad_paths_are_refused_before_the_run(tmp_path):
    path = tmp_path / "a"
    for paths in (
        {"json": path, "html": path},
        {"json": path, "inputs": (path,)},
        {"html": path / "b"},
    ):
        with pytest.raises(oracle.InputError, match="cannot write"):
            ReportFiles(**paths)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("outcome", "counter"), [("skipped", "failures"), ("undecided", "errors")])
def test_what_is_no_pass_is_not_green_in_junit(outcome, counter):
    report = replace(MARKED_UP, entries=(Entry("a", "A", outcome, "tested"),))
    assert ElementTree.fromstring(junit.render(report)).get(counter) == "1"


@pytest.mark.parametrize(
    ("tty", "no_color", "coloured"), [(True, "", True), (True, "1", False), (False, "", False)]
)
def test_colour_is_ours_and_only_on_a_terminal(monkeypatch, tty, no_color, coloured):
    monkeypatch.setenv("NO_COLOR", no_color)
    monkeypatch.setenv("TERM", "xterm")
    stream = io.StringIO()
    stream.isatty = lambda: tty
    terminal.show(MARKED_UP, stream)
    assert ("\x1b" in stream.getvalue()) == coloured and "\x1b[31m" not in stream.getvalue()


def test_progress_in_a_pipe_is_sparse(capsys, monkeypatch):
    monkeypatch.setattr("oracle.cli.progress.monotonic", lambda: 0.0)
    with progress("Work") as advance:
        for done in range(101):
            advance(done, 100, "\x1b")
    assert capsys.readouterr() == ("", "Work: 0/100 \\x1b\nWork: 100/100 \\x1b\n")


def test_every_law_is_typeset():
    assert [law.id for law in all_laws().values() if "<math" not in typeset(law.formula)] == []
    assert typeset(r"\nonsense <b>") == r"<code>\nonsense &lt;b&gt;</code>"
