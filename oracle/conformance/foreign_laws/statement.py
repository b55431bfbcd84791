"""What a law asserts of rounded numbers, and the ways in which a case can end without a pass."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]  # of complex doubles
Reals = NDArray[np.float64]


class Verdict(Exception):
    """`is_of_case` is false if it came from measuring a constant, and so concerns no one case."""

    is_of_case = True


class Failed(Verdict):
    """The fault is the implementation's. `error` is the tolerance that would have allowed it."""

    def __init__(self, message: str, diagnosis: str | None = None, error: float = math.inf) -> None:
        super().__init__(message)
        self.diagnosis, self.error = diagnosis, error


class Refuted(Failed):
    """The law does not hold."""


class Broken(Failed):
    """A call raised, crashed, hung, or gave no finite value of the right shape."""

    def __init__(self, message: str, status: str) -> None:
        super().__init__(message)
        self.status = status


class Declined(Verdict):
    """A call was outside the implementation's domain."""


class NotInTable(Verdict):
    """A case needs an entry that such a table never holds, as a Legendre function of m < 0."""


class Undecided(Verdict):
    """The law cannot be judged."""


def number_text(number: complex, digits: int = 12) -> str:
    """A part that is lost in the rounding of the other is left out."""
    noise = abs(number) * 10.0**-digits
    real, imaginary = (0.0 if abs(x) < noise else x + 0.0 for x in (number.real, number.imag))
    if not imaginary:
        return f"{real:.{digits}g}"
    return f"{real:.{digits}g}{imaginary:+.{digits}g}i" if real else f"{imaginary:.{digits}g}i"


def norm(array: ArrayLike) -> float:
    return float(np.linalg.norm(np.ravel(array)))


@dataclass(frozen=True)
class Close:
    """The two sides of `claim` differ by at most the relative tolerance times `scale`.

    `scale` is the size that the terms have before they cancel. `telling` says whether a function
    that does nothing would fail; by default, whether the left side is clearly not 0.
    """

    claim: str
    left: ArrayLike
    right: ArrayLike
    scale: float = 1.0
    telling: bool | None = None

    def check(self, rtol: float) -> bool:
        """Raise `Refuted` unless it holds; return whether it said more than 0 = 0."""
        left, right = (side.ravel() for side in np.broadcast_arrays(self.left, self.right))
        errors, allowed = abs(left - right), rtol * self.scale
        if not (np.isfinite(errors).all() and np.isfinite(allowed)):
            raise Refuted(f"{self.claim} fails: the values overflow, or one is divided by 0")
        if (error := errors.max()) > allowed:
            worst = errors.argmax()
            raise Refuted(
                f"{self.claim} fails: the left side is {number_text(left[worst])} and the right "
                f"{number_text(right[worst])}. They differ by {error:.2g}, and the tolerance "
                f"is {allowed:.2g}",
                error=float(error / self.scale) if self.scale else math.inf,
            )
        return bool(abs(left).max() > 10 * allowed) if self.telling is None else self.telling
