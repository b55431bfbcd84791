"""Implementations that are wrong, or that could be taken for right, in each way that we know."""

import pytest

from oracle.conformance.judging.tolerance import Tolerance

ONE = "(1, 1, 1, 1, 1, 1)"


def six_j(special, where=f"a == {ONE}"):
    return f"def wigner_6j(*a):\n    if {where}:\n        {special}\n    return right.wigner_6j(*a)"


@pytest.mark.parametrize(
    ("statement", "fault"),
    [
        ("return -1 / 6", "wrong_sign"),
        ("return 0", "false_zero"),
        ("return 1 / 6 + 1e-9", "inaccurate"),
        ("return 1 / 6 + 1e-9j", "inaccurate"),
        ("return math.nan", "non_finite"),
        ("return -math.inf", "non_finite"),
        ("return 10**400", "inaccurate"),
        ("return None", "malformed"),
        ("return np.True_", "malformed"),
        ("return '1/6'", "malformed"),
        ("return [1 / 6]", "malformed"),
        ("return object()", "malformed"),
        ("raise OverflowError('too big')", "exception"),
        ("raise SystemExit(0)", "crash"),
        ("os._exit(0)", "crash"),
        ("os.abort()", "crash"),
        ("import ctypes; ctypes.string_at(0)", "crash"),
        ("import time; time.sleep(600)", "hang"),
    ],
)
def test_one_bad_answer_costs_that_case_alone(entry, statement, fault):
    found = entry(six_j(statement), timeout=2 if fault == "hang" else None)
    assert found.outcome == "fail"
    assert found.data["smallest_failure"]["args"] == ["1"] * 6
    # It may be among the calls that are repeated.
    assert found.data["faults"][fault] == found.data["failures"] in (1, 3)
    assert found.cases > 700
    assert "--case 'wigner_6j(1,1,1,1,1,1)'" in found.failure.reproducer


def test_stray_output_and_input_cost_nothing(entry):
    noise = """print('{"id": 1, "value": 5}'); os.write(1, b'\\xff' * 99999); os.read(0, 1)"""
    assert entry(six_j(noise, "a[0] == a[1] == a[2]")).outcome == "pass"


@pytest.mark.parametrize(
    ("number", "outcome"), [("1e-300", "fail"), ("math.nan", "fail"), ("1 / 0", "pass")]
)
@pytest.mark.usefixtures("in_process")
def test_a_broken_selection_rule_needs_zero_or_an_exception(entry, number, outcome):
    assert entry(six_j(f"return {number}", "a == (0, 0, 1, 0, 0, 0)")).outcome == outcome


def test_many_hangs_end_it_early_with_what_was_found(entry):
    found = entry(six_j("import time; time.sleep(600)", "a[0] == 1"), timeout=1)
    assert (found.outcome, found.data["stopped_early"]) == ("fail", True)
    assert found.data["valid"]["failures"] == 3 == found.data["invalid"]["failures"]
    assert found.cases > 64


@pytest.mark.parametrize(
    "body",
    [
        "raise NotImplementedError",
        "if right.wigner_6j(*a): raise NotImplementedError\n    return 0",
    ],
)
@pytest.mark.usefixtures("in_process")
def test_a_run_that_judged_nothing_but_zeros_is_no_pass(check, body):
    assert check(f"def wigner_6j(*a):\n    {body}").verdict == "fail"


@pytest.mark.usefixtures("in_process")
def test_declined_cases_are_counted_and_shown(check):
    report = check(six_j("raise NotImplementedError", "a == (0.5, 0.5, 1, 0.5, 0.5, 1)"))
    assert report.verdict == "pass"
    assert "52 of 53 valid cases; the rest, from j = 1, are declined" in report.notes[0]


@pytest.mark.usefixtures("in_process")
def test_a_function_that_is_asked_for_must_be_offered(check):
    assert check("wigner_6j = right.wigner_6j", only=["wigner_6j,gaunt"]).verdict == "fail"


@pytest.mark.usefixtures("in_process")
def test_zeros_in_the_tails_pass_but_are_counted(check):
    code = """
        def spherical_harmonic(*a):
            value = right.spherical_harmonic(*a)
            return value if abs(value) > 1e-15 else 0
    """
    report = check(code, max_j=3)
    assert report.verdict == "pass"
    [found] = [entry for entry in report.entries if entry.cases]
    assert found.data["faults"]["false_zero"] and found.profile[0].tail_digits == 0
    assert "values below 1e-16 may have no correct digit" in found.data["brief"]
    assert check(code, max_j=3, tolerance=Tolerance(atol=0)).verdict == "fail"


@pytest.mark.usefixtures("in_process")
def test_a_residue_at_an_accidental_zero_is_counted(entry):
    found = entry(
        "def wigner_3j(*a):\n    return right.wigner_3j(*a) + 1e-17 * (a == (1, 1, 1, 0, 0, 0))"
    )
    assert found.outcome == "pass"
    assert found.data["faults"]["missed_zero"] >= 1


