"""The Moyal equation, i dW_rho/dt = W_H * W_rho - W_rho * W_H, and its special forms."""

from collections.abc import Callable, Sequence
from numbers import Integral
from typing import overload

from gmpy2 import mpq

from oracle.errors import InputError
from oracle.exact.combinations import support
from oracle.exact.scalar import PI, I, sqrt
from oracle.operators.internal import sizes_of, sum_terms, with_terms
from oracle.operators.linear import require_same_system
from oracle.phase_space.evolution.certified_result import CertifiedEvolution
from oracle.phase_space.internal import star_operands
from oracle.phase_space.route_choice import are_dense
from oracle.phase_space.routes import algebraic, differential
from oracle.phase_space.routes.expansions import identity_value, identity_value_of
from oracle.phase_space.transform import WignerFunction, require_wigner_function

Function = WignerFunction | CertifiedEvolution


def _require_at_most(bodies: int, hamiltonian: WignerFunction, form: str) -> None:
    if any(len(product) > bodies for product in sum_terms(hamiltonian)):
        raise InputError(
            f"the {form} form needs terms of the Hamiltonian on at most {bodies} spins"
        )


def _require_spins(count: int, state: WignerFunction, form: str) -> None:
    if len(state.system) != count:
        raise InputError(f"the {form} form is for {count} spins, not {len(state.system)}")


def _single_brackets(hamiltonian: WignerFunction, state: WignerFunction) -> WignerFunction:
    differential.require_spins_one_half(sizes_of(state.system), "this form of the Moyal equation")
    brackets = (state.poisson(hamiltonian, site + 1) for site in support(sum_terms(hamiltonian)))
    return sum(brackets, 0 * state).project() * sqrt(2 * PI) ** (len(state.system) - 1)


def _two_spins(hamiltonian: WignerFunction, state: WignerFunction) -> WignerFunction:
    _require_spins(2, state, "two-spin")
    return _single_brackets(hamiltonian, state)


def _three_spins(hamiltonian: WignerFunction, state: WignerFunction) -> WignerFunction:
    _require_spins(3, state, "three-spin")
    return (
        _single_brackets(hamiltonian, state) - state.poisson(hamiltonian, (1, 2, 3)).project() / 4
    )


def _natural(hamiltonian: WignerFunction, state: WignerFunction) -> WignerFunction:
    _require_at_most(2, hamiltonian, "natural")
    return _single_brackets(hamiltonian, state)


def _linear(hamiltonian: WignerFunction, state: WignerFunction) -> WignerFunction:
    if any(sum(j for _, j, _ in product) > 1 for product in sum_terms(hamiltonian)):
        raise InputError("the linear form needs a Hamiltonian that is a sum of Ix, Iy and Iz")
    sizes = sizes_of(state.system)
    result = 0 * state
    for site in support(sum_terms(hamiltonian)):
        size = sizes[site]
        ladder_norm = sqrt(mpq(6, size * (size * size - 1)))  # N_J = 1 / sqrt(tr I+ I-)
        result += state.poisson(hamiltonian, site + 1) * (ladder_norm * identity_value(size))
    return result / identity_value_of(sizes)


_SPECIAL_FORMS: dict[str, Callable[[WignerFunction, WignerFunction], WignerFunction]] = {
    "two-spin": _two_spins,
    "three-spin": _three_spins,
    "natural": _natural,
    "linear": _linear,
}


def require_order(max_order: int | None, sizes: Sequence[int]) -> None:
    if max_order is not None:
        if isinstance(max_order, bool) or not isinstance(max_order, Integral) or max_order < 0:
            raise InputError(f"max_order must be a whole number, 0 or more, not {max_order!r}")
        differential.require_spins_one_half(sizes, "the expansion by max_order")


@overload
def moyal_rhs(
    W_H: WignerFunction, W_rho: WignerFunction, max_order: int | None = ..., *, method: str = ...
) -> WignerFunction: ...
@overload
def moyal_rhs(
    W_H: Function, W_rho: Function, max_order: int | None = ..., *, method: str = ...
) -> Function: ...
def moyal_rhs(
    W_H: Function,
    W_rho: Function,
    max_order: int | None = None,
    *,
    method: str = "auto",
) -> Function:
    """Return dW_rho/dt, by the Moyal equation i dW_rho/dt = W_H * W_rho - W_rho * W_H.

    Here * is the star product, so the result is the Wigner function of -i [H, rho].

    Parameters
    ----------
    W_H, W_rho : WignerFunction or CertifiedEvolution
        The Hamiltonian and the state, on one system.
    max_order : int, optional
        For spins 1/2, keep only the terms with at most this many Poisson brackets. 1 is the
        semiclassical equation.
    method : str
        The methods agree wherever they apply, and refuse elsewhere.

        - "auto": "algebraic" or "matrix", whichever is less work.
        - "algebraic": structure constants; any spins.
        - "matrix": the commutator of the two operators; any spins.
        - "differential": real derivatives; spins 1/2.
        - "two-spin", "three-spin": the short forms for that many spins 1/2.
        - "natural": single brackets; spins 1/2 under one- and two-body terms.
        - "linear": single brackets; any spins under a sum of Ix, Iy and Iz.

    Returns
    -------
    WignerFunction or CertifiedEvolution
        Exact if both are. A certified one takes the first three methods, and no `max_order`.

    Raises
    ------
    InputError
        If the systems differ, or the method or `max_order` does not apply.

    References
    ----------
    B. Koczor, R. Zeier and S. J. Glaser, "Time evolution of coupled spin systems in a generalized
    Wigner representation", arXiv:1612.06777.

    Examples
    --------
    >>> z, x = (oracle.wigner(oracle.SpinSystem("1/2").operator(a)) for a in ("Iz", "Ix"))
    >>> oracle.moyal_rhs(z, x).operator()
    I1y
    """
    W_H, W_rho = require_function(W_H, "W_H"), require_function(W_rho, "W_rho")
    require_same_system(W_H.system, W_rho.system)
    require_order(max_order, sizes_of(W_H.system))
    is_exact = isinstance(W_H, WignerFunction) and isinstance(W_rho, WignerFunction)
    if max_order is not None and (method == "matrix" or not is_exact):
        raise InputError("max_order is for exact functions, and the matrix route has none")
    if isinstance(W_H, WignerFunction) and isinstance(W_rho, WignerFunction):
        if method == "auto" and (max_order is not None or not are_dense(W_H, W_rho)):
            method = "algebraic"
        if method not in ("auto", "matrix"):
            return _in_phase_space(W_H, W_rho, max_order, method)
    return (W_rho.star(W_H, method) - W_H.star(W_rho, method)) * I


def require_function(value: object, name: str) -> Function:
    return value if isinstance(value, CertifiedEvolution) else require_wigner_function(value, name)


def _in_phase_space(
    W_H: WignerFunction, W_rho: WignerFunction, max_order: int | None, method: str
) -> WignerFunction:
    operands = star_operands(W_H, W_rho)
    if method in _SPECIAL_FORMS:
        if max_order is not None:
            raise InputError(f"the {method} form takes no max_order")
        return _SPECIAL_FORMS[method](W_H, W_rho)
    if method == "differential":
        order = len(W_H.system) if max_order is None else max_order
        half = differential.half_commutator(*operands, order)
    elif method != "algebraic":
        methods = ", ".join(["algebraic", "matrix", "differential", *_SPECIAL_FORMS, "auto"])
        raise InputError(f"the method is one of {methods}, not {method!r}")
    else:
        half = algebraic.HalfCommutator(*operands[:2], max_order)(operands[2])
    return with_terms(W_rho, half) * (-2 * I)
