"""Each fast way to a coefficient gives what the plain formula gives, far past 64 bits."""

from hypothesis import given

import oracle
from oracle.coupling.plain import clebsch_gordan_plain, wigner_6j_plain
from oracle.laws.coefficients_strategies import clebsch_gordan_arguments, wigner_6j_arguments
from properties.profiles import profile


def doubled(arguments):
    return [int(2 * value) for value in arguments]


@profile(times=4)
@given(clebsch_gordan_arguments(400))
def test_clebsch_gordan(arguments):
    j1, m1, j2, m2, j, m = arguments
    plain = clebsch_gordan_plain(*doubled(arguments))
    assert oracle.clebsch_gordan(*arguments) == plain
    assert oracle.clebsch_gordan_every_j(j1, m1, j2, m2)[j] == plain
    assert oracle.clebsch_gordan_every_m1(j1, j2, j, m)[m1] == plain


@profile(times=4)
@given(wigner_6j_arguments(400))
def test_6j(arguments):
    plain = wigner_6j_plain(*doubled(arguments))
    assert float(oracle.wigner_6j(*arguments)) == float(plain)
    assert oracle.wigner_6j(*arguments) == plain
    assert oracle.wigner_6j_every_j3(*arguments[:2], *arguments[3:])[arguments[2]] == plain
