"""The nearest double of a ball, where that is certain."""

from math import nan

from flint import arb

# For products of balls that have about 100 correct bits.
PRODUCT_BITS = 128


def nearest(ball: arb) -> float:
    """The double to which the whole ball rounds; NaN if its ends round differently."""
    high = float(ball.upper())
    return high if float(ball.lower()) == high else nan
