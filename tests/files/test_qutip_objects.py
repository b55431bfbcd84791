"""Which of QuTiP's objects are operators or kets of spins."""

import numpy
import pytest
import qutip

import oracle

Z = qutip.sigmaz()


@pytest.mark.parametrize(
    "qobj",
    [qutip.spre(Z), qutip.operator_to_vector(Z), qutip.operator_to_vector(Z).dag()],
    ids=lambda qobj: qobj.type,
)
def test_an_object_of_liouville_space_is_refused_by_name(qobj):
    for use in (
        oracle.SpinSystem("3/2").from_matrix,
        oracle.SpinSystem("1/2", "1/2").from_matrix,
        lambda matrix: oracle.wigner_grid(matrix, [0.0], [0.0]),
        oracle.plot,
    ):
        with pytest.raises(oracle.InputError, match=f"{qobj.type}.*Liouville"):
            use(qobj)


@pytest.mark.parametrize("dims", [[[2, 3], [3, 2]], [[6], [3, 2]]])
def test_the_columns_too_must_be_those_of_the_spins(dims):
    with pytest.raises(oracle.InputError, match="dims"):
        oracle.SpinSystem("1/2", 1).from_matrix(qutip.Qobj(numpy.eye(6), dims=dims))
