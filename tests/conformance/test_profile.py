"""What a check says about digits, about where failures gather, and about their likely cause."""

import json
import math
import re
from functools import partial
from importlib.resources import files

import jsonschema
import numpy as np
import pytest

from oracle.conformance.functions import FUNCTIONS
from oracle.conformance.judging.tolerance import Tolerance
from oracle.reporting.check.report import report_of
from oracle.reporting.formats import html, junit, markdown, terminal
from oracle.reporting.formats import json as json_format
from oracle.reporting.model import Comparison
from oracle.reporting.saved import load
from tests.conformance.in_process import right
from tests.detection.simulated import Simulated, true_value
from tests.detection.textbook import summed

pytestmark = pytest.mark.usefixtures("in_process")

Y, CG = FUNCTIONS["spherical_harmonic"], FUNCTIONS["clebsch_gordan"]


def changed(name, change):
    """`change(value, *arguments)` gets doubled j and m."""
    function = FUNCTIONS[name]

    def code(call):
        value = true_value(function, call)
        return change(value, *call) if function.obeys_selection_rules(call) else value

    return Simulated(function, code)


@pytest.fixture(scope="module")
def of_the_sum():
    return report_of(Simulated(Y, summed(Y)).run(max_j=60, effort=0.1))


def judged(report):
    return next(entry for entry in report.entries if entry.cases)


def test_the_profile_parts_right_imprecise_and_grossly_wrong(of_the_sum):
    found = judged(of_the_sum)
    states = [band.state for band in found.profile]
    assert list(dict.fromkeys(states)) == ["right", "imprecise", "gross"]
    assert all(
        b.digits >= {"right": 10, "imprecise": 2, "gross": 0}[b.state] for b in found.profile
    )
    assert sum(band.answered for band in found.profile) == found.data["valid"]["cases"]
    assert re.match(
        "grossly wrong from j = [34].*; imprecise from .*; right to 1", found.data["brief"]
    )
    assert "cancellation" in found.data["diagnosis"] and "--rtol" not in terminal.render(of_the_sum)


def test_every_format_leads_with_the_profile(of_the_sum, tmp_path):
    for form in (terminal, markdown, html, junit):
        text = form.render(of_the_sum)
        assert -1 < text.find("grossly wrong from j") < text.index("Wrong value")
        assert "digits" in text[: text.index("Diagnosis")]
    assert html.render(of_the_sum).count("<rect") == len(judged(of_the_sum).profile)
    (saved := tmp_path / "saved.json").write_text(json_format.render(of_the_sum))
    schema = files("oracle.reporting").joinpath("result.schema.json").read_text()
    jsonschema.validate(json.loads(saved.read_text()), json.loads(schema))
    assert load(saved) == of_the_sum


def test_implementations_stand_side_by_side(of_the_sum):
    both = Comparison(
        (of_the_sum, report_of(changed(Y.name, lambda y, *_: y).run(max_j=8, effort=0)))
    )
    rows = terminal.render(both).partition("Digits of spherical_harmonic")[2].splitlines()
    assert rows[1].split()[-1] == "wrong" and re.search(r"1[56] \(to 8\) +- +- +-$", rows[2])
    assert "Digits of spherical" in markdown.render(both) and html.render(both).count("<svg") == 2


@pytest.mark.parametrize("name", ["wigner_9j", "wigner_D", "evolve"])
def test_a_check_of_one_function_fits_a_screen(name):
    changes = [np.negative, np.zeros_like, partial(np.multiply, 3), lambda x: x * (1 + 1e-7)]
    changes += [lambda x: x * math.nan, lambda _: None, lambda _: 1 / 0, lambda x: x]
    function, turns = FUNCTIONS[name], iter(range(10**6))

    def code(call):
        return changes[next(turns) % len(changes)](true_value(function, call) + 0.0)

    report = report_of(Simulated(function, code).run(max_j="1/2", cuts=["basic"]))
    lines = terminal.render(report).splitlines()
    assert len(lines) <= 30 and max(map(len, lines)) <= 120 and lines[-1].startswith("FAIL")
    assert f"{name}({function.parameters[0]}=" in "".join(lines)
    assert "Not offered" not in "".join(lines) and "Not offered" in terminal.render(
        report, verbose=True
    )


@pytest.mark.parametrize("digits", [4, 8, 13])
@pytest.mark.parametrize("name", ["wigner_6j", "associated_legendre", "wigner_d_matrix", "evolve"])
def test_digits_are_counted(name, digits):
    noisy = changed(name, lambda value, *_: value * (1 + 0.5 * 10.0**-digits))
    found = noisy.entry(max_j=1, cuts=["basic"])
    assert [int(band.digits) for band in found.profile] == [digits]
    assert found.profile[0].state == ("right" if digits > 10 else "imprecise")


