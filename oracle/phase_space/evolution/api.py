"""The public ways into time evolution."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, Any, overload

from oracle.bounds import require_within
from oracle.errors import InputError, InputTypeError
from oracle.exact.argument_types import RealNumber, SymbolValues
from oracle.exact.reals import RealArgument, real_argument
from oracle.exact.rounding import require_digits
from oracle.operators.internal import sizes_of, with_values
from oracle.operators.propagators import taylor_by_matrices
from oracle.phase_space.evolution.arguments import read_hamiltonian, read_state, require_constant
from oracle.phase_space.evolution.certified_result import CertifiedEvolution, Observable
from oracle.phase_space.evolution.routes import METHODS, Problem, commutator_with
from oracle.phase_space.internal import star_operands
from oracle.phase_space.moyal import moyal_rhs, require_order
from oracle.phase_space.transform import WignerFunction, wigner

if TYPE_CHECKING:
    import numpy
    from numpy.typing import NDArray

    from oracle.phase_space.evolution.closed_form_result import ClosedForm

    Times = list[Any] | tuple[RealNumber, ...] | range | NDArray[numpy.generic]
    Result = CertifiedEvolution | ClosedForm

State = WignerFunction | CertifiedEvolution
_Timed = list[tuple[State, RealArgument]]


def _with_values(
    timed: _Timed,
    W_rho: WignerFunction,
    digits: int,
    max_order: int | None,
    method: str,
    values: SymbolValues,
) -> Result:
    """The same evolution, solved anew."""
    numbers = {str(name): real_argument(value, str(name)) for name, value in values.items()}

    def given(time: RealArgument) -> Any:
        formula = time.to_sympy()
        changed = (s for s in formula.free_symbols if s.name in numbers)
        return formula.xreplace({s: numbers[s.name].to_sympy() for s in changed})

    def known(function: Any) -> Any:
        inside = function.symbols & numbers.keys()
        return with_values(function, {name: numbers[name].to_sympy() for name in inside})

    steps: list[tuple[Observable, RealNumber]] = [(known(W_H), given(time)) for W_H, time in timed]
    return evolve_sequence(steps, known(W_rho), digits, max_order=max_order, method=method)


def _closed_form(
    timed: _Timed, W_rho: State, digits: int, max_order: int | None, method: str
) -> ClosedForm:
    if isinstance(W_rho, CertifiedEvolution) or method == "matrix":
        cause = "the matrix route" if method == "matrix" else "a certified state"
        raise InputError(f"{cause} needs numbers: give the time and every symbol a value")

    from oracle.phase_space.evolution.closed_form_result import ClosedForm

    steps = [(commutator_with(W_H, max_order), time) for W_H, time in timed]
    star_operands(W_rho, W_rho)  # refuses a rank above 2J
    return ClosedForm(steps, W_rho, partial(_with_values, timed, W_rho, digits, max_order, method))


def _require_method(method: str) -> None:
    if method not in METHODS:
        raise InputError(f"the method is one of {', '.join(METHODS)}, not {method!r}")


def _evolve(
    steps: Sequence[tuple[object, Sequence[object]]],
    W_rho: object,
    digits: int,
    max_order: int | None,
    method: str,
) -> list[Result]:
    """One result for each time of the last step. Every other step has one time."""
    require_digits(digits)
    _require_method(method)
    if recipe := getattr(W_rho, "_again", None):  # a closed form, whose own steps go first
        earlier, W_rho, _, its_order, _ = recipe.args
        if its_order != max_order:
            raise InputError(f"this closed form goes on only with its own max_order, {its_order}")
        steps = [*((W_H, [time]) for W_H, time in earlier), *steps]
    state = read_state(W_rho)
    require_order(max_order, sizes_of(state.system))
    if max_order is not None and method == "matrix":
        raise InputError("max_order truncates the Moyal equation, so the matrix route has none")
    read = {id(W_H): W_H for W_H, _ in steps}
    hamiltonians = {key: read_hamiltonian(W_H, state.system) for key, W_H in read.items()}
    timed = [(hamiltonians[id(W_H)], [real_argument(t, "t") for t in ts]) for W_H, ts in steps]
    times = [time for _, each in timed for time in each]
    couplings = frozenset[str]().union(*(W_H.symbols for W_H in hamiltonians.values()))
    require_constant(couplings, times)
    if timed and not timed[-1][1]:
        return []
    has_symbols = couplings or (isinstance(state, WignerFunction) and state.symbols)
    if not (has_symbols or any(time.is_symbolic for time in times)):
        return list(Problem(list(timed), state, digits, max_order).solved(method))
    if timed and len(timed[-1][1]) > 1:
        *before, (W_H, each) = timed
        return [_evolve([*before, (W_H, [t])], state, digits, max_order, method)[0] for t in each]
    return [_closed_form([(W_H, t) for W_H, [t] in timed], state, digits, max_order, method)]


def _is_list(t: object) -> bool:
    axes = getattr(t, "ndim", int(isinstance(t, Iterable) and not isinstance(t, str | bytes)))
    if axes > 1:
        raise InputError(f"t must be one time or a list of times, but has {axes} axes")
    return bool(axes)


@overload
def evolve_sequence(
    steps: Iterable[tuple[Observable, RealNumber]],
    W_rho: Observable | ClosedForm,
    digits: int = ...,
    *,
    max_order: int | None = ...,
    method: str = ...,
) -> Result: ...
@overload
def evolve_sequence(
    steps: Iterable[tuple[Observable, RealNumber | Times]],
    W_rho: Observable | ClosedForm,
    digits: int = ...,
    *,
    max_order: int | None = ...,
    method: str = ...,
) -> Result | list[Result]: ...
def evolve_sequence(
    steps: Iterable[tuple[Observable, RealNumber | Times]],
    W_rho: Observable | ClosedForm,
    digits: int = 50,
    *,
    max_order: int | None = None,
    method: str = "auto",
) -> Result | list[Result]:
    """Evolve a state under each of several Hamiltonians in turn, as pulses and delays do.

    A pulse is a step whose Hamiltonian is a spin operator and whose duration is the flip angle.

    Parameters
    ----------
    steps : iterable of (WignerFunction, number)
        Each Hamiltonian with its duration, the earliest first. The last duration may be a list or
        array of times.
    W_rho, digits, max_order, method
        As for `evolve`.

    Returns
    -------
    CertifiedEvolution or ClosedForm
        Certified if there is no symbol, and otherwise a closed form. For a list of times, a list.

    Raises
    ------
    InputError, LimitError, UndecidedError
        As for `evolve`.

    Examples
    --------
    >>> x, z = (oracle.wigner(oracle.SpinSystem("1/2").operator(a)) for a in ("Ix", "Iz"))
    >>> oracle.evolve_sequence([(x, "pi/2"), (z, 1)], z, digits=4)
    (0.8415) I1x + (-0.5403) I1y
    """
    try:
        pairs: list[tuple[object, Any]] = [(W_H, duration) for W_H, duration in steps]
    except (TypeError, ValueError):
        raise InputTypeError("steps must be pairs (W_H, duration)") from None
    if any(_is_list(t) for _, t in pairs[:-1]):
        raise InputTypeError("only the last step may have a list of times")
    listed = [(W_H, list(t) if _is_list(t) else [t]) for W_H, t in pairs]
    results = _evolve(listed, W_rho, digits, max_order, method)
    return results if pairs and _is_list(pairs[-1][1]) else results[0]


@overload
def evolve(  # type: ignore[overload-overlap]
    W_H: Observable,
    W_rho: Observable | ClosedForm,
    t: Times,
    digits: int = ...,
    *,
    max_order: int | None = ...,
    method: str = ...,
) -> list[Result]: ...
@overload
def evolve(
    W_H: Observable,
    W_rho: Observable | ClosedForm,
    t: RealNumber,
    digits: int = ...,
    *,
    max_order: int | None = ...,
    method: str = ...,
) -> Result: ...
def evolve(
    W_H: Observable,
    W_rho: Observable | ClosedForm,
    t: RealNumber | Times,
    digits: int = 50,
    *,
    max_order: int | None = None,
    method: str = "auto",
) -> Result | list[Result]:
    """Return the Wigner function of exp(-iHt) rho exp(iHt), with hbar = 1.

    With numbers only, the result is certified: every number from it is a `Ball`. If the time or a
    coupling is a symbol, it is a closed form.

    Parameters
    ----------
    W_H : WignerFunction or Operator, exact or certified
        The Hamiltonian, constant in time. If it is Hermitian only to within the rounding of
        doubles, its Hermitian part is used.
    W_rho : WignerFunction or Operator, exact or certified; or ClosedForm
        The state at the start, which need not be Hermitian.
    t : number, str, sympy.Expr, or a list or array of them
        The time. For a list, the times share their work.
    digits : int
        How many digits a certified result prints. Its balls shrink further when asked.
    max_order : int, optional
        For spins 1/2, truncate the Moyal equation as in `moyal_rhs`.
    method : {"auto", "phase-space", "matrix"}
        The route to certified digits. "phase-space" solves the Moyal equation on the harmonics
        that the state reaches, and forms no matrix. "matrix" works in the eigenbasis of H. "auto"
        takes the one that is less work.

    Returns
    -------
    CertifiedEvolution or ClosedForm
        Or a list of them, one for each time of a list.

    Raises
    ------
    InputError
        If H is not Hermitian or holds the symbol t, or the systems differ.
    LimitError
        If the work is past a limit.
    UndecidedError
        If there are symbols, and no closed form is in reach.

    References
    ----------
    B. Koczor, R. Zeier and S. J. Glaser, "Time evolution of coupled spin systems in a generalized
    Wigner representation", arXiv:1612.06777.

    Examples
    --------
    >>> z, x = (oracle.wigner(oracle.SpinSystem("1/2").operator(a)) for a in ("Iz", "Ix"))
    >>> oracle.evolve(z, x, 1, digits=4)
    (0.5403) I1x + (0.8415) I1y
    >>> [float(each.expectation(x)) for each in oracle.evolve(z, x, [0, "pi/3", "pi"])]
    [0.5, 0.25, -0.5]
    """
    return evolve_sequence([(W_H, t)], W_rho, digits, max_order=max_order, method=method)


def _taylor_terms(W_H: State, term: State, method: str) -> Iterator[State]:
    order = 0
    while True:
        yield term
        order += 1
        term = moyal_rhs(W_H, term, method=method) / order


def taylor_coefficients(
    W_H: Observable, W_rho: Observable, order: int, method: str = "auto"
) -> list[Any]:
    """Return the coefficients of 1, t, ... t^order in the Wigner function of rho(t).

    The nth belongs to (-i)^n [H, [H, ... rho]] / n!, with n commutators.

    Parameters
    ----------
    W_H, W_rho : WignerFunction or Operator, exact or certified
        The Hamiltonian and the state, as for `evolve`. They may hold symbols.
    order : int
        The highest power of t.
    method : {"auto", "phase-space", "matrix"}
        By the Moyal equation, or by commutators of matrices. Both give exactly the same, and
        "auto" takes the one that is less work.

    Returns
    -------
    list of WignerFunction or CertifiedEvolution
        Exact if both arguments are.

    Raises
    ------
    InputError
        If H is not Hermitian or holds the symbol t, or the systems differ.

    Examples
    --------
    >>> z, x = (oracle.wigner(oracle.SpinSystem("1/2").operator(a)) for a in ("Iz", "Ix"))
    >>> [each.operator() for each in oracle.taylor_coefficients(z, x, 2)]
    [I1x, I1y, -1/2*I1x]
    """
    state = read_state(W_rho)
    hamiltonian = read_hamiltonian(W_H, state.system)
    if type(order) is not int or order < 0:
        raise InputError(f"order must be a whole number, 0 or more, not {order!r}")
    require_within("exponent", order, "the order")
    _require_method(method)
    if isinstance(hamiltonian, WignerFunction) and isinstance(state, WignerFunction):
        operators = hamiltonian.operator(), state.operator()  # refuses a rank above 2J
        if method == "matrix":
            return list(map(wigner, islice(taylor_by_matrices(*operators), order + 1)))
    route = "algebraic" if method == "phase-space" else method
    return list(islice(_taylor_terms(hamiltonian, state, route), order + 1))
