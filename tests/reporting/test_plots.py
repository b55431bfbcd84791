import functools
import itertools
import math

import matplotlib
import numpy as np
import pytest
from matplotlib.image import imread

import oracle
from oracle.phase_space import grid
from oracle.plots.fields import as_sum
from oracle.plots.surfaces import sampled
from tests.operands import gaussian_rows

ONE, PAIR = oracle.SpinSystem("1/2"), oracle.SpinSystem("1/2", "1/2")


def checked_props(function):
    products = oracle.props(function)
    arrays = (
        functools.reduce(np.multiply.outer, [factor.coefficients() for factor in product])
        for product in products
    )
    assert oracle.WignerFunction.from_coefficients(function.system, sum(arrays)) == function
    return products


@pytest.mark.parametrize(
    ("spins", "most"), [((0.5, 0.5), 4), ((1.5, 0.5), 4), ((1, 1), 9), ((0.5, 0.5, 0.5), 16)]
)
def test_products_sum_to_a_dense_function_and_are_real_if_it_is(spins, most):
    system = oracle.SpinSystem(*spins)
    operator = system.from_matrix(gaussian_rows(system.dimension, seed=1))
    assert len(checked_props(oracle.wigner(operator))) <= most
    products = checked_props(oracle.wigner(operator + operator.adjoint()))
    assert len(products) <= most and all(f == f.conjugate() for p in products for f in p)


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("1", 1),
        ("|aba>", 1),
        ("(1 + pi) (1 + I1x) (I2y + sqrt(2) I2z) I3+", 1),
        ("(1 + pi) I1x I2x + (2 + pi) I1y I2x + (3 + pi) I1y I2y", 2),
        ("I1z + I2z + I3z", 3),
        ("I1x + I1x I2y + 10^-30 I1z I3z", 2),
    ],
)
def test_products_are_merged(text, count):
    assert (
        len(checked_props(oracle.wigner(oracle.SpinSystem(0.5, 0.5, 0.5).operator(text)))) == count
    )


def test_what_is_drawn_has_the_values_of_the_function():
    system, point = oracle.SpinSystem(0.5, 2), (0.4, 1.3, 2.1, -0.7)
    start = oracle.wigner(system.from_matrix(gaussian_rows(10, seed=2)))
    for function in (start, oracle.evolve(oracle.wigner(system.operator("I1x I2z")), start, 1)):
        angles = np.reshape(point, (2, 2, 1))
        drawn = sum(
            math.prod(field.sample(*at).item() for field, at in zip(product, angles, strict=True))
            for product in as_sum(function).products
        )
        assert abs(drawn - complex(function(*point))) < 1e-12


def test_a_product_state_has_positive_factors():
    [product] = as_sum(PAIR.operator("|ba>")).products
    assert [shape.real.max() for shape in sampled(product).shapes] == pytest.approx([1, 1])


def test_rounding_adds_no_products():
    state = np.kron(*[[[0.3, 0.1 + 0.2j], [0.1 - 0.2j, 0.7]]] * 2)
    assert len(as_sum(PAIR.from_matrix(state)).products) == 1


@pytest.mark.parametrize(
    ("text", "kind", "axis"),
    [("Iz", "surface", 0), ("-Iy", "surface", 1), ("Iz", "map", 0), ("-Iy", "map", 1)],
)
def test_red_lies_above_or_left_of_green(tmp_path, text, kind, axis):
    oracle.plot(ONE.operator(text), kind=kind).save(tmp_path / "a.png", dpi=30)
    redness = imread(tmp_path / "a.png") @ [1, -1, 0, 0]
    red, green = (np.median(np.nonzero(sign * redness > 0.25)[axis]) for sign in (1, -1))
    assert red + 10 < green


def test_curves_follow_the_known_solution():
    observables = {"z": PAIR.operator("I1z"), "flip": PAIR.operator("I1+ I2-")}
    picture = oracle.plot_curves(
        PAIR.operator("I1.I2"),
        PAIR.operator("|ab>"),
        "pi",
        observables=observables,
        entropy=[1],
        points=5,
    )
    curves = {line.get_label(): line.get_ydata() for a in picture.figure().axes for line in a.lines}
    times = np.linspace(0, np.pi, 5)
    assert np.allclose(curves["⟨z⟩"], np.cos(times) / 2)
    assert np.allclose(curves["Im ⟨flip⟩"], -np.sin(times) / 2)
    assert np.allclose(curves["spin 1"][::2], [0, 1, 0])