@pytest.mark.parametrize("name", [n for n, f in FUNCTIONS.items() if f.gives_number])
def test_the_typical_size_is_that_of_the_values(name):
    function = FUNCTIONS[name]
    cases = [c for c in function.basic_cases(0, 3 if function.takes_arrays else 16) if c.is_valid]
    calls = [case.arguments for case in cases[:: len(cases) // 150 + 1]]
    ratios = abs(function.doubles(calls).high) / list(map(function.typical, calls))
    assert 0.2 < np.sqrt(np.mean(ratios**2)) < 5


NODES = {
    "clebsch_gordan(1,0,1,0,1,0)": "pass",
    "wigner_6j(2,2,2,3/2,3/2,3/2)": "pass",
    "gaunt(3,3,2,2,-2,0)": "pass",
    "associated_legendre(3,0,0.0)": "pass",
    "real_spherical_harmonic(2,-2,1.0,0.0)": "pass",
    "wigner_function([1/2],[[1,0],[0,-1]],[[1.5707963267948966,0.0]])": "pass",
    "clebsch_gordan(30,30,30,-30,60,0)": "fail",  # in a tail
    "spherical_harmonic(2,2,0.0,1.0)": "fail",  # at a pole, where its neighbours vanish too
}


@pytest.mark.parametrize("call", NODES)
def test_a_node_is_allowed_the_error_of_its_neighbours_unless_a_tolerance_is_given(call):
    off = changed(call.partition("(")[0], lambda value, *_: value + 1e-12)
    assert off.entry(calls=[call]).outcome == NODES[call]
    for given in ({"atol": 1e-14}, {"rtol": 1e-10}):
        assert off.entry(calls=[call], tolerance=Tolerance(**given)).outcome == "fail"


def test_a_rounding_error_does_not_read_as_a_wrong_sign_but_a_tiny_wrong_sign_does():
    calls = ["clebsch_gordan(20,20,20,-20,40,0)"]  # 3e-12
    for change, words in (lambda x, *_: x - 1e-11, "Imprecise"), (lambda x, *_: -x, "Wrong sign"):
        assert changed(CG.name, change).entry(calls=calls).failure.message.startswith(words)


def _is_degenerate(matrix):
    return np.diff(np.linalg.eigvalsh(matrix.numbers)).min() < 1e-9 * matrix.norm


@pytest.mark.parametrize(
    ("name", "where", "words"),
    [
        ("associated_legendre", lambda l, m, x: x == -1, "only with x = -1"),
        ("wigner_d", lambda j, *_: j % 2, "only with half-odd j"),
        ("spherical_harmonic", lambda l, m, *_: m < 0, "only with m below 0"),
        ("evolve", lambda _, h, *rest: _is_degenerate(h), "spectrum of hamiltonian degenerate"),
        ("wigner_d", lambda j, *_: j > 3, "grossly wrong from j = 2; "),
    ],
)
def test_it_says_where_failures_gather(name, where, words):
    faulty = changed(name, lambda value, *call: value * math.nan if where(*call) else value)
    options = {"max_j": 3, "effort": 0.2}
    if name == "evolve":
        options = {"max_j": 1, "effort": 0.2, "cuts": ["evolve:search=all,all,all,0,0,0,0"]}
    assert words in faulty.entry(**options).data["brief"]


def test_a_second_fault_at_large_j_does_not_hide_where_the_first_lies():
    faulty = changed("associated_legendre", lambda v, l, m, x: math.nan if x == -1 or l > 30 else v)
    assert "up to j = 10 only with x = -1" in faulty.entry(max_j=20, effort=0.2).data["brief"]


def test_a_sine_from_the_cosine_is_near_a_pole_at_any_degree():
    def code(call):
        cos = math.cos(call[2])
        return true_value(Y, (*call[:2], math.atan2(math.sqrt(1 - cos * cos), cos), call[3]))

    found = Simulated(Y, code).entry(max_j=10, effort=0.5)
    assert "only with theta near a pole, at small j and at large" in found.data["brief"]
    assert "1 - cos^2" in found.data["diagnosis"]


@pytest.mark.parametrize(
    ("change", "max_j", "is_overflow"),
    [
        (lambda y, l, m, *_: y + 0 * float(math.factorial((l + abs(m)) // 2)), 100, True),
        (lambda y, l, m, *_: y * (l + abs(m) <= 340), 100, True),
        (lambda y, l, *_: [y][l > 90], 50, False),
        (lambda y, l, m, *_: y * (1 if l + abs(m) <= 40 else 7), 20, True),
        (lambda y, l, *_: y if l < 130 else math.nan, 100, False),
        (lambda y, l, m, *_: y if l < 130 or m > 0 else math.nan, 100, False),
        (lambda y, l, *_: y * (1 + 1e-16 * 1.3**l), 40, False),
    ],
    ids=[
        "raised",
        "infinite",
        "past a list",
        "in 64 bits",
        "from one j",
        "for one sign",
        "growing everywhere",
    ],
)
def test_a_numerical_cause_is_named_only_where_the_evidence_shows_it(change, max_j, is_overflow):
    said = changed(Y.name, change).entry(max_j=max_j, effort=0).data["diagnosis"]
    assert "factorial" in said if is_overflow else said is None


def advised(text):
    return Tolerance(**{name: float(bound) for name, bound in re.findall(r"--(.tol) (\S+)", text)})


def test_short_constants_are_named_with_their_digits_and_a_declaration_that_works():
    def with_six_digits(value, l, m, *_):
        constant = math.sqrt((l + 1 + abs(m)) / (4 * math.pi))
        return value / constant * float(f"{constant:.6g}")

    short, options = (
        changed("real_spherical_harmonic", with_six_digits),
        {"max_j": 3, "effort": 0.2},
    )
    said = short.entry(**options).data["diagnosis"]
    assert "constants with too few digits" in said and "right to 5 digits" in said
    assert short.entry(tolerance=advised(said), **options).outcome == "pass"


def test_no_looser_tolerance_is_advised_for_a_fault_that_is_gross_elsewhere():
    faulty = changed("wigner_d", lambda d, j, *_: round(d, 6) * (-1 if j == 6 and d > 0.9 else 1))
    found = faulty.entry(max_j=3, effort=0)
    assert "tol" not in f"{found.failure.message} {found.data['diagnosis']}"


def test_a_table_whose_angles_were_printed_short_too_is_not_taken_for_single_precision(table):
    points = [(l, k * math.pi / 7) for l in range(4) for k in range(1, 7)]
    values = (right.spherical_harmonic(l, 0, theta, 0).real for l, theta in points)
    rows = "".join(
        f"spherical_harmonic,{l},0,{theta:.6f},0,{value:.6f}\n"
        for (l, theta), value in zip(points, values, strict=True)
    )
    said = judged(table(f"function,l,m,theta,phi,value\n{rows}", "t.csv")).data["diagnosis"]
    assert "6 digits after the decimal point, and so are its arguments" in said
    assert table(None, "t.csv", tolerance=advised(said)).verdict == "pass"


def test_two_spins_one_half_are_a_domain():
    def code(call):
        if call[0] != 1 or call[2] != 1:
            raise NotImplementedError
        return true_value(CG, call)

    report = report_of(Simulated(CG, code).run(max_j=3, effort=0))
    assert report.verdict == "pass" and "all with j1, j2 = 1/2, j from 0 to 1" in report.notes[0]


@pytest.mark.parametrize(
    ("declines", "words"),
    [
        (lambda j, m1, *_: j % 2 or m1 < 0, ("none with", "half-odd j", "m1 below 0")),
        (lambda j, m1, *_: m1 != 0, ("none with", "m1 below 0 or above 0")),
        (lambda *call: not 0 <= call[-1] <= math.tau, ("none with beta negative or past 2 pi;",)),
    ],
)
def test_the_domain_is_stated(declines, words):
    def code(value, *call):
        if declines(*call):
            raise NotImplementedError
        return value

    [note, *_] = report_of(changed("wigner_d", code).run(max_j=3, effort=0.2)).notes
    assert all(each in note for each in words)


def test_the_example_of_a_table_is_its_gravest_entry():
    def change(values, *_):
        return np.concatenate([[7.0], values[1:] * (1 + 1e-9)])

    found = changed("associated_legendre_table", change).entry(
        calls=["associated_legendre_table(20,0.3)"]
    )
    assert "gave 7 at [0], not 1" in found.failure.message


def test_our_zero_for_an_order_below_minus_l_is_only_a_convention(spin_oracle):
    function = FUNCTIONS["associated_legendre"]
    for sign, outcome in (-1, "pass"), (1, "fail"):
        ferrers = Simulated(function, lambda c, s=sign: true_value(function, c) + (s * c[1] > c[0]))
        assert ferrers.entry(max_j=2, effort=0).outcome == outcome
    vectors = spin_oracle("vectors", "--only", function.name, "--max-j", "1").stdout
    assert "legendre(0,1," in vectors and "legendre(0,-1," not in vectors
