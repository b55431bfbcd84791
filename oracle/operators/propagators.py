"""The witness for time evolution: U rho U^dagger with whole matrices in Arb."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from flint import acb, acb_mat, arb

from oracle.errors import InputError, InputTypeError
from oracle.exact.ball import Ball
from oracle.exact.enclosures import endpoints, kept_by_precision, refine
from oracle.exact.reals import real_argument
from oracle.exact.rounding import bits_for
from oracle.exact.scalar import ONE, I, ball_of
from oracle.operators.matrices import Matrix
from oracle.operators.operator import Operator
from oracle.operators.products import require_matrix_size
from oracle.operators.system import SpinSystem

NOT_HERMITIAN = (
    "the Hamiltonian is not Hermitian, so it generates no unitary evolution; "
    "if only rounding is the cause, take (H + H.adjoint())/2"
)


class CertifiedOperator:
    """An operator whose entries are balls that shrink when asked."""

    def __init__(self, system: SpinSystem, enclose: Callable[[], acb_mat], digits: int) -> None:
        require_matrix_size(system._sizes)
        self.system = system
        self._enclose = kept_by_precision(enclose)
        self._digits = digits

    def _entry(self, row: int, column: int) -> acb:
        return self._enclose()[row, column]

    def entries(self) -> list[list[Ball]]:
        """The rows of its matrix."""
        states = range(self.system.dimension)
        return [
            [Ball(partial(self._entry, row, column), digits=self._digits) for column in states]
            for row in states
        ]

    def matrix(self) -> Any:
        """A `sympy.Matrix` of Floats, each entry within 10^-digits of its size.

        An entry below 10^-(digits + 330), which is under every double, may come as 0.
        """
        import sympy

        def part(ball: arb) -> Any:
            low, high = endpoints(ball)
            middle = (low + high) / 2
            exact = sympy.Rational(int(middle.numerator), int(middle.denominator))
            return 0 if ball.contains(0) else sympy.Float(exact, self._digits + 1)

        rows = ([entry.enclosure(self._digits + 2) for entry in row] for row in self.entries())
        return sympy.Matrix([[part(z.real) + sympy.I * part(z.imag) for z in row] for row in rows])

    def to_numpy(self) -> Any:
        """The matrix as a complex array, each entry correctly rounded."""
        import numpy

        return numpy.array([list(map(complex, row)) for row in self.entries()])


def _enclosed(matrix: Matrix) -> acb_mat:
    balls = acb_mat(matrix.size, matrix.size)
    for place, value in matrix.entries.items():
        balls[place] = ball_of(value)
    return balls


def evolve_matrix(H: Operator, rho: Operator, t: object, digits: int = 50) -> CertifiedOperator:
    """exp(-iHt) rho exp(iHt) at a number t, by the matrix route that witnesses `evolve`."""
    if not isinstance(H, Operator):
        raise InputTypeError(f"H must be an Operator, not {type(H).__name__}")
    H._require_alike(rho)
    time = real_argument(t, "t")
    if H.adjoint() != H:
        raise InputError(NOT_HERMITIAN)
    if time.is_symbolic or H.symbols or rho.symbols:
        raise InputError("the matrix route needs numbers: give every symbol a value")
    generator, state = H._matrix() * -I, rho._matrix()

    def enclose() -> acb_mat:
        unitary = (_enclosed(generator) * time.ball()).exp()
        return unitary * _enclosed(state) * unitary.conjugate().transpose()

    def is_narrow() -> bool | None:
        size = max((ball_of(value).abs_lower() for value in state.entries.values()), default=arb(0))
        radii = (z.rad() if z.is_finite() else arb("inf") for z in result._enclose().entries())
        return bool(max(radii) <= size * arb(10) ** -digits) or None

    result = CertifiedOperator(H.system, enclose, digits)
    refine(is_narrow, bits_for(digits), "the evolution")
    return result


def taylor_by_matrices(H: Operator, rho: Operator) -> Iterator[Operator]:
    """The coefficients of 1, t, t^2... in rho(t), exactly."""
    generator, term, order = H._matrix() * -I, rho._matrix(), 0
    while True:
        yield H.system._from_matrix(term)
        order += 1
        term = (generator @ term - term @ generator) * (ONE / order)
