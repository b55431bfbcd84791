"""Checking the Hamiltonians, states and times of an evolution."""

from collections.abc import Iterable

from oracle.errors import InputError
from oracle.exact.reals import RealArgument
from oracle.operators.certified import CertifiedOperator
from oracle.operators.internal import is_nearly_hermitian_result
from oracle.operators.linear import require_same_system
from oracle.operators.operator import Operator
from oracle.operators.rounding import NOT_HERMITIAN
from oracle.operators.system import SpinSystem
from oracle.phase_space.evolution.certified_result import CertifiedEvolution
from oracle.phase_space.internal import is_nearly_real, is_real_function
from oracle.phase_space.moyal import Function, require_function
from oracle.phase_space.transform import wigner


def read_state(W_rho: object, name: str = "W_rho") -> Function:
    """A Husimi or Glauber function is refused: the result would be taken for one of its kind."""
    if isinstance(W_rho, Operator | CertifiedOperator):
        return wigner(W_rho)
    return require_function(W_rho, name)


def read_hamiltonian(W_H: object, system: SpinSystem) -> Function:
    """Its Hermitian part, if it differs from that by no more than rounding."""
    function = read_state(W_H, "W_H")
    require_same_system(function.system, system)
    if isinstance(function, CertifiedEvolution):
        if not is_nearly_hermitian_result(function):
            raise InputError(NOT_HERMITIAN)
        matrix = function.operator()
        return wigner((matrix + matrix.adjoint()) / 2)
    if is_real_function(function):
        return function
    if not is_nearly_real(function):
        raise InputError(NOT_HERMITIAN)
    return (function + function.conjugate()) / 2


def require_constant(couplings: frozenset[str], times: Iterable[RealArgument]) -> None:
    """No coupling may be a symbol that is a whole duration. A duration may hold couplings."""
    clocks = {str(time.to_sympy()) for time in times if time.is_symbolic}
    if names := sorted(clocks & couplings):
        raise InputError(
            f"the Hamiltonian must be constant in a step, but depends on {names[0]}, which is the "
            "time; if it is a coupling, give it another name"
        )
