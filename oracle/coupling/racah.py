"""Racah's formula for the 6j symbol: a whole sum over the square root of four triad weights."""

from collections.abc import Iterator
from itertools import islice

from gmpy2 import comb, mpz

from oracle.coupling.series import exact_sum, quartic_values, truncated_tail

_SHORT_SERIES = 40
_LEAST_BITS = 192


def triad_weight(two_a: int, two_b: int, two_c: int) -> mpz:
    """1 / Delta(a b c)^2 = (a + b + c + 1)! / ((a + b - c)! (a - b + c)! (b + c - a)!)."""
    perimeter = (two_a + two_b + two_c) // 2
    return (perimeter + 1) * comb(perimeter, two_a) * comb(two_a, perimeter - two_b)


class RacahSeries:
    """The sum of (-1)^k (k + 1)! / ((k - a1)! ... (k - a4)! (b1 - k)! (b2 - k)! (b3 - k)!).

    The a are the perimeters of the four triads, and the b those of the three quadrilaterals.
    """

    __slots__ = ("_perimeters", "first", "is_allowed", "last")

    def __init__(
        self, two_j1: int, two_j2: int, two_j3: int, two_j4: int, two_j5: int, two_j6: int
    ) -> None:
        two_a1, two_a2 = two_j1 + two_j2 + two_j3, two_j1 + two_j5 + two_j6
        two_a3, two_a4 = two_j4 + two_j2 + two_j6, two_j4 + two_j5 + two_j3
        a1, a2, a3, a4 = two_a1 // 2, two_a2 // 2, two_a3 // 2, two_a4 // 2
        b1, b2, b3 = a1 + a2 - two_j1, a1 + a3 - two_j2, a1 + a4 - two_j3
        self._perimeters = a1, a2, a3, a4, b1, b2, b3
        self.first, self.last = max(a1, a2, a3, a4), min(b1, b2, b3)
        # The twelve differences b - a are the twelve triangle inequalities.
        self.is_allowed = self.first <= self.last and not (two_a1 | two_a2 | two_a3 | two_a4) % 2

    def _term(self, k: int) -> mpz:
        """The seven factorials below add up to k, so this is k + 1 times a multinomial."""
        a1, a2, a3, a4, b1, b2, b3 = self._perimeters
        pair1, pair2, pair3 = b1 - a1, b2 - a2, b3 - a3
        size = (
            (k + 1) * comb(pair1, k - a1) * comb(pair2, k - a2) * comb(pair3, k - a3)
            * (comb(pair1 + pair2, pair1) * comb(a4, pair3) * comb(k, a4))
        )  # fmt: skip
        return -size if k % 2 else size

    def _ratios_after(self, k: int) -> tuple[Iterator[int], Iterator[int]]:
        """Of term k + 1 to term k, and so on upwards."""
        a1, a2, a3, a4, b1, b2, b3 = self._perimeters
        return (
            quartic_values(k + 2, k - b1, k - b2, k - b3),
            quartic_values(k + 1 - a1, k + 1 - a2, k + 1 - a3, k + 1 - a4),
        )

    def _ratios_before(self, k: int) -> tuple[Iterator[int], Iterator[int]]:
        """Of term k - 1 to term k, and so on downwards."""
        a1, a2, a3, a4, b1, b2, b3 = self._perimeters
        return (
            quartic_values(a1 - k, a2 - k, a3 - k, a4 - k),
            quartic_values(-1 - k, b1 + 1 - k, b2 + 1 - k, b3 + 1 - k),
        )

    def _peak(self) -> int:
        """The k of the largest term. The ratios fall in size all the way, so there is one peak."""
        a1, a2, a3, a4, b1, b2, b3 = self._perimeters
        low, high = self.first, self.last
        while low < high:
            k = (low + high + 1) // 2
            above = (k + 1) * (b1 + 1 - k) * (b2 + 1 - k) * (b3 + 1 - k)
            if above > (k - a1) * (k - a2) * (k - a3) * (k - a4):
                low = k
            else:
                high = k - 1
        return low

    def total(self) -> mpz:
        if (count := self.last - self.first) > _SHORT_SERIES:
            above, below = (list(islice(side, count)) for side in self._ratios_after(self.first))
            return exact_sum(self._term(self.first), above, below)
        # Horner's rule, without the lists that only pay for themselves over many terms.
        a1, a2, a3, a4, b1, b2, b3 = self._perimeters
        b1, b2, b3 = b1 + 1, b2 + 1, b3 + 1
        top = bottom = 1
        for k in range(self.last, self.first, -1):
            bottom *= (k - a1) * (k - a2) * (k - a3) * (k - a4)
            top = bottom - (k + 1) * (b1 - k) * (b2 - k) * (b3 - k) * top
        return self._term(self.first) * top // bottom

    def bounds(self, shift: int) -> tuple[mpz, mpz, int]:
        """(low, high, shift): the sum lies between low 2^shift and high 2^shift.

        The shift is lowered if it would leave the largest term with few bits.
        """
        peak = self._peak()
        largest = self._term(peak)
        shift = max(0, min(shift, largest.bit_length() - _LEAST_BITS))
        start = largest >> shift
        # Outwards from the largest term, no rounding error grows.
        after = truncated_tail(start, *self._ratios_after(peak))
        before = truncated_tail(start, *self._ratios_before(peak))
        total, error = before + start + after, (self.last - self.first + 1) ** 2
        return total - error, total + error, shift
