"""Ways in which something could go unchecked while the run stays green."""

import pytest

from oracle.conformance.functions import FUNCTIONS
from oracle.conformance.judging.tolerance import Tolerance
from oracle.conformance.search.basic import distinct_cases


@pytest.mark.parametrize("option", ["--results", "--adapter", "--command"])
def test_a_second_thing_to_check_does_not_replace_the_first(spin_oracle, option):
    done = spin_oracle("check", option, "one", option, "two")
    assert done.returncode == 2 and "name one thing" in done.stderr


@pytest.mark.parametrize("name", ["wigner_3j", "clebsch_gordan", "gaunt", "wigner_6j", "racah_w"])
def test_the_sign_of_tiny_values_is_tried_at_a_modest_j(entry, in_process, name):
    code = f"""
        import oracle
        def {name}(*a):
            x = float(oracle.{name}(*a))
            return -x if abs(x) < 1e-14 else x
    """
    assert entry(code, max_j=60, tolerance=Tolerance(atol=0)).data["faults"]["wrong_sign"]


@pytest.mark.parametrize("name", ["wigner_3j", "clebsch_gordan", "gaunt", "wigner_6j", "racah_w"])
def test_the_corner_in_which_every_j_is_largest_is_tried(name):
    function = FUNCTIONS[name]
    js = (
        {c.arguments[k] for k in function.positions("j")} for c in distinct_cases(function, 0, 600)
    )
    assert {600} in js


@pytest.mark.parametrize("options", [("--html", "page.html"), ("--index", "page.html")])
def test_a_lone_shard_is_shown_but_is_no_pass(spin_oracle, write_adapter, tmp_path, options):
    write_adapter("wigner_6j = right.wigner_6j")
    shard = "--adapter", "adapter.py", "--max-j", "1/2", "--shard", "1/2", "--json", "1.json"
    assert spin_oracle("check", *shard).returncode == 0
    done = spin_oracle("report", "1.json", *options)
    assert done.returncode == 1 and "FAIL" in done.stdout
    assert "Shard 2/2 is missing" in (tmp_path / "page.html").read_text()


def test_a_misspelt_function_is_pointed_out(check):
    report = check("wigner_3j = Wigner3J = wigner6j = right.wigner_3j", max_j="1/2")
    assert report.notes == (
        "wigner_6j: not checked. The adapter defines wigner6j; is that the one meant?",
        "Not checked, as spin-oracle knows no function of that name: Wigner3J. "
        "Begin the name of a helper with _.",
    )


def test_a_function_of_the_baseline_must_still_be_offered(check, tmp_path):
    (baseline := tmp_path / "known.json").write_text(
        '{"format": "spin-oracle baseline", "schema": 1,'
        ' "failures": {"wigner_6j(1,1,1,1,1,1)": {"fault": "crash"}}}'
    )
    assert check("wigner_3j = right.wigner_3j", max_j="1/2", baseline=baseline).verdict == "fail"
