"""What a report says of a refuted law is true, and what it advises works."""

import math
import os
import random
import re
from itertools import product

import numpy as np
import pytest

from oracle.conformance.foreign_laws.declarations import translations
from oracle.errors import InputError
from tests.foreign_laws.sound import SOUND, at_angles, base, husimi_weight, weighted

EVOLVE, W, Y = base.evolve, base.wigner_function, base.spherical_harmonic


def diagnoses(report):
    return " ".join(e.failure.diagnosis or "" for e in report.entries if e.failure)


def advised(report):
    """The options of a run that follows all the advice of this one."""
    text = diagnoses(report)
    options = {"conventions": tuple(dict.fromkeys(re.findall(r"--convention (\S*\w)", text)))}
    rtols = re.findall(r"--rtol (\S*\d)", text)
    return options | ({"rtol": max(map(float, rtols))} if rtols else {})


def small_only(function):
    """It declines all but the smallest sizes, so that a search of the default ones is quick."""

    def narrow(size, *others):
        if size not in ((0.5,), 0, 0.5, 1, 1.5, 2):
            raise NotImplementedError
        return function(size, *others)

    return narrow


def noisy(function, noise):
    def value(*arguments):
        exact = np.asarray(function(*arguments))
        return exact * (1 + noise * np.sin(1e3 * abs(exact) + 1))

    return value


def without(is_dropped):
    return lambda spins, h, rho, t: EVOLVE(spins, np.where(is_dropped(h), 0, h), rho, t)


def weaker_than(share):
    return without(lambda h: abs(h) < share * abs(h.diagonal()).max())


def error(entry):
    return float(re.search(r"differ by (\S+),", entry.failure.message)[1])


@pytest.mark.parametrize("options", [{}, {"conventions": ("single-precision",)}])
def test_a_dropped_coupling_is_refuted_at_a_long_time(options, verify):
    functions = {"evolve": weaker_than(1e-3)}
    report = verify(functions, spins="1/2,1/2", shrink=True, explain=True, **options)
    entry = report.entries[0]
    assert entry.outcome == "fail" and error(entry) > 0.1
    assert float(dict(entry.failure.case)["t"]) >= 1000
    assert "ignores a coupling" in entry.failure.diagnosis and "--" not in diagnoses(report)


@pytest.mark.parametrize(
    "evolve",
    [
        weaker_than(1e-7),
        without(lambda h: abs(h) < 1e-6 * abs(np.subtract.outer(h.diagonal(), h.diagonal()))),
        without(lambda h: abs(h) < 1e-16),
        lambda spins, h, rho, t: rho if abs(t) < 1e-12 else EVOLVE(spins, h, rho, t),
    ],
    ids=["very weak", "secular", "tidied", "short time"],
)
def test_no_term_is_too_small_to_matter(evolve, verify):
    report = verify({"evolve": evolve}, "matrix_evolution", spins="1/2", explain=True)
    assert report.verdict == "fail"
    assert "It ignores" in diagnoses(report) and "--" not in diagnoses(report)


def test_code_may_decline_long_times(verify):
    def impatient(spins, h, rho, t):
        if abs(t) > 50:
            raise NotImplementedError
        return EVOLVE(spins, h, rho, t)

    assert verify({"evolve": impatient}).verdict == "pass"


def test_no_looser_tolerance_is_advised_for_a_fault_that_is_gross_outside_the_run(verify):
    def worsening(l, m, *angles):
        return Y(l, m, *angles) * (1 + 1e-8 * l + (l > 2))

    report = verify({"spherical_harmonic": worsening}, "addition_theorem", explain=True)
    assert error(report.entries[0]) < 1e-7 and not diagnoses(report)


def test_no_looser_tolerance_is_advised_for_a_fault_that_another_law_finds_gross(verify):
    turning = noisy(lambda j, m1, m2, beta: base.wigner_d(j, m1, m2, 3 * beta), 1e-8)
    report = verify({"wigner_d": turning}, "d_group_law", explain=True)
    assert error(report.entries[0]) < 1e-7 and not diagnoses(report)


def test_the_tolerance_that_is_stated_is_the_one_used(verify):
    notes = verify({"evolve": EVOLVE}, conventions=("single-precision",)).notes
    assert "to within 0.0001 of" in notes[-1] and "1e-10" not in " ".join(notes)
    assert "grows with time" in notes[-1]


def test_single_precision_of_one_function_does_not_excuse_another(verify):
    functions = {"star_product": base.star_product, "moyal_rhs": noisy(base.moyal_rhs, 1e-7)}
    declared = ("star_product:single-precision",)
    report = verify(functions, "moyal_star,moyal_jacobi", conventions=declared)
    assert {e.id: e.outcome for e in report.entries} == {
        "moyal_jacobi": "fail",
        "moyal_star": "pass",
    }
    assert "1e-10 of the size of their terms, or 0.0001 where" in report.notes[-1]


