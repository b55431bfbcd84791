"""What the search covers, that it repeats, and how it yields to a slow implementation."""

import hashlib
import math
from functools import cache
from random import Random

import pytest

from oracle import InputError
from oracle.conformance.calls.case import Case
from oracle.conformance.functions import FUNCTIONS
from oracle.conformance.judging.regions import located, region_pairs
from oracle.conformance.judging.tolerance import Tolerance
from oracle.conformance.search.basic import suite
from oracle.conformance.search.plan import Search
from oracle.reporting.formats import html, json, junit, markdown, terminal

pytestmark = pytest.mark.usefixtures("in_process")

# Digests of the ids and flags of the first release's cases, for seed 3 up to j = 5/2.
RELEASED = {
    "clebsch_gordan": "cef638b83424",
    "wigner_3j": "ba23051e62c1",
    "wigner_6j": "38f061fce3d2",
    "wigner_9j": "07aa7210440c",
    "racah_w": "9ba7560a47de",
    "gaunt": "74a6d5b7967c",
    "wigner_d": "c6a9e2a910e1",
    "spherical_harmonic": "2089bac10624",
    "tensor_operator": "6fc70636ea53",
    "wigner_function": "ed997d0e0bf5",
    "husimi_function": "83c14cb999ba",
    "wigner_transform": "a85fc0bfd8de",
    "star_product": "d17b60cece50",
    "moyal_rhs": "093e85054894",
    "evolve": "8e7b6b559310",
}
DEFAULT_RELEASED = {
    "wigner_3j": "d49e96849b6e",
    "wigner_6j": "fdb59300637f",
    "wigner_d": "bf91a32cd0f3",
    "spherical_harmonic": "dd2a9b0d7e93",
    "evolve": "b71a6aa31a24",
}


def digest(cases):
    return hashlib.sha256("".join(f"{c.id} {c.flag}\n" for c in cases).encode()).hexdigest()[:12]


@pytest.mark.parametrize("name", RELEASED)
def test_the_basic_cases_are_those_of_the_first_release(name):
    function = FUNCTIONS[name]
    assert digest(suite(function, 3, 5)) == RELEASED[name]
    if name in DEFAULT_RELEASED:
        assert digest(suite(function, 0, 2 * function.basic_max_j)) == DEFAULT_RELEASED[name]


@cache
def fixed_calls(name):
    function = FUNCTIONS[name]
    search = Search(function, 2 * function.default_max_j, effort=0.0)
    return [call for tier in search.tiers for block in search.blocks(tier) for call, _ in block]


def pairs_of(function, calls):
    return set(region_pairs(function, located(function, calls)).ravel().tolist()) - {-1}


@pytest.mark.parametrize("name", [name for name, f in FUNCTIONS.items() if f.in_version_1])
def test_the_fixed_cases_cover_every_region_and_nearly_every_pair(name):
    function, rng = FUNCTIONS[name], Random(5)
    covered = pairs_of(function, fixed_calls(name))
    total = sum(len(aspect.regions) for aspect in function.aspects)
    assert {number * total + number for number in range(total)} <= covered
    tiers = function.tiers(2 * function.default_max_j)
    others = pairs_of(function, [function.draw(rng, tier) for tier in tiers for _ in range(200)])
    assert len(others - covered) <= len(others) / 100
    assert max(map(function.size, fixed_calls(name))) == 2 * function.default_max_j


