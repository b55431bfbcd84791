"""States that have names, as exact density operators of trace 1."""

import math
import operator
from collections.abc import Iterator
from itertools import accumulate, product, repeat
from numbers import Integral

from gmpy2 import mpq

from oracle.bounds import require_within
from oracle.errors import InputError, InputTypeError
from oracle.exact.argument_types import RealNumber
from oracle.exact.ball import Ball
from oracle.exact.reals import RealArgument, real_argument
from oracle.exact.scalar import ONE, ZERO, I, Scalar, sqrt
from oracle.operators.given import OuterProduct
from oracle.operators.internal import sizes_of
from oracle.operators.operator import Operator
from oracle.operators.products import require_ket_size
from oracle.operators.system import SpinSystem


def _whole(value: object, name: str) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise InputTypeError(f"{name}, not {value!r}")
    return int(value)


def _system(spins: SpinSystem | int) -> SpinSystem:
    if not isinstance(spins, SpinSystem):
        count = _whole(spins, "spins must be a SpinSystem, or a number of spins 1/2")
        require_within("spins", count, "the number of spins")
        spins = SpinSystem(*["1/2"] * count)
    require_ket_size(sizes_of(spins))
    return spins


def _most_excitations(system: SpinSystem) -> int:
    return sum(size - 1 for size in sizes_of(system))


def _basis(system: SpinSystem) -> Iterator[tuple[int, int]]:
    """For each basis state, the sum of J - m over the spins, and the product of C(2J, J - m)."""
    levels = ([(k, math.comb(size - 1, k)) for k in range(size)] for size in sizes_of(system))
    for state in product(*levels):
        yield sum(k for k, _ in state), math.prod(ways for _, ways in state)


def dicke_state(spins: SpinSystem | int, excitations: int) -> Operator:
    """Return the projector on the Dicke state with so many excitations.

    The ket is (F-)^k |all up>, normalised, where F- is the sum of I- over the spins and k is the
    number of excitations. For N spins 1/2 it is the equal superposition of all the states with k
    spins down, or k qubits 1. For one spin J it is |J, m = J - k>.

    Parameters
    ----------
    spins : SpinSystem or int
        Any spin system, or a number of spins 1/2.
    excitations : int
        k, from 0 up to the sum of 2J over the spins.

    Returns
    -------
    Operator
        Exact, and of trace 1.

    Raises
    ------
    InputError
        If k is out of that range.
    LimitError
        If the system has more states than the limit `terms`.

    Examples
    --------
    >>> oracle.dicke_state(2, 1) == oracle.SpinSystem("1/2", "1/2").operator("|Psi+>")
    True
    >>> oracle.dicke_state(oracle.SpinSystem(1), 1)
    1 - I1z^2
    """
    system, wanted = _system(spins), _whole(excitations, "excitations must be a whole number")
    most = _most_excitations(system)
    if not 0 <= wanted <= most:
        raise InputError(f"{system} has from 0 to {most} excitations, not {wanted}")
    all_ways = math.comb(most, wanted)
    ket = [sqrt(mpq(ways, all_ways)) if k == wanted else ZERO for k, ways in _basis(system)]
    return system.from_matrix(ket)


def w_state(spins: SpinSystem | int) -> Operator:
    """Return the projector on the W state, which is the Dicke state with one excitation.

    For three qubits the ket is (|100> + |010> + |001>) / sqrt(3), where 0 is up.

    Parameters
    ----------
    spins : SpinSystem or int
        Any spin system, or a number of spins 1/2.

    Returns
    -------
    Operator
        Exact, and of trace 1.

    Raises
    ------
    LimitError
        If the system has more states than the limit `terms`.

    Examples
    --------
    >>> oracle.w_state(3).partial_trace(2, 3)
    1/2 + 1/3*I1z
    """
    return dicke_state(spins, 1)


