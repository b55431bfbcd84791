"""Rotations as users give them: one quaternion for each spin that turns."""

from collections.abc import Sequence
from math import lcm

from oracle.errors import InputError
from oracle.exact.scalar import Scalar, as_scalar, terms_of

Quaternion = tuple[Scalar, Scalar, Scalar, Scalar]


def as_quaternion(components: Sequence[object]) -> Quaternion:
    """(w, x, y, z), of any nonzero length: the turn by 2 atan2(|(x, y, z)|, w) about (x, y, z)."""
    if not hasattr(components, "__len__") or len(components) != 4:
        raise InputError(f"a rotation is a quaternion (w, x, y, z), not {components!r}")
    w, x, y, z = (as_scalar(component, "a component of a quaternion") for component in components)
    if any(component.imag for component in (w, x, y, z)) or not (w or x or y or z):
        raise InputError(f"a quaternion must be real and not zero, but is {(w, x, y, z)}")
    return w, x, y, z


def composed(second: Quaternion, first: Quaternion) -> Quaternion:
    """One turn after another."""
    (a, b, c, d), (w, x, y, z) = second, first
    return (
        a * w - b * x - c * y - d * z,
        a * x + b * w + c * z - d * y,
        a * y - b * z + c * w + d * x,
        a * z + b * y - c * x + d * w,
    )


def without_denominators(quaternion: Quaternion) -> Quaternion:
    """The same turn."""
    factor = lcm(*(c.denominator for part in quaternion for c in terms_of(part).values()))
    w, x, y, z = (part * factor for part in quaternion)
    return w, x, y, z