def second_spin_reversed(spins, h, rho, t):
    """Each component of the second spin changes its sign in H."""
    turn = np.kron(np.eye(2), [[0, 1], [-1, 0]])
    transposed = h.reshape(2, 2, 2, 2).transpose(0, 3, 2, 1).reshape(4, 4)
    return EVOLVE(spins, turn @ transposed @ turn.T, rho, t)


def test_one_spin_that_evolves_backwards_is_named(verify):
    report = verify({"evolve": second_spin_reversed}, spins="1/2,1/2", explain=True)
    assert diagnoses(report).strip() == "Spin 2 precesses backwards under its Ix, Iy, Iz."


def second_sphere_inverted(product):
    signs = np.array([1, -1, -1, -1])
    return lambda spins, f, g: signs * product(spins, signs * f, signs * g)


@pytest.mark.parametrize(
    ("name", "law", "function"),
    [
        ("moyal_rhs", "moyal_precession", second_sphere_inverted(base.moyal_rhs)),
        ("star_product", "spin_algebra", second_sphere_inverted(base.star_product)),
        ("wigner_function", "covariance", lambda s, a, at: W(s, a, [at[0], (at[1][0], -at[1][1])])),
    ],
)
def test_one_sphere_that_turns_backwards_passes_with_a_remark(name, law, function, verify):
    report = verify({name: function}, law, spins="1/2,1/2")
    assert report.verdict == "pass" and "backwards on sphere 2" in " ".join(report.notes)
    assert "backwards" not in " ".join(verify({name: SOUND[name]}, law, spins="1/2,1").notes)


def test_a_convention_that_explains_all_but_a_few_cases_is_named_with_them(verify):
    def backwards(spins, h, rho, t):
        return weaker_than(1e-6)(spins, h, rho, -t)

    report = verify({"evolve": backwards}, "matrix_evolution", spins="1/2", explain=True)
    assert advised(report) == {"conventions": ("evolve:reversed-time",)}
    assert re.search(
        r"nearly hold.* leaves \d+ of \d+ cases.* ignores a coupling", diagnoses(report)
    )


def test_a_convention_that_only_dodges_a_fault_is_not_named(verify):
    def odd_orders_flipped(*labels):
        return base.gaunt(*labels) * (-1) ** labels[3]

    report = verify({"gaunt": odd_orders_flipped}, max_j=3, examples=2, explain=True)
    assert report.verdict == "fail" and not diagnoses(report)


def test_of_three_functions_the_odd_one_is_blamed(verify):
    functions = {name: SOUND[name] for name in ("wigner_transform", "moyal_rhs")}
    functions["star_product"] = lambda spins, f, g: base.star_product(spins, g, f)
    report = verify(functions, "moyal_star", spins="1/2", explain=True)
    assert advised(report) == {"conventions": ("star_product:swapped-factors",)}
    assert dict(report.entries[0].failure.case)["with"] == "star_product"


def test_a_law_of_two_functions_gets_the_conventions_of_both(verify):
    functions = {
        "star_product": lambda *arguments: base.star_product(*arguments).conj(),
        "moyal_rhs": lambda *arguments: math.tau * base.moyal_rhs(*arguments),
    }
    options = advised(verify(functions, "moyal_star", spins="1/2", explain=True))
    assert set(options["conventions"]) == {"star_product:conjugated", "moyal_rhs:hertz"}
    assert verify(functions, spins="1/2", **options).verdict == "pass"


@pytest.mark.parametrize(
    ("weight", "is_husimi"),
    [
        (lambda J, j, m: husimi_weight(J, j), True),
        (lambda J, j, m: husimi_weight(J, j) * (-1 if j == 2 else 1), False),
        (lambda J, j, m: husimi_weight(J, j) * (1 + 1e-6 * j), False),
    ],
)
def test_only_what_would_pass_as_a_husimi_function_is_called_one(weight, is_husimi, verify):
    report = verify({"wigner_function": weighted(weight)}, "traciality", explain=True)
    assert ("Offer it as husimi_function" in diagnoses(report)) == is_husimi
    as_advised = verify({"husimi_function": weighted(weight)}, "husimi_mean")
    assert (as_advised.verdict == "pass") == is_husimi


def test_no_constant_is_stated_on_the_strength_of_a_law_that_fails(verify):
    notes = verify({"wigner_function": base.husimi_function}, "traciality").notes
    assert "constant of traciality" not in " ".join(notes)


