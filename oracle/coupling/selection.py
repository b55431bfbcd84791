"""Selection rules, on doubled integers."""


def is_triad(two_a: int, two_b: int, two_c: int) -> bool:
    """Whether a and b can couple to c."""
    return abs(two_a - two_b) <= two_c <= two_a + two_b and not (two_a + two_b + two_c) % 2


def is_projection(two_j: int, two_m: int) -> bool:
    """Whether m is one of -j, -j + 1, ..., j."""
    return abs(two_m) <= two_j and not (two_j - two_m) % 2


def couplings(two_a: int, two_b: int) -> range:
    """Twice every c to which a and b can couple."""
    return range(abs(two_a - two_b), two_a + two_b + 1, 2)
