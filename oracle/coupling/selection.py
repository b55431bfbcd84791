"""Selection rules, on doubled integers."""


def is_triad(two_a: int, two_b: int, two_c: int) -> bool:
    """Whether a and b can couple to c."""
    return abs(two_a - two_b) <= two_c <= two_a + two_b and not (two_a + two_b + two_c) % 2


def is_projection(two_j: int, two_m: int) -> bool:
    """Whether m is one of -j, -j + 1, ..., j."""
    return abs(two_m) <= two_j and not (two_j - two_m) % 2


def is_coupling(two_j1: int, two_m1: int, two_j2: int, two_m2: int, two_j: int, two_m: int) -> bool:
    """Whether <j1 m1 j2 m2 | j m> keeps every selection rule."""
    return (
        two_m1 + two_m2 == two_m
        and is_triad(two_j1, two_j2, two_j)
        and is_projection(two_j1, two_m1)
        and is_projection(two_j2, two_m2)
        and abs(two_m) <= two_j
    )


def couplings(two_a: int, two_b: int) -> range:
    """Twice every c to which a and b can couple."""
    return range(abs(two_a - two_b), two_a + two_b + 1, 2)