def ghz_state(spins: SpinSystem | int) -> Operator:
    """Return the projector on the Greenberger-Horne-Zeilinger state.

    The ket is (|all up> + |all down>) / sqrt(2), where up is m = J and down is m = -J. For one
    large spin this is the cat state.

    Parameters
    ----------
    spins : SpinSystem or int
        Any spin system, or a number of spins 1/2.

    Returns
    -------
    Operator
        Exact, and of trace 1.

    Raises
    ------
    InputError
        If every spin is 0.
    LimitError
        If the system has more states than the limit `terms`.

    Examples
    --------
    >>> oracle.ghz_state(3).partial_trace(3)
    1/4 + I1z*I2z
    """
    system = _system(spins)
    if system.dimension == 1:
        raise InputError(f"{system} has one state only, and a GHZ state needs two")
    return (
        system._from_given(OuterProduct(system.dimension, {0: ONE, system.dimension - 1: ONE})) / 2
    )


def coherent_projector(
    spins: SpinSystem | int, theta: RealNumber, phi: RealNumber, *, rounded: bool = False
) -> Operator:
    """Return the projector on the coherent state in which every spin points along (theta, phi).

    The ket is exp(-i phi Fz) exp(-i theta Fy) |all up>, where F is the total spin. For one spin,
    `coherent_state` gives that ket itself.

    Parameters
    ----------
    spins : SpinSystem or int
        Any spin system, or a number of spins 1/2.
    theta, phi : number, str or SymPy expression
        The polar angle, from +z, and the azimuth, from +x towards +y, in radians. Their cosines
        and sines must be exact scalars, as those of a multiple of pi/12 or of acos(1/3) are.
    rounded : bool
        Take any other angles too, and move the direction by less than 1e-15 radians to one at
        which the state is exact. The result is still exactly pure.

    Returns
    -------
    Operator
        Exact, and of trace 1.

    Raises
    ------
    InputError
        If an angle holds a symbol, or is not exact and `rounded` is not given.
    LimitError
        If the system has more states than the limit `terms`.

    Examples
    --------
    >>> oracle.coherent_projector(1, "pi/2", "pi/4")
    1/2 + sqrt(2)/2*I1x + sqrt(2)/2*I1y
    >>> rho = oracle.coherent_projector(oracle.SpinSystem(2), 0.3, 1.1, rounded=True)
    >>> rho @ rho == rho
    True
    """
    system = _system(spins)
    angles = real_argument(theta, "theta"), real_argument(phi, "phi")
    if any(angle.is_symbolic for angle in angles):
        raise InputError("a coherent projector needs numbers for its angles, not symbols")
    spinor = _exact_spinor(*angles)
    if spinor is None and not rounded:
        raise InputError(
            "the cosines and sines of these angles are not exact; give multiples of pi/12, or "
            "pass rounded=True for a direction within 1e-15 radians of them"
        )
    up, down = spinor or _rounded_spinor(*angles)
    most = _most_excitations(system)
    ups, downs = (list(accumulate(repeat(z, most), operator.mul, initial=ONE)) for z in (up, down))
    ket = [sqrt(ways) * ups[most - k] * downs[k] for k, ways in _basis(system)]
    return system.from_matrix(ket) * (ONE / (up * up.conjugate() + down * down.conjugate())) ** most


def _exact_spinor(theta: RealArgument, phi: RealArgument) -> tuple[Scalar, Scalar] | None:
    """A multiple of the state of one spin 1/2, in which no half angle is needed."""
    if (polar := theta.cos_sin()) is None:
        return None
    cos, sin = polar
    if not sin:
        return (ONE, ZERO) if cos == 1 else (ZERO, ONE)
    if (azimuthal := phi.cos_sin()) is None:
        return None
    return ONE, sin * (azimuthal[0] + I * azimuthal[1]) / (1 + cos)


def _rounded_spinor(theta: RealArgument, phi: RealArgument) -> tuple[Scalar, Scalar]:
    """The ratio of its two components, rounded to 53 binary places. The larger is 1."""
    is_northern = float(Ball(lambda: theta.ball().cos())) >= 0
    tangent = Ball(lambda: (theta.ball() / 2).tan() if is_northern else (theta.ball() / 2).cot())
    cos, sin = (
        Scalar(mpq(round(float(tangent * Ball(part)) * 2**53), 2**53))
        for part in (lambda: phi.ball().cos(), lambda: phi.ball().sin())
    )
    return (ONE, cos + I * sin) if is_northern else (cos - I * sin, ONE)