@pytest.mark.parametrize(("name", "step"), [("wigner_3j", 1), ("gaunt", 2), ("wigner_6j", 1)])
def test_every_perimeter_occurs(name, step):
    function = FUNCTIONS[name]
    met = {sum(c[k] for k in triad) // 2 for c in fixed_calls(name) for triad in function.triads}
    assert set(range(0, 3 * function.default_max_j + 1, step)) <= met


@pytest.mark.parametrize(
    ("name", "expected"),
    [("wigner_3j", "2a3ad543ff94"), ("wigner_D", "2d45c230facb"), ("moyal_rhs", "cddfc61e0cec")],
)
def test_a_seed_gives_the_same_cases_on_any_machine(name, expected):
    function = FUNCTIONS[name]
    blocks = Search(function, 8, seed=7, effort=0.01).blocks(
        list(function.tiers(8))[-1 if name[0] == "w" else 1]
    )
    assert digest(Case(function, *each) for block in blocks for each in block) == expected


def test_effort_scales_the_search(entry):
    code = "spherical_harmonic = right.spherical_harmonic"
    found = [entry(code, effort=effort) for effort in (0, 0.1, 1.1)]
    assert found[0].cases + 250 < found[1].cases < found[2].cases - 2500
    assert list(found[2].data["parts"]) == ["basic", "search", "search2"]
    assert {each.outcome for each in found} == {"pass"}


def test_a_climb_finds_a_peak_that_the_draws_only_come_near(entry):
    code = """
        def spherical_harmonic(l, m, theta, phi):
            value = right.spherical_harmonic(l, m, theta, phi)
            return value * (1 + 1e-10 / (0.9 + {} * abs(theta - 1.2345)))
    """
    found = entry(code.format(3000), effort=1)
    assert found.outcome == "fail" and found.data["smallest_failure"]["flag"] == "climb"


def test_max_j_is_honoured_for_a_costly_function(check):
    code = """
        def husimi_function(spins, *a):
            if len(spins) > 1:
                raise NotImplementedError
            return math.nan if spins[0] > {} else right.husimi_function(spins, *a)
    """
    assert check(code.format(6), max_j=20, effort=0).verdict == "fail"
    report = check(code.format(20), max_j=20, effort=0)
    assert report.verdict == "pass"
    for form in (terminal, json, junit, markdown, html):
        assert "tested to j = 20" in form.render(report)


def test_a_request_past_a_limit_is_said_in_the_verdict(check):
    code = "def star_product(*a):\n    return right.star_product(*a)"
    report = check(code, max_j=21, cuts=["star_product:search=0,0,0,0,0,0,0,0,0,0"])
    assert "Stopped short of --max-j, at j = 20 (the limit check_spin" in report.summary


def test_the_last_bits_of_the_inputs_are_allowed_for(entry):
    code = "def evolve(s, h, rho, t):\n    return right.evolve(s, h, rho, t * (1 + {}))"
    options = {"max_j": "1/2", "effort": 0.2, "cuts": ["evolve:search=all,0,0,0,0,0"]}
    sound = entry(code.format(2e-16), **options)
    assert sound.outcome == "pass" and sound.profile[0].digits < 10
    assert entry(code.format(2e-16), tolerance=Tolerance(input_ulps=0), **options).outcome == "fail"
    assert entry(code.format(1e-13), **options).outcome == "fail"


def test_polar_angles_outside_the_sphere_are_tried_on_request_only(entry):
    code = """
        def spherical_harmonic(l, m, theta, phi):
            return right.spherical_harmonic(l, m, abs(math.remainder(theta, math.tau)), phi)
    """
    assert entry(code, effort=0.1).outcome == "pass"
    assert entry(code, effort=0.1, conventions=["any-polar-angle"]).outcome == "fail"


@pytest.mark.parametrize(
    ("spoilt", "grade", "words"),
    [
        ("x", "correctly_rounded", "correctly rounded"),
        ("x + 3 * math.ulp(x) * bool(x)", "within_ulps", "within 4 ulps"),
        ("x * (1 + 2.5e-12)", "relative", "right to 11 digits"),
        (
            "x + 1e-15 * bool(x) * (abs(x) < 1e-6)",
            "absolute",
            "right to 13 digits",
        ),
    ],
)
def test_a_pass_is_graded(entry, spoilt, grade, words):
    code = f"""
        import oracle
        def wigner_3j(*a):
            x = float(oracle.wigner_3j(*a))
            return {spoilt}
    """
    found = entry(code, max_j=24, effort=0)
    assert (found.outcome, found.data["grade"]) == ("pass", grade) and words in found.data["brief"]


def test_regions_are_counted_and_those_declined_or_left_out_are_named(entry):
    code = """
        def wigner_d(j, m1, m2, beta):
            if beta < 0:
                raise NotImplementedError
            return right.wigner_d(j, m1, m2, beta)
    """
    found = entry(code, max_j=2, effort=0)
    facts = dict(found.facts)
    assert facts["Regions declined"] == "beta negative" and "j large" in facts["Regions left out"]
    counts = [region["cases"] for region in found.data["regions"] if region["aspect"] == "beta"]
    assert sum(counts) == found.data["valid"]["cases"]


def test_single_precision_throughout_is_named_and_can_be_declared(entry):
    code = """
        def spherical_harmonic(l, m, theta, phi):
            value = right.spherical_harmonic(l, m, float(np.float32(theta)), float(np.float32(phi)))
            return np.complex64(value) * np.float32(1 + 2e-7)
    """
    assert "single-precision" in entry(code, max_j=200, effort=0).data["diagnosis"]
    options = {"max_j": 200, "effort": 0, "conventions": ["single-precision"]}
    assert entry(code, **options).outcome == "pass"
    assert entry(code.replace("2e-7", "2e-3"), **options).outcome == "fail"


def test_legendre_functions_are_drawn_within_the_range_of_doubles():
    function = FUNCTIONS["associated_legendre"]
    assert all(1e-280 < function.scale(call) < 1e280 for call in fixed_calls(function.name))
    assert math.isclose(function.scale((4, 4, 0.0)), math.sqrt(24))


def test_the_allowance_does_not_pass_anything_at_a_huge_angle(entry):
    found = entry("wigner_d = lambda *a: 3.0", max_j=None, calls=["wigner_d(1,0,0,1e16)"])
    assert found.outcome == "fail"


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        ("evolve([1/2],[[0,1],[0,0]],[[1,0],[0,0]],1)", "must be Hermitian"),
        ("evolve([1/2],[[1,1],[1,-1]],[[1,0],[0,0]],1e308)", "norm x time"),
        ("star_product([1/2],[1e200,0,0,0],[1,0,0,0])", "may not exceed"),
    ],
)
def test_a_case_that_cannot_be_judged_is_refused(check, call, cause):
    with pytest.raises(InputError, match=cause):
        check("", max_j=None, calls=[call])
