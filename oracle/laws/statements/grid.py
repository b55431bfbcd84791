"""The Wigner function on a grid of doubles, against the exact function."""

from collections.abc import Iterator
from itertools import product

import numpy

from oracle.laws.law import LARGEST_DENSE_ON_REQUEST, AtMost, law
from oracle.laws.operands import Angle
from oracle.operators.operator import Operator
from oracle.phase_space.grid import wigner_grid
from oracle.phase_space.plain import wigner

GROUP = "Stratonovich postulates"


@law(
    "A grid of doubles lies within its stated bound, and the bound is small",
    r"|W_{\mathrm{grid}} - W_A| \le \epsilon \le 10^{-10} \|A\|",
    applies=lambda system: len(system) == 1 and system.dimension <= 41,
    dense_up_to=LARGEST_DENSE_ON_REQUEST,
)
def grid_bound(a: Operator, first: Angle, second: Angle) -> Iterator[AtMost]:
    doubles, angles = a.to_numpy(), (first, second)
    grid, exact = wigner_grid(doubles, angles, angles), wigner(a.system.from_matrix(doubles))
    for (row, theta), (column, phi) in product(enumerate(angles), repeat=2):
        if row <= column:
            gap = exact(theta, phi) - complex(grid.values[row, column])
            yield AtMost(abs(complex(gap)), grid.error)
    yield AtMost(grid.error, 1e-10 * float(numpy.linalg.norm(doubles)) + 1e-300)
