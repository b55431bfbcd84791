"""The norms and phases that turn a ball of d into a harmonic, at the working precision."""

from flint import arb

from oracle.exact.enclosures import working_precision

# Holds any sum of two doubles times whole numbers exactly.
_EXACT_SUM_BITS = 2200


def harmonic_norm(l: int) -> arb:
    """Y_lm over d^l_m0 exp(i m phi)."""
    return ((2 * l + 1) / (4 * arb.pi())).sqrt()


def real_harmonic_norm(m: int) -> arb:
    """A real harmonic over the real or imaginary part of Y_l|m|."""
    return arb(2).sqrt() * (-1 if m % 2 else 1) if m else arb(1)


def legendre_norm(l: int, m: int) -> arb:
    """P_l^m over d^l_|m|0."""
    size = (arb(l + m + 1).gamma() / arb(l - m + 1).gamma()).sqrt()
    return -size if m < 0 and m % 2 else size


def sin_cos(*turns: tuple[int, float]) -> tuple[arb, arb]:
    """Of the sum of k x angle over the pairs (2k, angle). A sum that is 0 gives exactly 0 and 1."""
    with working_precision(_EXACT_SUM_BITS):
        angle = arb(sum(arb(each) * twice for twice, each in turns)) / 2
    sin, cos = angle.sin_cos()
    return sin, cos
