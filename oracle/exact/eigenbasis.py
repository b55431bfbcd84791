"""Eigenvectors of a Hermitian matrix of balls, however its eigenvalues cluster.

They are guessed in doubles and improved by Newton steps. Nothing rests on that: every bound comes
from the residual H V - V L and from V* V - 1, which are enclosed afterwards.
"""

from dataclasses import dataclass
from itertools import chain

import numpy
from flint import acb, acb_mat, arb, ctx

from oracle.exact.enclosures import working_precision
from oracle.exact.kept import norm_bound
from oracle.exact.long_work import announce

_SMALLEST_GAP = 2.0**-20  # of the norm; eigenvalues that are closer are told apart by themselves
_NOISE = 2**10


def adjoint(matrix: acb_mat) -> acb_mat:
    return matrix.conjugate().transpose()


def _identity(size: int) -> acb_mat:
    return acb_mat(size, size, 1)


def _newton_step(matrix: acb_mat, vectors: acb_mat, cluster_of: list[int]) -> acb_mat:
    """The E for which V (1 + E) is orthonormal, and couples no two clusters, to first order."""
    back = adjoint(vectors)
    turned, gram = (back * (matrix * vectors).mid()).tolist(), (back * vectors).tolist()
    values = [(turned[k][k] / gram[k][k]).real for k in range(len(gram))]
    return acb_mat(
        [
            [
                (int(r == c) - gram[r][c]) / 2
                if cluster_of[r] == cluster_of[c]
                else (turned[r][c] - value * gram[r][c]) / (value - values[r])
                for c, value in enumerate(values)
            ]
            for r in range(len(values))
        ]
    ).mid()


def _within_clusters(
    matrix: acb_mat, vectors: acb_mat, cluster_of: list[int], floor: arb
) -> acb_mat:
    columns = vectors.transpose().tolist()
    for cluster in set(cluster_of):
        start, count = cluster_of.index(cluster), cluster_of.count(cluster)
        if count > 1:
            part = acb_mat(columns[start : start + count]).transpose()
            inner = _approximate_vectors(adjoint(part) * (matrix * part), floor)
            columns[start : start + count] = (part * inner).transpose().tolist()
    return acb_mat(columns).transpose().mid()


def _approximate_vectors(matrix: acb_mat, floor: arb) -> acb_mat:
    """Nearly unitary; what is left off the diagonal is about `floor`, or else rounding."""
    size, bits = matrix.nrows(), ctx.prec
    centred = (
        (matrix + adjoint(matrix)) / 2 - _identity(size) * (matrix.trace().real / size)
    ).mid()
    spread = norm_bound(centred.entries())
    if size == 1 or not (spread.is_finite() and spread > floor):
        return _identity(size)
    centred = (centred / spread).mid()
    doubles = numpy.array(list(map(complex, centred.entries()))).reshape(size, size)
    values, guess = numpy.linalg.eigh(doubles if doubles.imag.any() else doubles.real)
    cluster_of = [0, *numpy.cumsum(numpy.diff(values) > _SMALLEST_GAP).tolist()]
    vectors, level = acb_mat(guess.tolist()), 128
    if not cluster_of[-1]:  # only rounding kept it from being a multiple of the identity
        return _identity(size)
    for _ in range(bits.bit_length() + 4):
        announce(min(level, bits), bits, f"bits of {size} eigenvectors")
        with working_precision(min(level, bits)):
            step = _newton_step(centred, vectors, cluster_of)
            vectors = (vectors + vectors * step).mid()
            error = max((norm_bound(step.entries()) ** 2).upper(), arb(2) ** -ctx.prec)
            inner_floor = max((floor / spread).upper(), _NOISE * error)
            vectors = _within_clusters(centred, vectors, cluster_of, inner_floor)
        if not error.is_finite() or error < arb(2) ** (1 - bits):
            break
        level = max(128, 32 - 2 * int(float(error.log()) / 0.693))
    return vectors


@dataclass(frozen=True)
class Eigenbasis:
    """Exact V and rising L with |H V - V L| <= `residual` and |V* V - 1| <= `skew`.

    The norms are Frobenius norms, and H is any Hermitian matrix within the balls.
    """

    vectors: acb_mat
    values: list[arb]
    residual: arb
    skew: arb

    def propagator_error(self, time: arb) -> arb:
        """A bound on |exp(-iHt) - V exp(-iLt) V*|, by Duhamel's formula. It needs no gap."""
        return (self.skew + abs(time) * self.residual * (1 + self.skew)).upper()

    def value_error(self) -> arb:
        """How far the kth eigenvalue can lie from the kth of `values`, by Kahan's bound."""
        return (4 * self.residual).upper() if self.skew < 0.5 else arb("inf")

    def projector_error(self, states: range) -> arb:
        """A bound on |P - V V*|, for the projector P on these eigenvalues and those columns."""
        edges = (k for k in (states.start, states.stop) if 0 < k < len(self.values))
        gaps = [self.values[k] - self.values[k - 1] - self.value_error() for k in edges]
        if not all(gap > 0 for gap in gaps):
            return arb("inf")
        leak = sum((self.residual / gap for gap in gaps), arb(0))
        return (self.skew + 2 * leak * (1 + self.skew)).upper()


def eigenbasis(matrix: acb_mat) -> Eigenbasis:
    size = matrix.nrows()
    floor = norm_bound(matrix.entries()) * arb(2) ** (4 - ctx.prec)
    vectors = _approximate_vectors(matrix, floor)
    columns = zip(*(each.transpose().tolist() for each in (vectors, matrix * vectors)), strict=True)
    found = []
    for vector, image in columns:
        quotient = sum((x.conjugate() * y for x, y in zip(vector, image, strict=True)), acb(0))
        value = quotient.real.mid()
        found.append((value, vector, [y - value * x for x, y in zip(vector, image, strict=True)]))
    found.sort(key=lambda each: each[0])
    return Eigenbasis(
        acb_mat([vector for _, vector, _ in found]).transpose(),
        [value for value, _, _ in found],
        norm_bound(chain.from_iterable(residual for _, _, residual in found)),
        norm_bound((adjoint(vectors) * vectors - _identity(size)).entries()),
    )


def eigenbasis_work(size: int) -> int:
    """In products of two balls, as measured at 50 digits."""
    return 3 * size**3 + 200 * size**2
