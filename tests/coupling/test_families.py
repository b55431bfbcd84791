"""Every small family has the members, order and values of single calls."""

import itertools
from fractions import Fraction

import oracle
from oracle.coupling.selection import is_coupling, is_triad
from oracle.exact.half_integers import halved

SPINS = range(5)
PROJECTIONS = range(-5, 6)


def members(family, *twice):
    return list(family(*map(halved, twice)).items())


def single(function, key, *twice):
    return halved(key), function(*map(halved, twice))


def test_every_j():
    for j1, j2, m1, m2 in itertools.product(SPINS, SPINS, PROJECTIONS, PROJECTIONS):
        m = m1 + m2
        allowed = [j for j in range(9) if is_coupling(j1, m1, j2, m2, j, m)]
        assert members(oracle.clebsch_gordan_every_j, j1, m1, j2, m2) == [
            single(oracle.clebsch_gordan, j, j1, m1, j2, m2, j, m) for j in allowed
        ]
        assert members(oracle.wigner_3j_every_j3, j1, j2, m1, m2) == [
            single(oracle.wigner_3j, j, j1, j2, j, m1, m2, -m) for j in allowed
        ]


def test_every_m1():
    for j1, j2, j, m in itertools.product(SPINS, SPINS, range(7), PROJECTIONS):
        allowed = [m1 for m1 in PROJECTIONS if is_coupling(j1, m1, j2, m - m1, j, m)]
        assert members(oracle.clebsch_gordan_every_m1, j1, j2, j, m) == [
            single(oracle.clebsch_gordan, m1, j1, m1, j2, m - m1, j, m) for m1 in allowed
        ]
        assert members(oracle.wigner_3j_every_m1, j1, j2, j, -m) == [
            single(oracle.wigner_3j, m1, j1, j2, j, m1, m - m1, -m) for m1 in allowed
        ]


def test_6j():
    for a, b, d, e, f in itertools.product(SPINS, repeat=5):
        assert members(oracle.wigner_6j_every_j3, a, b, d, e, f) == [
            single(oracle.wigner_6j, c, a, b, c, d, e, f)
            for c in range(9)
            if is_triad(a, b, c) and is_triad(a, e, f) and is_triad(d, b, f) and is_triad(d, e, c)
        ]


def test_members_are_found_by_any_type_of_number():
    family = oracle.clebsch_gordan_every_j(1, 0, "1/2", "1/2")
    assert family[1.5] is family[Fraction(3, 2)]
