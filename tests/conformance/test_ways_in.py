import json
import subprocess
import sys

import jsonschema
import pytest

from oracle.reporting.combining import combine
from tests.conformance.paths import EXAMPLES, NUMPY_ADAPTER

ONE_SIGN = "def wigner_6j(*a):\n    return right.wigner_6j(*a) * (-1 if a in {} else 1)"
SIX_J = "--adapter", "adapter.py", "--max-j", "1", "--effort", "0"
TABLE = """function,j1,j2,j3,j4,j5,j6,value
wigner_6j,1,1,1,1,1,1,{}
wigner_6j,1/2,1/2,1,0.5,0.5,0,0.5
"""


def test_a_right_implementation_in_numpy_passes_every_function(check_command):
    functions = check_command("--adapter", NUMPY_ADAPTER, "--max-j", "3/2", "--cut", "basic")[
        "functions"
    ]
    assert [entry["verdict"] for entry in functions.values()] == ["pass"] * 20


def test_one_wrong_sign_fails_and_is_named(check_command, write_adapter):
    write_adapter(ONE_SIGN.format("[(1,) * 6]"))
    entry = check_command(*SIX_J)["functions"]["wigner_6j"]
    assert (entry["verdict"], entry["smallest_failure"]["args"]) == ("fail", ["1"] * 6)


def test_a_function_with_doubled_arguments(check_command, write_adapter):
    write_adapter("def f(*a):\n    return right.wigner_6j(*(x / 2 for x in a))", "mine.py")
    options = "--function", "wigner_6j=mine:f", "--max-j", "1"
    assert "doubled" in check_command(*options)["functions"]["wigner_6j"]["diagnosis"]
    assert check_command(*options, "--convention", "doubled")["verdict"] == "pass"


@pytest.mark.needs("cc")
def test_the_c_example(check_command, tmp_path):
    subprocess.run(["cc", "-o", tmp_path / "adapter", EXAMPLES / "adapter.c", "-lm"], check=True)
    options = "--command", "./adapter", "--effort", "0.1", "--max-j"
    assert check_command(*options, "8")["verdict"] == "pass"
    assert check_command(*options, "100", "--cut", "basic")["verdict"] == "fail"


@pytest.mark.needs("node")
def test_the_javascript_example(check_command):
    options = "--command", f"node '{EXAMPLES}/adapter.js'", "--max-j", "50", "--effort", "0.1"
    assert check_command(*options)["verdict"] == "pass"


@pytest.mark.parametrize(
    ("value", "verdict"), [("1.666666666666667D-01", "pass"), ("0.166667", "fail"), ("NaN", "fail")]
)
def test_tables(check_command, tmp_path, value, verdict):
    (tmp_path / "table.csv").write_text(TABLE.format(value), encoding="utf-16", newline="\r\n")
    entry = check_command("--results", "table.csv")["functions"]["wigner_6j"]
    assert (entry["verdict"], entry["cases"]) == (verdict, 2)
    assert ("6 significant digits" in (entry["diagnosis"] or "")) == (value == "0.166667")


@pytest.mark.parametrize(
    "text", ["", TABLE.split()[0], TABLE.format("1/6")[:-12], TABLE.format("2-Jan")]
)
def test_an_empty_cut_off_or_ambiguous_table_is_refused(spin_oracle, tmp_path, text):
    (tmp_path / "table.csv").write_text(text)
    assert spin_oracle("check", "--results", "table.csv").returncode == 2


def test_a_baseline_accepts_known_failures_only(check_command, write_adapter, tmp_path):
    known = {"wigner_6j(1,1,1,1,1,1)": "wrong_sign"}
    options = *SIX_J, "--baseline", "known.json"
    write_adapter(ONE_SIGN.format("[(1,) * 6]"))
    assert check_command(*options, "--update-baseline")["verdict"] == "pass"
    assert (
        json.loads((tmp_path / "known.json").read_text())["functions"]["wigner_6j"]["faults"]
        == known
    )
    assert check_command(*options)["verdict"] == "pass"
    for worse_or_new in (
        ONE_SIGN.format("[(1,) * 6]").replace("-1", "-2"),
        ONE_SIGN.format("[(1,) * 6, (0,) * 6]"),
    ):
        write_adapter(worse_or_new)
        assert check_command(*options)["verdict"] == "fail"
    write_adapter(ONE_SIGN.format("[]"))
    mended = check_command(*options)
    assert mended["verdict"] == "pass" and "better than the baseline" in mended["notes"][0]


def test_shards_merge_into_the_whole(check_command, spin_oracle, write_adapter, tmp_path):
    write_adapter(ONE_SIGN.format("[(1,) * 6]"))
    whole = check_command(*SIX_J, "--jobs", "1")
    for part in "12":
        spin_oracle("check", *SIX_J, "--shard", f"{part}/2", "--json", f"{part}.json")
        assert spin_oracle("report", f"{part}.json", f"{part}.json").returncode != 0
    assert spin_oracle("report", "1.json", "2.json", "--json", "merged.json").returncode == 1
    assert json.loads((tmp_path / "merged.json").read_text())["functions"] == whole["functions"]


def test_shards_of_arrays_and_angles_merge_too(check, in_process):
    code = "wigner_function = right.wigner_function\nwigner_d = right.wigner_d"
    shards = [check(code, max_j="1/2", shard=f"{part}/3", effort=0) for part in "312"]
    assert combine(shards) == check(code, max_j="1/2", effort=0)


def test_vectors_repeat_and_fit_their_schema(spin_oracle):
    options = "vectors", "--only", "wigner_6j,wigner_d,evolve", "--max-j", "1/2"
    text = spin_oracle(*options).stdout
    assert text == spin_oracle(*options, "--jobs", "1").stdout
    jsonschema.validate(json.loads(text), json.loads(spin_oracle("vectors", "--schema").stdout))
    ids = [vector["id"] for vector in json.loads(text)["vectors"]]
    assert (
        len(set(ids)) == len(ids) == spin_oracle(*options, "--format", "csv").stdout.count("\n") - 1
    )


def test_the_pytest_plugin_makes_one_test_a_function(write_adapter, tmp_path):
    write_adapter("wigner_3j = helper = right.wigner_3j\n" + ONE_SIGN.format("[(1,) * 6]"))
    (tmp_path / "test_spin.py").write_text(
        "from oracle.testing import conformance_tests\ntest_spin = conformance_tests('adapter.py')"
    )
    command = [sys.executable, "-m", "pytest", "-q", "-W", "error", "--spin-oracle-max-j", "1"]
    output = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    assert "1 failed, 1 passed" in output and "test_spin[wigner_6j]" in output
    assert "no function of that name: helper" in output.rpartition("= spin-oracle =")[2]
