"""Faults in the calculus on spheres."""

from tests.faults.catalogue import Fault

# fmt: off
FAULTS = (
    Fault("the Condon-Shortley phase reaches negative m", "sphere.harmonics",
          "(-1) ** max(m, 0)", "(-1) ** abs(m)", "gaunt_integral"),
    Fault("the azimuth runs to 4 pi", "sphere.polynomials",
          "(2 * PI)", "(4 * PI)", "traciality"),
    Fault("Lz has the other sign", "sphere.polynomials",
          "((u, U), (v, V))", "((v, V), (u, U))", "covariance_generators"),
    Fault("the Poisson bracket has the other sign", "sphere.brackets",
          "(I / RADIUS)", "(-I / RADIUS)", "poisson_bracket"),
    Fault("the projector leaves some of rank 2", "sphere.brackets",
          "(ONE / 24)", "(ONE / 48)", "one_spin_parts"),
)
# fmt: on
