import hashlib
import random
from itertools import product

import numpy
import pytest

from oracle import InputError, SpinSystem
from oracle.laws.structured import KINDS, structured_matrix

SPINS = [(1,), (2,), (7,), (1, 1), (1, 2), (1, 1, 1), (3, 0, 2), (1,) * 6, (63,)]


def made(kind, two_spins, seed=0):
    return structured_matrix(kind, two_spins, random.Random(seed))


def levels(matrix):
    return 1 + (numpy.diff(numpy.linalg.eigvalsh(matrix)) > 1e-14).sum()


@pytest.mark.parametrize("kind", KINDS)
def test_each_is_exactly_hermitian_and_of_order_one(kind):
    for two_spins, seed in product(SPINS, range(4)):
        matrix = made(kind, two_spins, seed)
        assert matrix.shape == (numpy.prod(numpy.add(two_spins, 1)),) * 2
        assert (matrix == matrix.conj().T).all()
        assert kind == "pure" or 0.5 < abs(matrix.view(float)).max() <= 1


def test_the_bits_are_fixed():
    bits = b"".join(made(*each).astype("<c16").tobytes() for each in product(KINDS, SPINS))
    assert hashlib.sha256(bits).hexdigest()[:16] == "95098e7c58fb8be8"


def test_a_pure_state_is_exactly_a_projector():
    for two_spins in SPINS:
        rho = made("pure", two_spins)
        assert (rho @ rho == rho).all() and rho.trace() == 1


@pytest.mark.parametrize(
    ("kind", "most"), [("degenerate", 3), ("collective", 4), ("heisenberg ring", 2)]
)
def test_degeneracy_that_is_not_diagonal(kind, most):
    matrix = made(kind, (1, 1, 1))
    assert 1 < levels(matrix) <= most and numpy.triu(matrix, 1).any()


def test_nearly_degenerate_levels_are_split_but_close():
    gaps = numpy.diff(numpy.linalg.eigvalsh(made("nearly degenerate", (1, 1, 1))))
    assert ((gaps > 1e-15) & (gaps < 1e-4)).sum() >= 5


@pytest.mark.parametrize(
    ("kind", "expression"),
    [
        ("heisenberg ring", "I1x*I2x + I1y*I2y + I1z*I2z"),
        ("collective", "I1x + I2x"),
        ("twisting", "(I1x + I2x)^2"),
    ],
)
def test_hamiltonians_are_those_of_the_engine(kind, expression):
    ours, theirs = made(kind, (2, 3)), SpinSystem(1, "3/2").operator(expression).to_numpy()
    factor = numpy.vdot(ours, theirs) / numpy.vdot(ours, ours)
    assert abs(ours * factor - theirs).max() < 1e-14


def test_an_unknown_kind_is_named():
    with pytest.raises(InputError, match="not 'banded'"):
        made("banded", (1,))
