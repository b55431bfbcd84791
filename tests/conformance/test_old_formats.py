"""Baselines and shards that the releases 1.0 and 1.1 wrote. Those in stored/ are their own."""

import gzip
import json
import shutil
from pathlib import Path

import pytest

from oracle import InputError
from oracle.conformance.baseline_file import read_baseline
from oracle.reporting.combining import combine
from oracle.reporting.saved import load

pytestmark = pytest.mark.usefixtures("in_process")

STORED = Path(__file__).with_name("stored")
CODE = """
    def wigner_d(j, m1, m2, beta):
        return right.wigner_d(j, m1, m2, beta) + 1.234e-6 * (j >= 2 and beta < 0)
    def wigner_6j(*a):
        return right.wigner_6j(*a) * (-1 if a == (1,) * 6 else 1)
"""
OPTIONS = {"max_j": 2, "effort": 0.1, "cuts": []}
VERSION_1 = '{"format": "spin-oracle baseline", "schema": 1, "failures": {%s}}'


def stored(version, tmp_path):
    return Path(shutil.copy(STORED / f"baseline-{version}.json", tmp_path / "known.json"))


@pytest.mark.parametrize(("version", "cases"), [(1, 2050), (2, 3001)])
def test_it_keeps_its_verdict_and_its_cases_and_says_how_to_move_up(
    check, accept, tmp_path, version, cases
):
    known = stored(version, tmp_path)
    report = check(CODE, baseline=known, **OPTIONS)
    assert report.verdict == "pass" and sum(entry.cases for entry in report.entries) == cases
    assert f"version {version}" in report.summary and "--update-baseline" in report.summary
    assert json.loads(accept(CODE, **OPTIONS).read_text()).keys() == {
        "format",
        "schema",
        "functions",
    }
    moved = check(CODE, baseline=known, **OPTIONS)
    assert moved.verdict == "pass" and "version" not in moved.summary


@pytest.mark.parametrize(
    ("version", "old", "new"),
    [
        (1, "(-1 if", "(-2 if"),
        (2, "1.234e-6", "2e-6"),
        (2, "beta < 0", "beta < 0.1"),
        (2, "a == (1,) * 6", "a == (0,) * 6"),
    ],
)
def test_a_new_or_worse_failure_still_fails(check, tmp_path, version, old, new):
    report = check(CODE.replace(old, new), baseline=stored(version, tmp_path), **OPTIONS)
    assert report.verdict == "fail"


def test_as_many_failures_as_a_group_has_but_other_ones_fail(check, tmp_path):
    known = stored(2, tmp_path)
    known.write_text(known.read_text().replace("3067618114", "1"))
    [failing] = [e for e in check(CODE, baseline=known, **OPTIONS).entries if e.outcome == "fail"]
    assert "but other ones" in failing.failure.message


def test_a_listed_call_that_is_mended_is_stale(check, tmp_path):
    report = check(CODE.replace("(-1 if", "(1 if"), baseline=stored(1, tmp_path), **OPTIONS)
    assert report.verdict == "pass" and "1 stale" in report.notes[0]


def test_version_1_does_not_run_a_newer_function(check, tmp_path):
    code = CODE + "\n    wigner_D = lambda *a: 7.0"
    assert check(code, baseline=stored(1, tmp_path), **OPTIONS).verdict == "pass"


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize("part", [{"only": ["wigner_d"]}, {"shard": "1/3"}, {"shard": "3/3"}])
def test_what_an_update_leaves_out_keeps_its_verdict(accept, check, tmp_path, version, part):
    stored(version, tmp_path)
    known = accept(CODE, **OPTIONS, **part)
    assert read_baseline(known).functions and read_baseline(known).earlier.version == version
    assert check(CODE, baseline=known, **OPTIONS).verdict == "pass"


def test_a_function_of_the_baseline_that_now_declines_everything_is_no_pass(check, tmp_path):
    (known := tmp_path / "known.json").write_text(
        VERSION_1 % '"wigner_6j(1,1,1,1,1,1)": {"fault": "crash"}'
    )
    code = "wigner_3j = right.wigner_3j\ndef wigner_6j(*a):\n    raise NotImplementedError"
    assert check(code).verdict == "pass"
    report = check(code, baseline=known)
    assert report.verdict == "fail" and not any("stale" in note for note in report.notes)


@pytest.mark.parametrize(
    ("group", "cause"),
    [
        ({"count": "many"}, "count"),
        ({"fault": "odd"}, "a fault among"),
        ({"function": "f"}, "no function"),
    ],
)
def test_a_damaged_group_is_refused_by_name(tmp_path, group, cause):
    sound = {"function": "wigner_d", "part": "basic", "input": "valid", "fault": "crash"}
    groups = [sound | {"from_j": 1, "to_j": 2, "count": 30} | group]
    document = {"format": "spin-oracle baseline", "schema": 2, "failures": {}, "groups": groups}
    (tmp_path / "known.json").write_text(json.dumps(document))
    with pytest.raises(InputError, match=cause):
        read_baseline(tmp_path / "known.json")


def test_shards_of_version_2_merge_as_they_did(tmp_path):
    paths = [tmp_path / f"{number}.json" for number in (1, 2)]
    for path in paths:
        path.write_bytes(
            gzip.decompress((STORED / f"shard-{path.stem}-of-version-2.json.gz").read_bytes())
        )
    [entry] = combine(map(load, paths)).entries
    assert (entry.outcome, entry.cases, entry.data["valid"]["cases"]) == ("fail", 1051, 910)
    assert (entry.data["failures"], entry.data["clean_to_j"], entry.data["max_j"]) == (40, 1.5, 2)
    assert entry.data["smallest_failure"]["id"] == "wigner_d(2,0,0,-0.005)"
    assert entry.data["cuts"] == {"search": "300"} and "cut for time" in entry.scope
