"""Spin coherent states."""

from __future__ import annotations

from typing import TYPE_CHECKING

from oracle.coupling.arguments import doubled_arguments
from oracle.coupling.rotation import Angle, require_rotation_size, rotation_element
from oracle.exact.argument_types import HalfInteger
from oracle.exact.reals import real_argument

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


def coherent_state(J: HalfInteger, theta: Angle, phi: Angle) -> NDArray[np.object_]:
    """The ket exp(-i phi Jz) exp(-i theta Jy) |J J> of a spin that points along (theta, phi).

    Its component m is sqrt(C(2J, J + m)) cos(theta / 2)^(J + m) sin(theta / 2)^(J - m)
    exp(-i m phi). Codes that make the component m = J real differ by the factor exp(i J phi).

    Parameters
    ----------
    J : number or str
        The spin, a multiple of 1/2 that is not negative.
    theta, phi : number, str or SymPy expression
        The polar angle, from +z, and the azimuth, from +x towards +y, in radians.

    Returns
    -------
    numpy.ndarray
        The 2J + 1 components, from m = J down to -J, as objects: each an exact `Scalar` where the
        angles allow, a SymPy expression if one holds a symbol, else a `Ball`.
        `numpy.array(ket, dtype=complex)` rounds them correctly.

    Raises
    ------
    InputError
        If J is negative or no multiple of 1/2, or an angle is not real and finite.
    LimitError
        If J exceeds the limit `j_rotation`.

    Examples
    --------
    >>> list(oracle.coherent_state(1, "pi/2", "pi/2"))
    [-i/2, sqrt(2)/2, i/2]
    """
    import numpy as np

    from oracle.exact.number_array import number_array

    [two_J] = doubled_arguments(("J",), J)
    require_rotation_size(two_J)
    polar, azimuth = real_argument(theta, "theta"), real_argument(phi, "phi")
    components = (
        rotation_element(two_J, two_m, two_J, polar, [(-two_m, azimuth)])
        for two_m in range(two_J, -two_J - 1, -2)
    )
    return number_array(np.fromiter(components, object, two_J + 1))