def test_rows_show_a_derivative_that_vanishes_as_zero():
    figure = oracle.plot_evolution(ONE.operator("Iz"), ONE.operator("Iz"), [0, "pi/2"]).figure()
    texts = [text.get_text() for text in figure.axes[0].texts]
    assert texts.count("0") == 2 and "t = π/2" in texts and len(figure.axes[0].collections) == 4


@pytest.mark.parametrize("suffix", ["png", "svg", "pdf"])
def test_the_command_and_the_call_give_the_same_bytes(spin_oracle, tmp_path, suffix):
    title = r"$\bad$ <b>"
    done = spin_oracle("plot", "-I1+ I2z", "--title", title, "--dpi", 30, "--output", f"a.{suffix}")
    assert done.returncode == 0, done.stderr
    with matplotlib.rc_context({"font.size": 30}):
        oracle.plot(PAIR.operator("-I1+ I2z"), title=title).save(tmp_path / f"b.{suffix}", 30)
        assert matplotlib.rcParams["font.size"] == 30
    assert (tmp_path / f"a.{suffix}").read_bytes() == (tmp_path / f"b.{suffix}").read_bytes()


@pytest.mark.parametrize(
    ("draw", "cause"),
    [
        (lambda: oracle.plot(PAIR.operator("nu I1z")), "value for nu"),
        (lambda: oracle.plot(ONE.operator("10^400 Iz")), "too large"),
        (lambda: oracle.plot(PAIR.operator("I1z"), kind="map"), "one spin"),
        (lambda: oracle.plot(ONE.operator("Iz"), palette="grey"), "palette"),
        (lambda: oracle.plot("Iz"), "cannot draw"),
        (lambda: oracle.plot(oracle.SpinSystem(*[0.5] * 201).operator("I1z")), "plot_spheres"),
        (lambda: oracle.plot([[1]]).png(10**6), "plot_pixels"),
        (lambda: oracle.plot([[1]]).save("a.gif"), "must end in"),
        (lambda: oracle.plot_curves(ONE.operator("Iz"), ONE.operator("Ix"), 1), "no curve"),
    ],
)
def test_refusals_name_their_cause(draw, cause):
    with pytest.raises(oracle.OracleError, match=cause):
        draw()


@pytest.mark.parametrize("spin", [20, 100])
def test_the_grid_keeps_its_bound_at_large_spin_and_angle(spin):
    """|J><-J| is a multiple of T_(2J,2J), and |J><J| has Clebsch-Gordan coefficients as weights."""
    size, theta, phi = 2 * spin + 1, [0.0, 0.05, 1.5, 3.0], 1e9 + 0.1
    matrix = np.zeros((size, size), complex)
    matrix[0, 0], matrix[0, -1] = 1, 2j
    found = grid.wigner_grid(matrix, theta, [phi])
    for value, angle in zip(found.values[:, 0], theta, strict=True):
        exact = 2j * complex(oracle.spherical_harmonic(2 * spin, 2 * spin, angle, phi)) + math.fsum(
            math.sqrt((2 * j + 1) / size)
            * float(oracle.clebsch_gordan(spin, spin, j, 0, spin, spin))
            * complex(oracle.spherical_harmonic(j, 0, angle, 0)).real
            for j in range(size)
        )
        assert abs(value - exact) <= min(found.error, 1e-12)


def test_a_curve_follows_a_fast_oscillation_that_it_can_see():
    read = oracle.SpinSystem("1/2", "1/2").operator

    def curve(observable, until=1):
        picture = oracle.plot_curves(
            read("200 pi I1z"), read("I1x + I2z"), until, observables=[read(observable)]
        )
        return picture.figure().axes[0].lines[0].get_ydata()

    fast = curve("I1x")
    assert sum(a > 0 > b or a > 0 == b for a, b in itertools.pairwise(fast)) == 100
    assert len(curve("I2z")) == 101
    with pytest.raises(oracle.LimitError, match="every oscillation"):
        curve("I1x", until=1000)
