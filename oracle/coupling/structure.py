"""The structure constants of Koczor, Zeier and Glaser, arXiv:1612.06777.

Each stands in an expansion of the form  A_j1m1 . A_j2m2 = sum over L of K(j1, j2, L)
<j1 m1 j2 m2 | L M> A_LM, and is 0 unless the whole ranks j1, j2 and L form a triangle.
"""

from oracle.coupling.arguments import doubled_arguments, require_whole
from oracle.coupling.clebsch_gordan import clebsch_gordan_doubled
from oracle.coupling.six_j import wigner_6j_doubled
from oracle.exact.argument_types import HalfInteger
from oracle.exact.scalar import PI, ZERO, I, Scalar, sqrt
from oracle.exact.signed_root import ZERO_ROOT, SignedRoot, times_root


def _doubled_ranks(j1: object, j2: object, L: object) -> list[int]:
    two_j1, two_j2, two_L = twice = doubled_arguments(("j1", "j2", "L"), j1, j2, L)
    require_whole(j1=two_j1, j2=two_j2, L=two_L)
    return twice


def _is_odd(j1: object, j2: object, L: object) -> bool:
    return sum(_doubled_ranks(j1, j2, L)) % 4 == 2


def q_coefficient(J: HalfInteger, j1: HalfInteger, j2: HalfInteger, L: HalfInteger) -> SignedRoot:
    """Q, the structure constant of the product of two tensor operators of a spin J.

        T_j1m1 T_j2m2 = sum over L of Q <j1 m1 j2 m2 | L M> T_LM,
        Q = (-1)^(2J + L) sqrt((2 j1 + 1)(2 j2 + 1)) {j1 j2 L; J J J}.

    Parameters
    ----------
    J : number or str
        The spin: a multiple of 1/2 that is not negative.
    j1, j2, L : int
        The ranks of the two factors and of the result: whole numbers that are not negative.

    Returns
    -------
    SignedRoot
        The exact value. It is 0 unless j1, j2 and L form a triangle and none exceeds 2J.

    Raises
    ------
    InputError
        If a rank is negative or not whole, or J is negative or no multiple of 1/2.
    LimitError
        If an argument exceeds the limit `j`.

    References
    ----------
    B. Koczor, R. Zeier and S. J. Glaser, "Time evolution of coupled spin systems in a generalized
    Wigner representation", arXiv:1612.06777.

    Examples
    --------
    >>> oracle.q_coefficient("1/2", 1, 1, 1)
    -1
    """
    [two_J] = doubled_arguments(("J",), J)
    two_j1, two_j2, two_L = _doubled_ranks(j1, j2, L)
    symbol = wigner_6j_doubled(two_j1, two_j2, two_L, two_J, two_J, two_J)
    return times_root(symbol, (-1) ** (two_J + two_L // 2) * (two_j1 + 1) * (two_j2 + 1))


def q_prime_coefficient(
    J: HalfInteger, j1: HalfInteger, j2: HalfInteger, L: HalfInteger
) -> SignedRoot:
    """Q', the structure constant of the commutator of two tensor operators of a spin J.

        [T_j1m1, T_j2m2] = sum over L of Q' <j1 m1 j2 m2 | L M> T_LM.

    Q' is twice `q_coefficient` if j1 + j2 + L is odd.

    Parameters
    ----------
    J : number or str
        The spin: a multiple of 1/2 that is not negative.
    j1, j2, L : int
        The ranks of the two factors and of the result: whole numbers that are not negative.

    Returns
    -------
    SignedRoot
        The exact value. It is 0 unless j1, j2 and L form a triangle of odd perimeter and none
        exceeds 2J.

    Raises
    ------
    InputError
        If a rank is negative or not whole, or J is negative or no multiple of 1/2.
    LimitError
        If an argument exceeds the limit `j`.

    References
    ----------
    B. Koczor, R. Zeier and S. J. Glaser, "Time evolution of coupled spin systems in a generalized
    Wigner representation", arXiv:1612.06777.

    Examples
    --------
    >>> oracle.q_prime_coefficient("1/2", 1, 1, 1)
    -2
    """
    product = q_coefficient(J, j1, j2, L)
    return times_root(product, 4) if _is_odd(j1, j2, L) else ZERO_ROOT


def z_coefficient(j1: HalfInteger, j2: HalfInteger, L: HalfInteger) -> Scalar:
    """Z, the structure constant of the pointwise product of two spherical harmonics.

        Y_j1m1 Y_j2m2 = sum over L of Z <j1 m1 j2 m2 | L M> Y_LM,
        Z = sqrt((2 j1 + 1)(2 j2 + 1) / (4 pi (2L + 1))) <j1 0 j2 0 | L 0>.

    Parameters
    ----------
    j1, j2, L : int
        The ranks of the two factors and of the result: whole numbers that are not negative.

    Returns
    -------
    Scalar
        The exact value. It is 0 unless j1, j2 and L form a triangle of even perimeter.

    Raises
    ------
    InputError
        If a rank is negative or not whole.
    LimitError
        If an argument exceeds the limit `j`.

    References
    ----------
    B. Koczor, R. Zeier and S. J. Glaser, "Time evolution of coupled spin systems in a generalized
    Wigner representation", arXiv:1612.06777.

    Examples
    --------
    >>> oracle.z_coefficient(0, 1, 1)
    1/(2*sqrt(pi))
    """
    two_j1, two_j2, two_L = _doubled_ranks(j1, j2, L)
    coupling = clebsch_gordan_doubled(two_j1, 0, two_j2, 0, two_L, 0)
    return times_root(coupling, (two_j1 + 1) * (two_j2 + 1), 4 * (two_L + 1)) / PI.sqrt()


def u_coefficient(j1: HalfInteger, j2: HalfInteger, L: HalfInteger) -> Scalar:
    """U, the structure constant of the Poisson bracket of two spherical harmonics.

    The bracket is {f, g} = (df/dphi dg/dtheta - df/dtheta dg/dphi) / (R sin theta), with R = sqrt(3
    / (8 pi)). Then {Y_j1m1, Y_j2m2} = sum over L of U <j1 m1 j2 m2 | L M> Y_LM, where U is

        -i/R sqrt(j1 (j1 + 1) L (L + 1) (2 j1 + 1)(2 j2 + 1) / (4 pi (2L + 1))) <j1 1 j2 0 | L 1>.

    Parameters
    ----------
    j1, j2, L : int
        The ranks of the two factors and of the result: whole numbers that are not negative.

    Returns
    -------
    Scalar
        The exact value. It is 0 unless j1, j2 and L form a triangle of odd perimeter.

    Raises
    ------
    InputError
        If a rank is negative or not whole.
    LimitError
        If an argument exceeds the limit `j`.

    References
    ----------
    B. Koczor, R. Zeier and S. J. Glaser, "Time evolution of coupled spin systems in a generalized
    Wigner representation", arXiv:1612.06777.

    Examples
    --------
    >>> oracle.u_coefficient(1, 1, 1)
    -2*i
    """
    if not _is_odd(j1, j2, L):
        return ZERO
    two_j1, two_j2, two_L = _doubled_ranks(j1, j2, L)
    coupling = clebsch_gordan_doubled(two_j1, 2, two_j2, 0, two_L, 2)
    casimirs = two_j1 * (two_j1 + 2) * two_L * (two_L + 2) // 16
    return -I * times_root(coupling, 2 * casimirs * (two_j1 + 1) * (two_j2 + 1), 3 * (two_L + 1))


def lambda_coefficient(j1: HalfInteger, j2: HalfInteger, L: HalfInteger) -> Scalar:
    """Lambda, the structure constant of the prestar product of two spherical harmonics.

    The prestar product is sqrt(2 pi) f g - (i / 2) {f, g}, so Lambda = sqrt(2 pi) Z - i U / 2. For
    ranks up to 1 it is the Q of a spin 1/2.

    Parameters
    ----------
    j1, j2, L : int
        The ranks of the two factors and of the result: whole numbers that are not negative.

    Returns
    -------
    Scalar
        The exact value. It is 0 unless j1, j2 and L form a triangle.

    Raises
    ------
    InputError
        If a rank is negative or not whole.
    LimitError
        If an argument exceeds the limit `j`.

    References
    ----------
    B. Koczor, R. Zeier and S. J. Glaser, "Time evolution of coupled spin systems in a generalized
    Wigner representation", arXiv:1612.06777.

    Examples
    --------
    >>> oracle.lambda_coefficient(1, 1, 0)
    -sqrt(6)/2
    """
    return sqrt(2 * PI) * z_coefficient(j1, j2, L) - I * u_coefficient(j1, j2, L) / 2
