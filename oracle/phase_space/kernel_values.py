"""A value of a Wigner, Husimi or Glauber function straight from the matrix, as tr(A Delta).

For one spin with n = N + 1 states, Delta[a, b] = exp(i phi (a - b)) delta[a, b], with delta real
and symmetric. It is found in n^2 steps, where rotating the kernel of the pole would take n^3:

- Row 0, with entry b scaled by sqrt(C(N, b)), holds the coefficients of q(cos + z sin) in z. Here
  q is the Husimi function of the kernel, a sum of Legendre polynomials.
- The kernel commutes with cos Jz + sin Jx, which gives each row from the two before it.

Both lose a few bits for each state, which the balls record and spare precision pays for. With the
power sin^(b - a) taken out of each entry, nothing is divided by sin, so the poles are no exception.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import mul

from flint import acb, arb, arb_poly, ctx, fmpq_poly

from oracle.exact.combinations import Terms, support
from oracle.exact.enclosures import working_precision
from oracle.exact.long_work import announce
from oracle.exact.reals import RealArgument
from oracle.exact.scalar import ball_of
from oracle.operators.given import BallRow

HUSIMI, WIGNER, GLAUBER = 1, 0, -1  # how often each is smoothed, counting from Wigner's

# Bits lost for each state, from pole to pole: at most 1.85 in all, and 1.45 in the rows.
_GUARD_IN_ALL, _GUARD_IN_ROWS = 2, 1.6


def _identity_value(size: int) -> arb:
    return (size / (4 * arb.pi())).sqrt()


def rank_weights(size: int, smoothings: int) -> list[arb]:
    """What each rank of one spin's Wigner function is multiplied by."""
    squares = [1 / _identity_value(size) ** 2]
    for j in range(1, size):
        squares.append(squares[-1] * (size - j) / (size + j))
    return [square.sqrt() ** smoothings for square in squares]


def _first_row(size: int, smoothings: int, cos: arb) -> list[arb]:
    overlap = arb_poly([])
    for j, weight in enumerate(rank_weights(size, smoothings + 1)):
        overlap += arb_poly(fmpq_poly.legendre_p(j)) * (weight * (2 * j + 1) / (4 * arb.pi()))
    shifted = overlap(arb_poly([cos, 1]))
    return [shifted[k] for k in range(size)]


def _following_row(
    size: int, a: int, before: list[arb], row: list[arb], sin_squared: arb, twice_cos: arb
) -> list[arb]:
    """Row a + 1 of delta[a, a + k] sqrt(C(N, a) C(N, a + k)) / sin^k, which runs over k from 0."""
    left, padded = size - a - 1, [*row, arb(0)]
    return [
        (
            sin_squared * (padded[k + 2] * (a + k + 2) - before[k + 2] * (size - a))
            + row[k] * (left - k)
            - twice_cos * row[k + 1] * (k + 1)
        )
        / (a + 1)
        for k in range(left)
    ]


def _real_kernel(size: int, smoothings: int, theta: RealArgument) -> list[list[arb]]:
    """delta[a, b] sqrt(C(N, a) C(N, b))."""
    bits = ctx.prec + 2 * size.bit_length()
    with working_precision(bits + _GUARD_IN_ALL * size):
        sin, cos = theta.ball().sin_cos()
        sin_squared, twice_cos = sin * sin, 2 * cos
        before, scaled = [arb(0)] * (size + 1), _first_row(size, smoothings, cos)
    powers = [sin**k for k in range(size)]
    rows: list[list[arb]] = []
    for a in range(size):
        announce(a, size, "rows of the kernel")
        rows.append([row[a] for row in rows] + list(map(mul, scaled, powers)))
        with working_precision(bits + int(_GUARD_IN_ROWS * (size - a))):
            before, scaled = (
                scaled,
                _following_row(size, a, before, scaled, +sin_squared, +twice_cos),
            )
    return rows


@dataclass(frozen=True)
class _Kernel:
    """Delta[b, a] = conj(ket[a]) middle[a][b] ket[b]. Husimi's, a projector, has no middle."""

    ket: list[acb]
    middle: list[list[arb]] | None

    def weight(self, row: int, column: int) -> acb:
        """Of a stored basis matrix, which on the diagonal ends in -1."""

        def entry(a: int, b: int) -> acb:
            return self.ket[a].conjugate() * self.ket[b] * (self.middle[a][b] if self.middle else 1)

        return entry(row, column) if row != column else entry(row, row) - entry(-1, -1)


def _kernel(size: int, smoothings: int, theta: RealArgument, phi: RealArgument) -> _Kernel:
    roots = [arb(math.comb(size - 1, b)).sqrt() for b in range(size)]
    azimuth = phi.ball()
    phases = [acb(0, b * azimuth).exp() for b in range(size)]
    if smoothings == HUSIMI:
        sin, cos = (theta.ball() / 2).sin_cos()
        ket = [roots[b] * cos ** (size - 1 - b) * sin**b * phases[b] for b in range(size)]
        return _Kernel(ket, None)
    ket = [phase / root for phase, root in zip(phases, roots, strict=True)]
    return _Kernel(ket, _real_kernel(size, smoothings, theta))


def _kronecker(left: list[acb], right: list[acb]) -> list[acb]:
    return [x * y for x in left for y in right]


def value_of_rows(
    sizes: Sequence[int], rows: Iterable[BallRow], smoothings: int, angles: Sequence[RealArgument]
) -> acb:
    kernels = [_kernel(n, smoothings, *angles[2 * k : 2 * k + 2]) for k, n in enumerate(sizes)]
    ket, total = reduce(_kronecker, (kernel.ket for kernel in kernels)), acb(0)
    strides = [math.prod(sizes[site + 1 :]) for site in range(len(sizes))]
    for done, (row, columns, balls) in enumerate(rows):
        announce(done, len(ket), "rows of the matrix")
        terms = map(mul, balls, map(ket.__getitem__, columns))
        if smoothings != HUSIMI:
            local = zip(kernels, strides, sizes, strict=True)
            middle = reduce(_kronecker, (k.middle[row // s % n] for k, s, n in local if k.middle))
            terms = map(mul, terms, map(middle.__getitem__, columns))
        total += ket[row].conjugate() * sum(terms, acb(0))
    return total


def value_of_terms(
    sizes: Sequence[int], terms: Terms, smoothings: int, angles: Sequence[RealArgument]
) -> acb:
    """For the terms of an operator, on a system of any dimension."""
    kernels = {k: _kernel(sizes[k], smoothings, *angles[2 * k : 2 * k + 2]) for k in support(terms)}
    units = [_identity_value(size) ** (1 - smoothings) for size in sizes]
    products = (
        math.prod((kernels[k].weight(r, c) / units[k] for k, r, c in product), start=ball_of(value))
        for product, value in terms.items()
    )
    return sum(products, acb(0)) * math.prod(units)
