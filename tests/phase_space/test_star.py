from fractions import Fraction
from itertools import product

import numpy
import pytest

import oracle
from oracle import InputError, SpinSystem, moyal_rhs, wigner
from oracle.exact.scalar import PI, I, sqrt, symbol
from oracle.phase_space.routes import algebraic, dense
from tests.operands import dense_operator

HALF, PAIR, TRIPLE = (SpinSystem(*["1/2"] * count) for count in (1, 2, 3))
MIXED, CHAIN = SpinSystem("1/2", 1), SpinSystem(*["1/2"] * 12)


@pytest.mark.parametrize(
    ("system", "method"),
    [(PAIR, "differential")]
    + [
        (s, m) for s in (MIXED, SpinSystem("3/2"), SpinSystem(0)) for m in ("algebraic", "integral")
    ],
)
def test_dense_products(system, method):
    a, b = dense_operator(system, 1), dense_operator(system, 2)
    assert wigner(a).star(wigner(b), method) == wigner(a * b)


@pytest.mark.parametrize("method", ["algebraic", "differential", "integral"])
@pytest.mark.parametrize(
    ("left", "right"),
    [("nu I2x I5y I9z + I7+ + 2", "I1z I5x I6x I9y I11z - i I7z + I3y"), ("2", "i")],
)
def test_sparse_products(method, left, right):
    a, b = CHAIN.operator(left), CHAIN.operator(right)
    assert wigner(a).star(wigner(b), method) == wigner(a * b)


@pytest.mark.parametrize("spins", [["1/2"] * 4, [1, "1/2", "1/2"], ["1/2", 1], [2]])
def test_arrays_give_what_the_sum_over_pairs_gives(spins):
    system = SpinSystem(*spins)
    a = wigner(dense_operator(system, 3) * Fraction(3**50, 7) + symbol("nu"))
    b = wigner(
        system.operator("(10^30 + sqrt(3)) I1x I1z + I1y/11 - 5")
        * system.spin_operator(len(spins), "+")
    )
    for left, right in ((a, b), (b, a)):
        assert dense.star(*left._operands(right)) == algebraic.plain_star(*left._operands(right))


@pytest.mark.parametrize("size", [2, 3])
def test_residues_restore_products_as_large_as_the_bound_allows(size):
    constants = dense._spin(size).constants
    assert dense._spin(size).growth == max(abs(constants[:, :, c]).sum() for c in range(size**2))
    ones = numpy.ones(size**2, object)
    signs = numpy.array([1 if total > 0 else -1 for total in constants[:, :, 0].sum(0)], object)
    for scale in (sign * (int(1.3**power) | 1) for power in range(200) for sign in (1, -1)):
        true = (constants * signs[:, None]).sum((0, 1)) * scale
        assert list(dense._whole_product([size], ones * scale, signs)) == list(true)


def test_arrays_are_used_where_they_pay_and_cannot_overflow():
    def pays(*sizes):
        bases = (
            [((k, j, m),) if j else () for j in range(size) for m in range(-j, j + 1)]
            for k, size in enumerate(sizes)
        )
        terms = dict.fromkeys((sum(factors, ()) for factors in product(*bases)), I)
        return dense.pays(sizes, terms, terms)

    assert dense._LONGEST_SUM * (dense._PRIME_BOUND - 1) ** 2 < 2**63
    assert pays(2, 2, 2, 2) and pays(9) and not pays(2) and not pays(10)
    with oracle.limits(terms=10**9):
        assert pays(*[2] * 7) and not pays(*[2] * 8)
    with oracle.limits(terms=255):
        assert not pays(2, 2, 2, 2)
    two = wigner(2 * HALF.identity())
    assert dense.star(*two._operands(two)) == (2 * two)._terms


def test_the_prestar_product_keeps_rank_two():
    y10, y11 = (wigner(HALF.tensor_operator(1, 1, m)) for m in (0, 1))
    assert repr(y10.prestar(y11)) == "sqrt(2)/2*Y1(1,1) + sqrt(30)/10*Y1(2,1)"
    assert y10.prestar(y11) == sqrt(2 * PI) * y10 * y11 - I / 2 * y10.poisson(y11)


