"""The witness for time evolution: U rho U^dagger, with Arb's exponential of the whole matrix."""

from collections.abc import Iterator
from dataclasses import replace

from flint import arb

from oracle.errors import InputError, InputTypeError
from oracle.exact.argument_types import RealNumber
from oracle.exact.eigenbasis import adjoint
from oracle.exact.enclosures import magnitude_bits
from oracle.exact.kept import Kept, norm_bound
from oracle.exact.reals import RealArgument, real_argument
from oracle.exact.rounding import require_digits
from oracle.exact.scalar import ONE, I
from oracle.operators.ball_matrices import Entries, filled, nonzero_entries
from oracle.operators.certified import CertifiedOperator, certified
from oracle.operators.certified_sum import StandsForOperator, operator_of
from oracle.operators.decomposition import require_work
from oracle.operators.linear import require_same_system
from oracle.operators.operator import Operator
from oracle.operators.rounding import NOT_HERMITIAN

__all__ = ["CertifiedOperator", "evolve_matrix", "taylor_by_matrices"]


def _exponential_work(size: int, angle: arb) -> int:
    return size**3 * (24 + (magnitude_bits(angle) if angle > 1 else 0)) // 3


def _conjugated(
    generator: Kept[Entries], state: Kept[Entries], time: RealArgument, size: int
) -> Entries:
    require_work(
        _exponential_work(size, (norm_bound(generator().values()) * time.ball()).abs_upper())
    )
    unitary = (filled(generator(), size) * time.ball()).exp()
    later = unitary * filled(state(), size) * adjoint(unitary)
    return nonzero_entries(later)


def evolve_matrix(
    H: Operator | CertifiedOperator | StandsForOperator,
    rho: Operator | CertifiedOperator | StandsForOperator,
    t: RealNumber,
    digits: int = 50,
) -> CertifiedOperator:
    """Return exp(-iHt) rho exp(iHt), from the exponential of the whole matrix of H.

    This is the plain route against which the laws test `evolve`, with which it shares no
    mathematics. For large systems and for many times, `evolve` is faster.

    Parameters
    ----------
    H : operator or function, exact or certified
        The Hamiltonian, with hbar = 1. If it is Hermitian only to within the rounding of doubles,
        its Hermitian part is used.
    rho : operator or function, exact or certified
        The state, which need not be Hermitian.
    t : number
        The time.
    digits : int
        The error is below 10^-digits of the norm of rho. Entries shrink further when asked.

    Returns
    -------
    CertifiedOperator

    Raises
    ------
    InputError
        If H is not Hermitian, the systems differ, or there is a symbol.
    LimitError
        Past the limit `dimension` or `evolution_work`.

    Examples
    --------
    >>> system = oracle.SpinSystem("1/2")
    >>> rho = oracle.evolve_matrix(system.operator("Iz"), system.operator("Ix"), "pi/2")
    >>> float(rho.expectation(system.operator("2 Iy")))
    1.0
    """
    require_digits(digits)
    if not isinstance(hamiltonian := operator_of(H), Operator | CertifiedOperator):
        raise InputTypeError(f"H must be an Operator, not {type(H).__name__}")
    state, time = certified(operator_of(rho), digits, "rho"), real_argument(t, "t")
    require_same_system(hamiltonian.system, state.system)
    if time.is_symbolic or hamiltonian.symbols:
        raise InputError("the matrix route needs numbers: give every symbol a value")
    if not hamiltonian._is_nearly_hermitian():
        raise InputError(NOT_HERMITIAN)
    size, balls = state.system.dimension, certified(hamiltonian, digits)
    require_work(_exponential_work(size, arb(0)))
    generator = (balls if balls._traits.is_hermitian else (balls + balls.adjoint()) / 2) * -I
    enclose = Kept(_conjugated, generator._enclose, state._enclose, time, size)
    result = CertifiedOperator(enclose, replace(state._traits, digits=digits))
    result._narrow(digits)
    return result


def taylor_by_matrices(H: Operator, rho: Operator) -> Iterator[Operator]:
    """The coefficients of 1, t, t^2... in rho(t), exactly."""
    generator, term, order = H._matrix() * -I, rho._matrix(), 0
    while True:
        yield H.system._from_matrix(term)
        order += 1
        term = (generator @ term - term @ generator) * (ONE / order)
