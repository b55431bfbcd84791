"""The matrix witness itself, against SymPy's matrices and the definition of tensor operators."""

from collections.abc import Iterator
from fractions import Fraction

import sympy
from hypothesis import strategies as st

from oracle.coupling.clebsch_gordan import clebsch_gordan
from oracle.exact.half_integers import halved
from oracle.exact.scalar import I, sqrt
from oracle.laws import domains
from oracle.laws.law import Equation, law
from oracle.laws.operands import Spin
from oracle.laws.witnesses import matrix_product
from oracle.operators import products
from oracle.operators.internal import sizes_of, sum_terms, with_terms
from oracle.operators.operator import Operator
from oracle.operators.system import SpinSystem
from oracle.phase_space.plain import wigner

GROUP = "Operators"

_TENSOR_INDICES = st.integers(1, 7).flatmap(
    lambda two_spin: st.integers(0, two_spin).flatmap(
        lambda j: st.tuples(st.just(halved(two_spin)), st.just(j), st.integers(-j, j))
    )
)


@law(
    "Spin operators obey their algebra", r"[I_x, I_y] = i I_z, \quad I^2 = J(J+1)", multilinear=True
)
def spin_algebra(system: SpinSystem, spin: Spin) -> Iterator[Equation]:
    x, y, z = (system.spin_operator(spin, axis) for axis in "xyz")
    size = system.spins[spin - 1]
    yield Equation(x.commutator(y), I * z)
    yield Equation(y.commutator(z), I * x)
    yield Equation(x * x + y * y + z * z, size * (size + 1))


@law(
    "Tensor operators obey Racah's commutators",
    r"[I_z, T_{jm}] = m T_{jm}, \quad [I_+, T_{jm}] = \sqrt{(j-m)(j+m+1)} \, T_{j,m+1}",
    given=_TENSOR_INDICES,
    domain=domains.up_to(5, domains.tensors, "J"),
)
def racah_commutators(spin: int | Fraction, j: int, m: int) -> Iterator[Equation]:
    system = SpinSystem(spin)
    tensor, raised = (system.tensor_operator(1, j, order) for order in (m, min(m + 1, j)))
    yield Equation(system.spin_operator(1, "z").commutator(tensor), m * tensor)
    yield Equation(
        system.spin_operator(1, "+").commutator(tensor), sqrt((j - m) * (j + m + 1)) * raised
    )


@law(
    "Tensor operators have Clebsch-Gordan entries",
    r"\langle a | T_{jm} | b \rangle = (-1)^{J-b} \langle J a \, J {-b} | j m \rangle",
    given=_TENSOR_INDICES,
    domain=domains.up_to(5, domains.tensors, "J"),
)
def tensor_entries(spin: int | Fraction, j: int, m: int) -> Equation:
    system = SpinSystem(spin)
    top, states = system.spins[0], range(system.dimension)
    rows = [
        [(-1) ** c * clebsch_gordan(top, top - r, top, c - top, j, m) for c in states]
        for r in states
    ]
    return Equation(system.tensor_operator(1, j, m), system.from_matrix(rows))


@law(
    "Operators multiply as their matrices do",
    r"(AB)_{ik} = \sum_j A_{ij} B_{jk}",
    dense_up_to=8,
)
def operator_product(a: Operator, b: Operator) -> Iterator[Equation]:
    by_factors = with_terms(
        a, products.multiply_by_factors(sizes_of(a.system), sum_terms(a), sum_terms(b))
    )
    yield Equation(by_factors, matrix_product(a, b))
    # `*` takes one of those two ways, so its witness must be neither.
    yield Equation(wigner(a * b), wigner(a).star(wigner(b), "algebraic"))


@law(
    "Matrices are laid out as SymPy's Kronecker products",
    r"(A \otimes I_+)^\dagger + A \otimes 1",
    applies=lambda system: system.dimension <= 6,
)
def kronecker_layout(a: Operator) -> Iterator[Equation]:
    half, matrix = SpinSystem("1/2"), a.matrix()
    ours = a.tensor(half.spin_operator(1, "+")).adjoint() + a.tensor(half.identity())
    raising = sympy.Matrix([[0, 1], [0, 0]])
    theirs = sympy.kronecker_product(matrix, raising).H + sympy.kronecker_product(
        matrix, sympy.eye(2)
    )
    yield Equation(ours.matrix(), theirs.expand())
    yield Equation(a.trace().to_sympy(), matrix.trace().expand())