def test_changing_the_input_cannot_change_the_true_value(entry):
    code = """
        def wigner_transform(spins, matrix):
            {}
            return right.wigner_transform(spins, matrix) * {}
    """
    assert entry(code.format("matrix *= 0", 1), max_j="1/2").outcome == "fail"
    harmless = entry(code.format("matrix *= 2", 0.5), max_j="1/2")
    assert (harmless.outcome, harmless.data["changed_input"]) == ("pass", harmless.cases)


@pytest.mark.parametrize("result", ["T.ravel()", "T[0, 0]", "T[None]", "[T[0], T[1, :1]]", "[]"])
@pytest.mark.usefixtures("in_process")
def test_an_array_of_the_wrong_shape_fails(entry, result):
    found = entry(
        f"def tensor_operator(*a):\n    T = right.tensor_operator(*a)\n    return {result}"
    )
    assert found.data["faults"]["malformed"] == found.cases


@pytest.mark.usefixtures("in_process")
def test_an_overflow_is_shrunk_to_where_it_begins(entry):
    found = entry(six_j("return math.inf", "max(a) >= 14.5"), max_j=20)
    assert (found.data["smallest_failure"]["j"], found.data["clean_to_j"]) == (14.5, 14)
    assert dict(found.curve.errors)[20] is None


@pytest.mark.parametrize(
    ("flag", "code"),
    [
        (
            "pole",
            """
            def spherical_harmonic(l, m, theta, phi):
                return right.spherical_harmonic(l, m, math.acos(math.cos(theta)), phi)
            """,
        ),
        (
            "angle_range",
            "def wigner_d(j, m1, m2, beta):\n    return right.wigner_d(j, m1, m2, beta % math.tau)",
        ),
        (
            "mixed_spins",
            """
            def wigner_transform(spins, matrix):
                return right.wigner_transform(tuple(sorted(spins)), matrix)
            """,
        ),
        (
            "repeated_call",
            """
            seen = set()
            def wigner_6j(*a):
                value = 0 if a in seen else right.wigner_6j(*a)
                seen.add(a)
                return value
            """,
        ),
    ],
)
@pytest.mark.usefixtures("in_process")
def test_each_family_catches_its_fault(entry, flag, code):
    assert entry(code).data["smallest_failure"]["flag"] == flag


@pytest.mark.usefixtures("in_process")
def test_a_lost_three_body_term_is_caught_and_its_arrays_are_shrunk(entry):
    code = """
        def moyal_rhs(spins, h, rho):
            if len(spins) == 3:
                h[1:, 1:, 1:] = 0
            return right.moyal_rhs(spins, h, rho)
    """
    spins, _, rho = entry(code, max_j="1/2").data["smallest_failure"]["args"]
    assert spins == "[1/2,1/2,1/2]"
    assert rho.count("i") <= 8


@pytest.mark.usefixtures("in_process")
def test_a_cached_array_that_is_changed_later_is_caught(entry):
    code = """
        cache = {}
        def tensor_operator(*a):
            cache[a] = cache.get(a, right.tensor_operator(*a) / 2) * 2
            return cache[a]
    """
    assert "earlier calls" in entry(code).data["diagnosis"]


def test_arguments_arrive_as_the_contract_types_them(check):
    code = """
        def momenta(*values):
            assert all(type(x) is (float if x % 1 else int) and abs(x) <= 1 for x in values)
        def wigner_d(j, m1, m2, beta):
            momenta(j, m1, m2)
            assert type(beta) is float
            return right.wigner_d(j, m1, m2, beta)
        def husimi_function(spins, matrix, angles):
            momenta(*spins)
            assert type(spins) is tuple and type(matrix) is np.ndarray and matrix.dtype == complex
            assert [tuple(map(type, pair)) for pair in angles] == [(float, float)] * len(spins)
            import sys
            assert "oracle" not in sys.modules
            return right.husimi_function(spins, matrix, angles)
    """
    assert check(code).summary.startswith("2 of 2 functions passed")


@pytest.mark.parametrize(
    "exact",
    ["x", "sympy.sympify(x)", "x.to_mpmath(40)", "decimal.Decimal(x.digits(40))", "float(x)"],
)
@pytest.mark.usefixtures("in_process")
def test_exact_and_correctly_rounded_answers_are_within_half_an_ulp(entry, exact):
    imports = "import oracle" + "".join(f", {m}" for m in ("sympy", "decimal") if m in exact)
    code = f"{imports}\ndef wigner_6j(*a):\n    x = oracle.wigner_6j(*a)\n    return {exact}"
    found = entry(code, tolerance=Tolerance(max_ulp=0.5))
    assert found.outcome == "pass"
    assert (found.data["max_ulp"] < 1e-20) == (exact != "float(x)")