@pytest.mark.parametrize(
    ("system", "hamiltonian", "methods"),
    [
        (HALF, "omega I1z + I1x + 1", ["linear", "natural", "differential"]),
        (PAIR, "I1.I2 + I2y", ["two-spin", "natural", "differential"]),
        (TRIPLE, "I1x I2y I3z + I1z I3x", ["three-spin", "differential"]),
        (TRIPLE, "I1z I3x + I2+", ["natural"]),
        (MIXED, "I1x + 3 I2y - I2z", ["linear"]),
        (MIXED, "I1x I2z^2 + I1.I2", []),
    ],
)
def test_the_moyal_equation_is_the_commutator(system, hamiltonian, methods):
    h, rho = system.operator(hamiltonian), dense_operator(system, 4)
    expected = wigner(-1j * h.commutator(rho))
    assert moyal_rhs(wigner(h), wigner(rho)) == expected != 0
    for method in methods:
        assert moyal_rhs(wigner(h), wigner(rho), method=method) == expected


@pytest.mark.parametrize("method", ["algebraic", "differential"])
def test_orders_count_brackets_over_subsets_of_spins(method):
    h, rho = (
        wigner(CHAIN.operator("I1x I2x I3x + I4z")),
        wigner(CHAIN.operator("I1y I2y I3y + I4x")),
    )
    first, third = wigner(CHAIN.operator("I4y")), wigner(CHAIN.operator("-I1z I2z I3z / 4"))
    by_order = [moyal_rhs(h, rho, order, method=method) for order in range(5)]
    assert by_order == [0, first, first, first + third, first + third]


@pytest.mark.parametrize(
    ("system", "hamiltonian", "options", "cause"),
    [
        (MIXED, "I1z", {"method": "differential"}, "spins 1/2 only, but spin 2 has J = 1$"),
        (MIXED, "I1z", {"method": "two-spin"}, "spins 1/2 only"),
        (MIXED, "I1z", {"max_order": 1}, "spins 1/2 only"),
        (MIXED, "I2z^2", {"method": "linear"}, "sum of Ix"),
        (PAIR, "I1z I2z", {"method": "linear"}, "sum of Ix"),
        (PAIR, "I1z", {"method": "three-spin"}, "for 3 spins, not 2"),
        (TRIPLE, "I1z", {"method": "two-spin"}, "for 2 spins, not 3"),
        (TRIPLE, "I1z I2z I3z", {"method": "natural"}, "at most 2 spins"),
        (HALF, "I1z", {"method": "natural", "max_order": 1}, "no max_order"),
        (HALF, "I1z", {"method": "guess"}, "one of algebraic"),
        (HALF, "I1z", {"max_order": -1}, "max_order"),
        (HALF, "I1z", {"max_order": True}, "max_order"),
        (HALF, "I1z", {"max_order": 1.5}, "max_order"),
    ],
)
def test_a_form_refuses_what_it_does_not_cover(system, hamiltonian, options, cause):
    with pytest.raises(InputError, match=cause):
        moyal_rhs(wigner(system.operator(hamiltonian)), wigner(system.operator("I1x")), **options)


def test_operators_are_not_taken_for_functions():
    with pytest.raises(TypeError, match="W_H must be a WignerFunction"):
        moyal_rhs(HALF.identity(), wigner(HALF.identity()))
    with pytest.raises(TypeError, match="W_rho must be a WignerFunction"):
        moyal_rhs(wigner(HALF.identity()), HALF.identity())


@pytest.mark.parametrize("method", ["algebraic", "differential", "integral"])
def test_too_many_pairs_of_terms_are_refused(method):
    f = wigner(dense_operator(HALF, 1))
    with oracle.limits(terms=15), pytest.raises(oracle.LimitError, match="pairs of terms"):
        f.star(f, method)


def test_a_product_that_branches_on_every_spin_is_refused_before_it_is_built():
    system = SpinSystem(*[1] * 12)
    f, g = (wigner(system.product_operator(*[(1, m)] * 12)) for m in (1, -1))
    with oracle.limits(terms=3**8 - 1), pytest.raises(oracle.LimitError, match=f"is {3**8},"):
        f.star(g, "algebraic")


def test_the_trikernel_of_a_large_spin_is_refused():
    f = wigner(SpinSystem(9).identity())
    with pytest.raises(oracle.LimitError, match="trikernel_spin"):
        f.star(f, "integral")
    one = wigner(SpinSystem(1).identity())
    with oracle.limits(trikernel_spin=1):
        assert one.star(one, "integral") == one
