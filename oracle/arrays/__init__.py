"""Correctly rounded NumPy arrays of coefficients, for use as expected values in tests.

Every real and every imaginary part is the double nearest to the true value, and a zero is +0.0.
Arguments broadcast as those of a NumPy function do, and may hold whatever the exact function of the
same name takes. A float counts as its exact binary value, so `numpy.pi` is not "pi".
"""

from oracle.arrays.coefficients import (
    clebsch_gordan,
    clebsch_gordan_every_j,
    clebsch_gordan_every_m1,
    gaunt,
    racah_w,
    real_gaunt,
    wigner_3j,
    wigner_3j_every_j3,
    wigner_3j_every_m1,
    wigner_6j,
    wigner_6j_every_j3,
    wigner_9j,
)
from oracle.arrays.grids import husimi_function_grid, wigner_function_grid
from oracle.arrays.rotations import (
    associated_legendre,
    real_spherical_harmonic,
    spherical_harmonic,
    wigner_D,
    wigner_d,
)
from oracle.arrays.tables import (
    associated_legendre_table,
    coherent_state,
    real_spherical_harmonic_table,
    spherical_harmonic_table,
    wigner_D_matrix,
    wigner_d_matrix,
)

__all__ = [
    "associated_legendre",
    "associated_legendre_table",
    "clebsch_gordan",
    "clebsch_gordan_every_j",
    "clebsch_gordan_every_m1",
    "coherent_state",
    "gaunt",
    "husimi_function_grid",
    "racah_w",
    "real_gaunt",
    "real_spherical_harmonic",
    "real_spherical_harmonic_table",
    "spherical_harmonic",
    "spherical_harmonic_table",
    "wigner_3j",
    "wigner_3j_every_j3",
    "wigner_3j_every_m1",
    "wigner_6j",
    "wigner_6j_every_j3",
    "wigner_9j",
    "wigner_D",
    "wigner_D_matrix",
    "wigner_d",
    "wigner_d_matrix",
    "wigner_function_grid",
]
