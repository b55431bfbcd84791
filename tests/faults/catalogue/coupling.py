"""Faults in the coefficients, rotations and harmonics."""

from tests.faults.catalogue import Fault

# fmt: off
FAULTS = (
    Fault("the phase of the first Clebsch-Gordan term is dropped", "coupling.clebsch_gordan",
          "-total if low % 2 else total", "total", "cg_recurrence"),
    Fault("the Clebsch-Gordan normalisation is off by one", "coupling.clebsch_gordan",
          "comb(n + two_j + 1, n)", "comb(n + two_j, n)", "cg_orthogonality"),
    Fault("the 3j phase has +m3", "coupling.three_j",
          "(two_j1 - two_j2 - two_m3) % 4", "(two_j1 - two_j2 + two_m3) % 4", "three_j_symmetries"),
    Fault("the 3j symbol lacks its sqrt(2j + 1)", "coupling.three_j",
          "else 1, two_j3 + 1)", "else 1)", "sympy_agrees"),
    Fault("Racah's sum stops one term short", "coupling.racah",
          "range(self.last, self.first, -1)", "range(self.last - 1, self.first, -1)",
          "six_j_orthogonality"),
    Fault("the 6j phase is dropped", "coupling.racah",
          "-size if k % 2 else size", "size", "six_j_from_three_j"),
    Fault("the triangle coefficient has (a + b + c)!", "coupling.racah",
          "(perimeter + 1) * comb", "comb", "biedenharn_elliott"),
    Fault("the 9j sum lacks its phase", "coupling.nine_j",
          "-(x + 1) if x % 2 else x + 1", "x + 1", "nine_j_from_six_j"),
    Fault("the Gaunt coefficient has 2 pi", "coupling.gaunt",
          "dimensions, 4)", "dimensions, 2)", "gaunt_integral"),
    Fault("Racah's W lacks its phase", "coupling.six_j",
          "-symbol if (two_a + two_b + two_c + two_d) % 4 else symbol", "symbol",
          "six_j_symmetries"),
    Fault("d swaps the sine and cosine of the half angle", "coupling.polar",
          "half[self.a % 2]", "half[self.b % 2]", "d_group_law"),
    Fault("d loses a sign past pi/2", "coupling.polar",
          "value *= (-1) ** n", "pass", "mpmath_agrees"),
    Fault("harmonics are conjugated", "coupling.harmonics",
          "[(two_m, real_argument", "[(-two_m, real_argument", "harmonics_from_d"),
    Fault("Z lacks its 2L + 1", "coupling.structure",
          "4 * (two_L + 1))", "4)", "pointwise_product"),
)
# fmt: on
