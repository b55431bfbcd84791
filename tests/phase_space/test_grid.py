import pytest

import oracle
from tests.operands import gaussian_rows

THETA, PHI = [0.0, 0.3, 2.0, 3.141592653589793], [0.0, 1.1, -4.0]


@pytest.mark.parametrize("size", [1, 2, 7, 21])
def test_the_grid_is_within_its_stated_error_of_the_exact_function(size):
    rows = gaussian_rows(size, seed=size)
    exact = oracle.wigner(oracle.SpinSystem(f"{size - 1}/2").from_matrix(rows))
    grid = oracle.wigner_grid(rows, THETA, PHI)
    assert grid.error < 1e-9
    for row, theta in enumerate(THETA):
        for column, phi in enumerate(PHI):
            assert abs(complex(exact(theta, phi) - grid.values[row, column])) <= grid.error


@pytest.mark.parametrize("matrix", [[[1, 2]], [[float("nan")]], "text"])
def test_a_bad_matrix_is_refused(matrix):
    with pytest.raises(oracle.OracleError, match="matrix"):
        oracle.wigner_grid(matrix, THETA, PHI)
