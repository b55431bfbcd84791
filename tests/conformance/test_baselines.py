"""What turns a baseline red, and what must not."""

import json
import math
from functools import partial

import numpy as np
import pytest

from oracle import InputError
from oracle.conformance.baseline_file import read_baseline, write_baseline
from oracle.conformance.functions import FUNCTIONS
from oracle.conformance.judging.tolerance import Tolerance
from oracle.conformance.search.renewal import accepted_baseline
from oracle.conformance.search.settings import read_settings
from oracle.conformance.search.tables import check_table
from oracle.reporting.combining import combine
from tests.detection.simulated import Simulated, remembering, true_value
from tests.detection.textbook import summed

pytestmark = pytest.mark.usefixtures("in_process")

Y = FUNCTIONS["spherical_harmonic"]
OPTIONS = {"max_j": 60, "effort": 0.1}
SUM, SOUND = summed(Y), partial(true_value, Y)
SMALL = {"max_j": 1, "effort": 0, "cuts": []}
ONE = "wigner_6j(1,1,1,1,1,1)"


@pytest.fixture(scope="module")
def of_the_sum(tmp_path_factory):
    """Options with the baseline of a sum that has no digit left at l = 45."""
    with remembering(Y):
        known = Simulated(Y, SUM).accept(tmp_path_factory.mktemp("sum") / "known.json", **OPTIONS)
        yield OPTIONS | {"baseline": known}


