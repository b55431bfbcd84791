"""Faults in exact numbers."""

from tests.faults.catalogue import Fault

# fmt: off
FAULTS = (
    Fault("i times i is 1", "exact.units",
          "shared = -shared", "pass", "scalar_arithmetic"),
    Fault("a square factor is lost from a root", "exact.squarefree",
          "root *= at_least_twice", "pass", "canonical_roots"),
    Fault("subnormals are rounded twice", "exact.rounding",
          "int(value.numerator) / int(value.denominator)",
          "float(mpq(int(value * 2**1070), 2**1070))", "nearest_double"),
    Fault("a like term replaces the sum", "exact.combinations",
          "sums[key] += value", "sums[key] = value", "kronecker_layout"),
    Fault("conjugation does nothing", "exact.scalar",
          "c if u[0] > 0 else -c for", "c for", "scalar_arithmetic"),
    Fault("a product of roots loses its whole factor", "exact.scalar",
          "left * right if whole == 1 else left * right * whole", "left * right",
          "scalar_arithmetic"),
)
# fmt: on
