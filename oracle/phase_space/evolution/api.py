"""The public ways into time evolution."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from typing import Any

from oracle.bounds import require_within
from oracle.errors import InputError, InputTypeError
from oracle.exact.reals import RealArgument, real_argument
from oracle.exact.rounding import require_digits
from oracle.operators.propagators import NOT_HERMITIAN, taylor_by_matrices
from oracle.phase_space.evolution.certified_result import CertifiedEvolution
from oracle.phase_space.evolution.steps import Commutator
from oracle.phase_space.moyal import moyal_rhs
from oracle.phase_space.transform import WignerFunction, require_wigner_function, wigner


def _commutator(W_H: WignerFunction, W_rho: WignerFunction, max_order: int | None) -> Commutator:
    moyal_rhs(W_H, 0 * require_wigner_function(W_rho, "W_rho"), max_order)  # checks the arguments
    sizes, hamiltonian, _ = W_H._operands(W_rho)
    if not W_H._is_real:
        raise InputError(NOT_HERMITIAN)
    return Commutator(sizes, hamiltonian, max_order)


def evolve_sequence(
    steps: Iterable[tuple[WignerFunction, object]],
    W_rho: WignerFunction,
    digits: int = 50,
    *,
    max_order: int | None = None,
    method: str = "phase-space",
) -> Any:
    """Evolve under each (W_H, duration) in turn. A pulse is a step such as (W(I1x), "pi/2")."""
    require_digits(digits)
    if method != "phase-space":
        raise InputError(f"the method is 'phase-space', not {method!r}")
    require_wigner_function(W_rho, "W_rho")
    try:
        pairs = [(W_H, duration) for W_H, duration in steps]
    except (TypeError, ValueError):
        raise InputTypeError("steps must be pairs (W_H, duration)") from None
    timed = [(W_H, real_argument(duration, "t")) for W_H, duration in pairs]
    checked = [(_commutator(W_H, W_rho, max_order), time) for W_H, time in timed]
    couplings = frozenset().union(*(W_H.symbols for W_H, _ in timed))
    for _, time in timed:
        if time.is_symbolic and (name := str(time.to_sympy())) in couplings:
            raise InputError(f"the Hamiltonian must be constant in a step, but depends on {name}")
    if not (couplings or W_rho.symbols or any(time.is_symbolic for _, time in timed)):
        return CertifiedEvolution(checked, W_rho, digits)

    def again(values: Mapping[Any, object]) -> Any:
        names = set(map(str, values))
        in_times = {s.name for _, time in timed for s in time.to_sympy().free_symbols}
        if unknown := sorted(names - couplings - W_rho.symbols - in_times):
            raise InputError(f"there is no symbol {unknown[0]} in this evolution")
        numbers = {str(name): real_argument(value, str(name)) for name, value in values.items()}

        def given(time: RealArgument) -> object:
            formula = time.to_sympy()
            changed = (s for s in formula.free_symbols if s.name in names)
            return formula.xreplace({s: numbers[s.name].to_sympy() for s in changed})

        inside = {name: v for name, v in values.items() if str(name) in couplings | W_rho.symbols}
        known = [(W_H.subs(inside), given(time)) for W_H, time in timed]
        return evolve_sequence(known, W_rho.subs(inside), digits, max_order=max_order)

    from oracle.phase_space.evolution.closed_form_result import ClosedForm

    return ClosedForm(checked, W_rho, again)


def evolve(
    W_H: WignerFunction,
    W_rho: WignerFunction,
    t: object,
    digits: int = 50,
    *,
    max_order: int | None = None,
    method: str = "phase-space",
) -> Any:
    """The Wigner function of exp(-iHt) rho exp(iHt), found without the Hilbert-space matrix.

    With numbers only it is certified, to `digits` of its norm and further on demand. If t or a
    coupling is a symbol it is a closed form, or `UndecidedError` says that none is in reach.
    `max_order` truncates the Moyal equation of spins 1/2, as in `moyal_rhs`.
    """
    return evolve_sequence([(W_H, t)], W_rho, digits, max_order=max_order, method=method)


def _taylor_in_phase_space(W_H: WignerFunction, term: WignerFunction) -> Iterator[WignerFunction]:
    order = 0
    while True:
        yield term
        order += 1
        term = moyal_rhs(W_H, term) / order


def taylor_coefficients(
    W_H: WignerFunction, W_rho: WignerFunction, order: int, method: str = "phase-space"
) -> list[WignerFunction]:
    """The exact coefficients of 1, t, ... t^order in W_rho(t), by "phase-space" or by "matrix"."""
    _commutator(W_H, W_rho, None)
    if type(order) is not int or order < 0:
        raise InputError(f"order must be a whole number, 0 or more, not {order!r}")
    require_within("exponent", order, "the order")
    if method == "matrix":
        return list(
            map(wigner, islice(taylor_by_matrices(W_H.operator(), W_rho.operator()), order + 1))
        )
    if method != "phase-space":
        raise InputError(f"the method is 'phase-space' or 'matrix', not {method!r}")
    return list(islice(_taylor_in_phase_space(W_H, W_rho), order + 1))