def spoilt(code, where, change):
    def faulty(call):
        return change(code(call)) if where(call[0] // 2, call[1] // 2, call[2]) else code(call)

    return Simulated(Y, faulty)


def decline(_value):
    raise NotImplementedError


def test_hundreds_of_failures_take_a_few_short_lines(of_the_sum):
    text = of_the_sum["baseline"].read_text()
    profile = json.loads(text)["functions"][Y.name]["profile"]
    assert sum(band.get("imprecise", 0) + band.get("gross", 0) for band in profile) > 200
    assert len(text.splitlines()) < 25 and len(text) < 3000


FAULTS = {
    "a sign": (lambda l, m, _: l > 21 and m in (-1, -3), lambda y: -y),
    "a sign where the band has no digit": (lambda l, m, _: l == 60 and abs(m) > 50, lambda y: -y),
    "a factor there": (lambda l, m, _: l > 50 and abs(m) > 45, lambda y: 1.001 * y),
    "nine digits there": (lambda l, m, _: l > 50, lambda y: y * (1 + 9e-9)),
    "a NaN there": (lambda l, m, theta: l > 50 and theta == 0, lambda y: math.nan),
    "a sign at a pole": (lambda l, m, theta: l > 20 and theta < 1e-5, lambda y: -y),
    "three digits of fifteen": (lambda l, *_: l < 3, lambda y: y * (1 + 1e-12)),
    "half of the domain": (lambda l, m, _: l > 2 and m < 0, decline),
    "one degree": (lambda l, *_: l == 60, decline),
}


@pytest.mark.parametrize("code", [SUM, SOUND], ids=["alone", "with a rewrite"])
@pytest.mark.parametrize("fault", FAULTS)
def test_what_is_worse_fails_whatever_else_was_mended(of_the_sum, code, fault):
    assert spoilt(code, *FAULTS[fault]).is_red(**of_the_sum)


def test_once_rounding_is_mended_it_excuses_no_case(of_the_sum):
    def where(l, _m, theta):
        return 45 <= l <= 55 and 2.4 < theta < 2.74

    assert spoilt(SOUND, where, lambda y: y * (1 + 1e-6)).is_red(**of_the_sum)


@pytest.mark.parametrize(("order", "ulps"), [("exactly", 0), ("backwards", 0), ("shuffled", 4)])
def test_other_rounding_does_not_fail(of_the_sum, order, ulps):
    assert not Simulated(Y, summed(Y, order, ulps)).is_red(**of_the_sum)


def test_with_other_cases_it_is_compared_by_band(of_the_sum):
    other = of_the_sum | {"seed": 1}
    assert not Simulated(Y, SUM).is_red(**other)
    for fault in ("a sign", "half of the domain"):
        assert spoilt(SOUND, *FAULTS[fault]).is_red(**other)
    assert Simulated(Y, SUM).is_red(**of_the_sum | {"max_j": 62})


def test_the_report_shows_what_is_worse_and_not_what_is_known(of_the_sum):
    message = spoilt(SUM, *FAULTS["one degree"]).entry(**of_the_sum).failure.message
    assert "from j = 60: spherical_harmonic(l=60, " in message and "Imprecise" not in message


def six_j(*wrong, factor=-1):
    return f"def wigner_6j(*a):\n    return right.wigner_6j(*a) * ({factor} if a in {wrong} else 1)"


def test_a_failure_that_takes_the_place_of_another_is_new(accept, entry):
    code = "def wigner_6j(*a):\n    return right.wigner_6j(*a) + 1e-6 * (a[0] == 1 and a != {})"
    known = accept(code.format((1, 1, 1, 1, 0, 1)), **SMALL)
    assert entry(code.format((1, 1, 1, 1, 1, 1)), baseline=known, **SMALL).outcome == "fail"


def test_a_known_gross_fault_hides_no_other_loss_in_its_band(tmp_path):
    def doubled(call):
        return SOUND(call) * (2 if call[0] == call[1] else 1)

    options = {"max_j": 2, "effort": 0}
    options["baseline"] = Simulated(Y, doubled).accept(tmp_path / "known.json", **options)
    assert not Simulated(Y, doubled).is_red(**options)
    assert spoilt(doubled, lambda l, m, theta: theta == math.pi and not m, lambda y: -y).is_red(
        **options
    )
    assert spoilt(doubled, lambda *_: True, lambda y: y * (1 + 1e-11)).is_red(**options)


def test_with_other_cases_a_band_that_had_no_failure_may_have_none(of_the_sum):
    slight = spoilt(SOUND, lambda l, *_: 5 < l <= 10, lambda y: y * (1 + 5e-10))
    assert slight.is_red(**of_the_sum | {"seed": 1})


@pytest.mark.parametrize("change", [np.transpose, lambda matrix: matrix * (1 + 1e-7)])
def test_a_known_bad_entry_hides_no_other_in_its_table(tmp_path, change):
    function, options = FUNCTIONS["wigner_d_matrix"], {"max_j": 2, "effort": 0}

    def with_a_nan(change):
        def code(call):
            matrix = change(true_value(function, call)).copy()
            matrix[0, 0] = math.nan
            return matrix

        return Simulated(function, code)

    options["baseline"] = with_a_nan(np.array).accept(tmp_path / "known.json", **options)
    assert with_a_nan(change).is_red(**options) and not with_a_nan(np.array).is_red(**options)


def test_the_last_digits_of_single_precision_do_not_fail(accept, entry):
    options = {"max_j": None, "cuts": [], "conventions": ["single-precision"]}
    options["calls"] = ["wigner_6j(1/2,1/2,1,1/2,1/2,0)"]
    known = accept("wigner_6j = lambda *a: 0.5", **options)
    assert entry("wigner_6j = lambda *a: 0.50000012", baseline=known, **options).outcome == "pass"


def test_an_improvement_is_reported_and_a_renewal_lists_what_it_newly_accepts(accept, check):
    known = accept(six_j((1,) * 6), **SMALL)
    assert "better than the baseline" in check(six_j(), baseline=known, **SMALL).notes[0]
    accept(six_j((1,) * 6, (0,) * 6), **SMALL)
    [new] = [note for note in accept.report.notes if "newly accepted" in note]
    assert "j1=0" in new and accept.report.verdict == "pass"
    accept(six_j((0,) * 6), **SMALL | {"max_j": "1/2"})
    assert any("nothing above j = 1/2" in note for note in accept.report.notes)


def test_a_known_fault_is_known_by_its_call_among_other_cases(accept, entry):
    known = accept(six_j((1,) * 6), **SMALL)
    for options in (SMALL | {"seed": 1, "max_j": 2}, {"max_j": None, "calls": [ONE], "cuts": []}):
        assert entry(six_j((1,) * 6), baseline=known, **options).outcome == "pass"
        assert entry(six_j((1,) * 6, factor=2), baseline=known, **options).outcome == "fail"
    other = six_j((1,) * 6, (1, 1, 1, 1, 1, 0))
    assert entry(other, baseline=known, **SMALL | {"seed": 1}).outcome == "fail"


def test_a_tolerance_that_is_given_still_counts(accept, entry):
    code = "def wigner_3j(*a):\n    x = right.wigner_3j(*a)\n    return x if abs(x) > {} else 0"
    options = {"max_j": 60, "cuts": ["basic"], "tolerance": Tolerance(atol=0)}
    known = accept(code.format(0), **options)
    assert entry(code.format(1e-16), baseline=known, **options).outcome == "fail"


def test_a_newly_answered_case_must_be_right(accept, entry):
    code = """
        def wigner_6j(*a):
            if a == {}:
                raise NotImplementedError
            return right.wigner_6j(*a) + 1e-6 * (a[0] > 0 or a == {})
    """
    known = accept(code.format((0, 1, 1, 1, 1, 1), ()), **SMALL)
    for worse, outcome in ((), "pass"), ((0, 1, 1, 1, 1, 1), "fail"):
        assert entry(code.format((), worse), baseline=known, **SMALL).outcome == outcome


def test_invalid_input_has_a_baseline_too(accept, entry):
    code = "def wigner_6j(*a):\n    return right.wigner_6j(*a) + (a in {})"
    known = accept(code.format([(0, 0, 1, 0, 0, 0)]), **SMALL)
    assert entry(code.format([(0, 0, 1, 0, 0, 0)]), baseline=known, **SMALL).outcome == "pass"
    assert entry(code.format([(0, 1, 0, 0, 0, 0)]), baseline=known, **SMALL).outcome == "fail"


def test_a_function_with_no_failures_may_not_leave_a_baseline_unseen(check, accept):
    known = accept("wigner_3j, wigner_6j = right.wigner_3j, right.wigner_6j", **SMALL)
    assert check("wigner_3j = right.wigner_3j", baseline=known).verdict == "fail"
    accept("wigner_3j = right.wigner_3j", **SMALL)
    assert "wigner_6j: newly accepted: it is no longer checked." in accept.report.notes


def test_shards_write_and_hold_the_baseline_of_the_whole(accept, check):
    code = six_j((1,) * 6)
    whole = accept(code, **SMALL).read_text()
    (known := accept(code, **SMALL)).unlink()
    reports = [accept(code, shard=shard, **SMALL) and accept.report for shard in ("2/2", "1/2")]
    assert known.read_text() == whole and combine(reports).verdict == "pass"
    run = partial(check, six_j((0,) * 6), baseline=known, **SMALL)
    assert combine([run(shard="1/2"), run(shard="2/2")]) == run() and run().verdict == "fail"


def test_chosen_cases_add_up_and_may_fail_in_several_ways(accept, entry):
    code = "answers = iter({})\nwigner_6j = lambda *a: next(answers)"
    options = {"max_j": None, "cuts": [], "calls": [ONE] * 2}
    accept(code.format("[math.nan, 0.25]"), **options)
    known = accept(code.format("[5.0]"), calls=["wigner_6j(0,0,0,0,0,0)"])
    for answers, outcome in ("[0.25, math.nan]", "pass"), ("[None] * 9", "fail"):
        assert entry(code.format(answers), baseline=known, **options).outcome == outcome


def test_the_rows_of_a_table_are_known_in_any_order(table, tmp_path):
    def rows(*values):
        calls = [1] * 6, [2] * 6, [1, 1, 1, 1, 1, 0]
        return [
            {"function": "wigner_6j", "args": call, "value": value}
            for call, value in zip(calls, values, strict=False)
        ]

    table(rows(0.166667, -3 / 70, -1 / 3))
    settings = read_settings(baseline=(known := tmp_path / "known.json"), accept=True)
    write_baseline(known, accepted_baseline(check_table(tmp_path / "results.json", settings)))
    assert table(rows(0.166667, -3 / 70, -1 / 3)[::-1], baseline=known).verdict == "pass"
    for worse in rows(1 / 6, -0.042857, -1 / 3), rows(0.17, -3 / 70, -1 / 3), rows(1 / 6, -3 / 70):
        assert table(worse, baseline=known).verdict == "fail"


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"gross": ', '"gross": 1', "changed by hand"),
        ('"cases": "e', '"cases": "', "damaged"),
        ('"wigner_6j": {', '"wigner_7j": {', "no function"),
        ('"schema": 3', '"schema": 4', "only 1 to 3"),
    ],
)
def test_a_damaged_baseline_is_refused_by_name(accept, old, new, cause):
    known = accept(six_j((1,) * 6), max_j=1, cuts=["basic"])
    known.write_text(known.read_text().replace(old, new))
    with pytest.raises(InputError, match=cause):
        read_baseline(known)


def test_rounding_that_happens_to_give_the_opposite_value_at_a_pole_is_no_new_fault(of_the_sum):
    def opposite(call):
        return -SOUND(call) if call[0] >= 100 and not call[1] and not call[2] else SUM(call)

    changed = Simulated(Y, opposite)
    assert not changed.is_red(**of_the_sum)
    assert any(opposite(call) != SUM(call) for call in changed.asked)
