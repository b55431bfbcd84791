import math
import pickle
from fractions import Fraction

import numpy
import pytest
import sympy
from flint import arb

import oracle
from oracle.exact.enclosures import working_precision
from tests.operands import functions

SYSTEMS = {
    "ABC": ([100, 112, 131], {(1, 2): 7, (1, 3): 15, (2, 3): -2}),
    "AA'BB'": (
        [50, 50, 71, 71],
        {(1, 2): 2, (3, 4): 3, (1, 3): 8, (2, 4): 8, (1, 4): 1, (2, 3): 1},
    ),
    "A2B3": ([110, 110, 130, 130, 130], {(a, b): 7 for a in (1, 2) for b in (3, 4, 5)}),
}


def nmr_lines(shifts, couplings, digits=30):
    system, spins = oracle.SpinSystem(*["1/2"] * len(shifts)), range(1, len(shifts) + 1)
    terms = [f"{shift} I{k}z" for k, shift in enumerate(shifts, 1)]
    terms += [f"({j}) I{a}.I{b}" for (a, b), j in couplings.items()]
    h = system.operator(f"2 pi ({' + '.join(terms)})")
    x, plus = (sum(system.spin_operator(k, axis) for k in spins) for axis in "x+")
    return oracle.spectrum(oracle.wigner(h), oracle.wigner(x), plus, digits)


@pytest.mark.parametrize("name", SYSTEMS)
def test_lines_are_those_of_nmrsim(name):
    qm = pytest.importorskip("nmrsim.qm")
    shifts, couplings = SYSTEMS[name]
    matrix = numpy.zeros((len(shifts),) * 2)
    for (a, b), j in couplings.items():
        matrix[a - 1, b - 1] = matrix[b - 1, a - 1] = j
    theirs = []
    for frequency, size in sorted(
        map(tuple, qm.secondorder_dense(shifts, matrix, normalize=False, cutoff=1e-12))
    ):
        if theirs and frequency - theirs[-1][0] < 1e-8:  # it lists degenerate lines one by one
            theirs[-1][1] += size
        else:
            theirs.append([frequency, size])
    ours = [(float(w) / math.tau, 2 * float(z)) for w, z in nmr_lines(shifts, couplings)]
    numpy.testing.assert_allclose([line for line in ours if line[1] > 1e-12], theirs, atol=1e-9)


def test_a_spectrometer_frequency_only_moves_the_lines():
    shifts, couplings = SYSTEMS["AA'BB'"]
    near, far = (nmr_lines([base + s for s in shifts], couplings) for base in (0, 600_000_000))
    moved = oracle.Scalar(2 * sympy.pi * 600_000_000)
    assert [(w.digits(25), z.digits(25)) for w, z in near] == [
        ((w - moved).digits(25), z.digits(25)) for w, z in far
    ]


@pytest.mark.parametrize("centre", [0, 1])
@pytest.mark.parametrize("axis", "zx")
def test_lines_too_close_to_part_are_one_with_a_radius_that_holds_both(centre, axis):
    text = f"{centre} I1{axis} + 2e-40 I1{axis} I2{axis} + 3 I2{axis}"
    raising = "I1+" if axis == "z" else "I1y + i I1z"
    h, rho, a = functions("1/2,1/2", text, "I1y", raising)
    [(omega, intensity)] = oracle.spectrum(h, rho, a, digits=15)
    with working_precision(300):
        for sign in 1, -1:
            assert omega.enclosure(45).contains(centre + sign * arb(10) ** -40)
    assert omega.enclosure(45).rad() < 2e-40 and "+/-" in repr(omega) and float(abs(intensity)) == 1
    with pytest.raises(oracle.UndecidedError):
        omega.digits(45)
    parted = oracle.spectrum(h, rho, a, digits=45)
    assert [(w - centre).digits(3) for w, _ in parted] == ["-1.00e-40", "1.00e-40"]


def test_the_frequency_of_a_line_has_a_double_at_a_tie():
    x, z = functions("1/2", "Ix", "Iz")
    [(omega, _)] = oracle.spectrum(x * 0.1 + x * 0.2, z, functions("1/2", "Iy + i Iz")[0])
    assert float(omega) == 0.1 + 0.2


@pytest.mark.parametrize("centre", [0, 1])
def test_lines_that_were_joined_have_the_double_of_their_centre(centre):
    h, rho, plus = functions("1/2,1/2", f"{centre} I1z + 2e-15 I1z I2z + 3 I2z", "I1x", "I1+")
    [(omega, _)] = oracle.spectrum(h, rho, plus, digits=1)
    assert float(omega) == float(pickle.loads(pickle.dumps(omega))) == centre
    assert complex(1j * omega + omega) == centre * (1 + 1j) and centre == pytest.approx(omega)


def test_lines_shrink_pickle_and_follow_pulses():
    h, x, z, plus = functions("1/2,1/2", "I1z + I1.I2", "I1x + I2x", "I1z + I2z", "I1+ + I2+")
    lines = oracle.spectrum(h, oracle.evolve(x, z, "pi/2"), plus, digits=10)
    true = (1 - sympy.sqrt(2)) / 2 - Fraction(1, 2)
    assert len(lines) == 4 and lines[0][0].digits(200) == oracle.Scalar(true).digits(200)
    assert complex(sum(size for _, size in pickle.loads(pickle.dumps(lines)))) == pytest.approx(-2j)
    assert oracle.spectrum(h, z, plus) == []
    [(still, size)] = oracle.spectrum(h, z, z)
    assert (float(still), float(size)) == (0, 2)


def test_a_symbol_is_refused():
    with pytest.raises(oracle.InputError, match="symbol omega"):
        oracle.spectrum(*functions("1/2", "omega Iz", "Ix", "I+"))


def test_the_command_gives_and_draws_certified_lines(spin_oracle, tmp_path):
    h = "100 I1z + 112 I2z + 131 I3z + 7 I1.I2 + 15 I1.I3 - 2 I2.I3"
    options = "--hamiltonian", h, "--observe", "I1+ + I2+ + I3+", "--spectrum"
    done = spin_oracle("evolve", "--state", "I1x + I2x + I3x", *options, "--digits", 8)
    [first, *_] = lines = nmr_lines(*SYSTEMS["ABC"])
    assert done.returncode == 0 and done.stdout.count("line at") == len(lines) == 15
    assert done.stdout.startswith(f"line at [{float(first[0]) / math.tau:.8g}")
    done = spin_oracle("plot", "I1x + I2x + I3x", *options, "--output", "lines.svg")
    assert done.returncode == 0 and (tmp_path / "lines.svg").exists()
    [sticks] = oracle.plot(lines).figure().axes[0].collections
    assert sticks.get_segments()[0][1] == pytest.approx(
        [float(first[0]) / math.tau, float(first[1])]
    )
