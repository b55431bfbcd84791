"""Faults in operators and their matrices."""

from tests.faults.catalogue import Fault

# fmt: off
FAULTS = (
    Fault("Iy has the other sign", "operators.one_spin",
          "(-I / 2)", "(I / 2)", "spin_algebra"),
    Fault("tensor operators lack (-1)^j", "operators.racah",
          "(-1) ** j * math.prod", "math.prod", "tensor_entries"),
    Fault("Racah's commutator is an anticommutator", "operators.racah",
          "above - here", "above + here", "racah_commutators"),
    Fault("a rotation matrix is transposed", "operators.rotations",
          "y - I * x, -y - I * x", "-y - I * x, y - I * x", "covariance"),
    Fault("the adjoint does not transpose", "operators.operator",
          "(site, column, row) for", "(site, row, column) for", "reality"),
    Fault("the trace of the identity is 1", "operators.operator",
          "ZERO) * self._system.dimension", "ZERO)", "normalisation"),
    Fault("the factors of a product are swapped", "operators.products",
          "ours[site], theirs[site])", "theirs[site], ours[site])", "operator_product"),
    Fault("matrices evolve backwards", "operators.propagators",
          "/ 2) * -I", "/ 2) * I", "matrix_evolution"),
)
# fmt: on