def test_a_higher_rank_is_not_taken_for_another_basis(verify):
    def rippled(spins, matrix, angles):
        ripple = matrix[0, 0] * Y(4, 0, *angles[0]) * (math.sin(angles[0][1]) ** 2)
        return W(spins, matrix, angles) + 1e-3 * ripple * Y(2, 0, *angles[0])

    report = verify({"wigner_function": rippled}, "covariance", spins="1/2")
    assert "not linear in x, y and z" in report.entries[0].failure.message
    assert "basis" not in " ".join(report.notes) + diagnoses(report)


def test_spins_on_which_some_law_was_judged_are_not_called_untested(verify):
    def one_spin(spins, matrix):
        if len(spins) > 1:
            raise NotImplementedError
        return base.wigner_transform(spins, matrix)

    functions = {"wigner_transform": one_spin, "star_product": base.star_product}
    notes = verify(functions, "unit,star_matrices", spins="1/2,1/2").notes
    assert "star_product: tested on spins 1/2,1/2." in notes and "not tested" not in " ".join(notes)


def test_no_law_asks_for_a_legendre_function_of_order_beyond_its_degree(verify):
    def ferrers(l, m, x):
        return base.associated_legendre(l, m, x) if abs(m) <= l else 1.36277

    assert verify({"associated_legendre": ferrers}, max_j=3).verdict == "pass"


@pytest.mark.parametrize("text", ["rate=0", "rate=fast", "rate=nan", "latitude", "wigner_d:hertz"])
def test_a_declaration_that_fits_nothing_is_refused(text):
    with pytest.raises(InputError, match=r"a rate is a positive number|has no convention"):
        translations([text], ["evolve", "wigner_d"])


# For each function, its conventions in the order in which the code undoes them. Those of one row
# exclude each other.
_ANGLES = [
    {"swapped-angles": lambda theta, phi: (phi, theta)},
    {"degrees": lambda theta, phi: (math.radians(theta), math.radians(phi))},
    {"latitude": lambda theta, phi: (math.pi / 2 - theta, phi)},
]
_RATES = {"hertz": math.tau, "rate=2": 2, "rate=0.5": 0.5, "rate=0.001": 0.001}
_TURNS = {"degrees": math.pi / 180, "twice-angles": 2, "half-angles": 0.5}
CONVENTIONS = {
    "evolve": [
        {name: lambda t, rate=rate: (rate * t,) for name, rate in _RATES.items()},
        {"reversed-time": lambda t: (-t,)},
    ],
    "wigner_d": [{name: lambda beta, unit=unit: (unit * beta,) for name, unit in _TURNS.items()}],
    "spherical_harmonic": _ANGLES,
    "coherent_state": _ANGLES,
    "wigner_function": _ANGLES,
}


def in_conventions(name, changes):
    def changed(*values):
        for change in changes:
            values = change(*values)
        return values

    if name == "wigner_function":
        return at_angles(changed)
    count = 1 if name in ("evolve", "wigner_d") else 2
    return lambda *arguments: SOUND[name](*arguments[:-count], *changed(*arguments[-count:]))


def every_mixture():
    for name, rows in CONVENTIONS.items():
        for choices in product(*([None, *row.items()] for row in rows)):
            yield name, dict(filter(None, choices))


# The suite runs the usual mistakes and a few others. SEEDS=3 runs every mixture with three seeds.
_USUAL = [("evolve", ["hertz"]), ("evolve", ["rate=2"]), ("wigner_function", ["latitude"])]
_ALL = list(every_mixture())
_SOME = [each for each in _ALL if (each[0], list(each[1])) in _USUAL]
_SOME += random.Random(0).sample(_ALL, 5)
_CASES = _ALL * int(os.environ.get("SEEDS", 0)) or _SOME


@pytest.mark.parametrize("seed", range(len(_CASES)))
def test_sound_code_is_told_its_true_conventions_and_precision(seed, verify):
    rng, (name, chosen) = random.Random(seed), _CASES[seed]
    noise, rtol = rng.choice([(0, 1e-10), (0, 1e-12), (1e-8, 1e-6), (1e-7, 1e-10), (1e-6, 1e-8)])
    functions = {name: small_only(noisy(in_conventions(name, chosen.values()), noise))}

    report = verify(functions, spins="1/2", rtol=rtol, explain=True)
    options = advised(report)
    assert set(options["conventions"]) == {f"{name}:{each}" for each in chosen}
    assert ("rtol" in options) == (noise > rtol)
    assert options.get("rtol", 0) <= 1000 * noise
    assert verify(functions, spins="1/2", **{"rtol": rtol} | options).verdict == "pass"
