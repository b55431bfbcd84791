"""Faults in D, real harmonics, Legendre functions, coherent states, fast balls and arrays."""

from tests.faults.catalogue import Fault

# fmt: off
FAULTS = (
    Fault("D has the phase of alpha conjugated", "coupling.rotation",
          "(-two_m1, real_argument", "(two_m1, real_argument", "big_d_from_matrices"),
    Fault("a coherent state has a real top component", "coupling.coherent_states",
          "(-two_m, azimuth)", "(two_J - two_m, azimuth)", "coherent_state_from_matrices"),
    Fault("real harmonics keep the Condon-Shortley phase", "coupling.harmonics",
          "two_l, 0, abs(two_m),", "two_l, abs(two_m), 0,", "real_harmonics_from_polynomials"),
    Fault("the real Gaunt coefficient of sin sin cos has the wrong sign", "coupling.gaunt",
          "sines and two_m3 > 0", "False", "real_gaunt_integral"),
    Fault("Legendre functions lack the Condon-Shortley phase", "coupling.legendre",
          "(-1) ** m * fac", "fac", "legendre_rodrigues"),
    Fault("a column of d loses the sign of its upper part", "coupling.ball_families",
          "-two_m2, -s, c", "-two_m2, s, c", "fast_balls"),
    Fault("the recurrence over j has a^2 and b^2 swapped", "coupling.ball_families",
          "a * a - b * b", "b * b - a * a", "fast_balls"),
    Fault("the fixed-point sum claims 40 bits too many", "coupling.jacobi_series",
          "(1, error - bits)", "(1, error - bits - 40)", "fast_balls"),
    Fault("the mirrored half of a D matrix is not conjugated", "arrays.filling",
          "table.conj() * signs", "table * signs", "rounded_rotations"),
    Fault("arrays round a ball of 53 bits, without asking if that is certain", "arrays.rounding",
          "high if float(ball.lower()) == high else nan", "high\nPRODUCT_BITS = 53",
          "rounded_rotations rounded_harmonics"),
    Fault("harmonics of negative order lack (-1)^m", "arrays.filling",
          "(-1) ** m * table", "table", "rounded_harmonics"),
    Fault("a grid runs the wrong way in phi", "arrays.grids",
          "wave(arb(phi) * m)", "wave(arb(phi) * -m)", "rounded_grids"),
)
# fmt: on
