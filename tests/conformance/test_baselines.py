import json

import pytest

from oracle import InputError
from oracle.conformance.judging.baseline import read_baseline, write_baseline
from oracle.conformance.search.run import check_program
from oracle.conformance.search.settings import read_settings
from oracle.conformance.transport.source import chosen

pytestmark = pytest.mark.usefixtures("in_process")

# Thousands of cases fail: those with j >= 2 and a negative angle.
MANY = """
    def wigner_d(j, m1, m2, beta):
        value = right.wigner_d(j, m1, m2, beta)
        if {}:
            return value + 1e-6
        return value + {} * (j >= 2 and beta < 0 and not {})
"""
OPTIONS = {"max_j": 6, "effort": 0.8, "conventions": ["valid-only"]}
VERSION_1 = '{"format": "spin-oracle baseline", "schema": 1, "failures": {%s}}'


@pytest.fixture
def accept(write_adapter, tmp_path):
    def run(code, **options):
        settings = read_settings(
            baseline=tmp_path / "known.json", accept=True, cuts=["none"], **options
        )
        found = check_program(chosen(None, write_adapter(code), None, None), settings)
        write_baseline(settings.baseline_file, found.accepted_baseline())
        return settings.baseline_file

    return run


def test_thousands_of_failures_take_a_few_lines_and_new_or_worse_ones_still_fail(accept, entry):
    known = accept(MANY.format(False, 1e-6, False), **OPTIONS)
    assert sum(group.count for group in read_baseline(known).groups) > 1000
    assert len(known.read_text().splitlines()) < 15

    def outcome(*changes, **options):
        return entry(MANY.format(*changes), baseline=known, **OPTIONS | options).outcome

    assert outcome(False, 1e-6, False) == outcome(False, 1e-6, "j == 5") == "pass"
    assert outcome(False, 1e-6, False, seed=1) == "pass"
    assert outcome(False, 2e-6, False) == "fail"
    assert outcome("(j, m1, m2) == (5, 0, 5) and beta > 0", 1e-6, False) == "fail"
    assert outcome("j == 1 and beta < 0", 1e-6, False) == "fail"
    assert outcome("j > 3 and beta > 4", 1e-6, False, seed=1) == "fail"


def test_a_failure_that_takes_the_place_of_another_in_a_group_is_new(accept, entry):
    code = "def wigner_6j(*a):\n    return right.wigner_6j(*a) + 1e-6 * (a[0] == 1 and a != {})"
    one, other = (1, 1, 1, 1, 0, 0), (1, 1, 1, 0, 0, 1)
    known = accept(code.format(one), max_j=1, effort=0)
    found = entry(code.format(other), effort=0, baseline=known)
    assert found.outcome == "fail" and "but other ones" in found.failure.message


def test_a_baseline_of_version_1_keeps_its_verdict_and_says_how_to_move_up(check, accept, tmp_path):
    (known := tmp_path / "known.json").write_text(VERSION_1 % "")
    code = MANY.format(False, 1e-6, False) + "\n    wigner_D = lambda *a: 7.0"
    report = check(code, baseline=known, **OPTIONS)
    assert report.verdict == "pass" and "--update-baseline" in report.summary
    assert check(code, **OPTIONS).verdict == "fail"
    assert json.loads(accept(code, max_j=3, effort=0).read_text())["schema"] == 2
    moved = check(code, baseline=known, max_j=3, effort=0)
    assert moved.verdict == "pass" and "version 1" not in moved.summary


def test_a_function_of_the_baseline_that_now_declines_everything_is_no_pass(check, tmp_path):
    (known := tmp_path / "known.json").write_text(
        VERSION_1 % '"wigner_6j(1,1,1,1,1,1)": {"fault": "crash"}'
    )
    code = "wigner_3j = right.wigner_3j\ndef wigner_6j(*a):\n    raise NotImplementedError"
    assert check(code).verdict == "pass"
    report = check(code, baseline=known)
    assert report.verdict == "fail" and not any("stale" in note for note in report.notes)


def test_a_function_with_no_failures_may_not_leave_a_baseline_unseen(check, accept):
    known = accept("wigner_3j, wigner_6j = right.wigner_3j, right.wigner_6j", max_j=1, effort=0)
    assert check("wigner_3j = right.wigner_3j", baseline=known).verdict == "fail"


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


def test_a_call_that_one_part_lists_leaves_no_room_in_the_group_of_another(accept, check):
    code = """
        def wigner_3j(*a):
            return right.wigner_3j(*a) + 1e-6 * (a[0] == 3.5 and a[3] > 0)
    """
    options = {"max_j": 4, "effort": 1, "conventions": ["valid-only"]}
    known = accept(code, **options)
    assert read_baseline(known).failures and read_baseline(known).groups
    again = check(code, baseline=known, **options)
    assert again.verdict == "pass" and not any("stale" in note for note in again.notes)


def test_an_update_of_a_part_leaves_a_baseline_at_version_1(accept, check, tmp_path):
    (tmp_path / "known.json").write_text(VERSION_1 % '"wigner_6j(1,1,1,1,1,1)": {"fault": "crash"}')
    code = "wigner_6j = right.wigner_6j\nwigner_3j = lambda *a: -right.wigner_3j(*a)"
    known = read_baseline(accept(code, only=["wigner_3j"], max_j=1))
    assert known.version == 1 and len(known.failures) > 30
    assert check(code, baseline=tmp_path / "known.json").verdict == "pass"


def test_answering_more_cases_makes_no_room_for_more_failures(accept, entry):
    code = """
        def wigner_6j(*a):
            if a == {}:
                raise NotImplementedError
            return right.wigner_6j(*a) + 1e-6 * (a[0] > 0 or a == {})
    """
    options = {"max_j": 1, "effort": 0, "conventions": ["valid-only"]}
    known = accept(code.format((0, 1, 1, 1, 1, 1), ()), **options)
    for worse, outcome in ((), "pass"), ((0, 1, 1, 0, 1, 1), "fail"):
        found = entry(code.format((), worse), baseline=known, cuts=["basic"], **options)
        assert found.outcome == outcome


def test_an_update_to_a_smaller_j_forgets_no_failure_beyond(accept, entry):
    code = "def wigner_6j(*a):\n    return right.wigner_6j(*a) + 1e-6 * (a[0] == 1)"
    options = {"effort": 0, "conventions": ["valid-only"]}
    accept(code, max_j=2, **options)
    known = accept(code, max_j=1, **options)
    assert {entry(code, max_j=j, baseline=known, **options).outcome for j in (1, 2)} == {"pass"}
