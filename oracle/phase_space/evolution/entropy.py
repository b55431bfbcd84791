"""The von Neumann entropy of a Hermitian matrix of balls, however its eigenvalues cluster."""

import mpmath
from flint import acb, acb_mat, arb, ctx

from oracle.errors import InputError
from oracle.phase_space.evolution.certified_step import euclidean_norm


def _approximate_eigenvectors(matrix: acb_mat) -> acb_mat:
    arithmetic = mpmath.mp.clone()
    arithmetic.prec = ctx.prec
    size = matrix.nrows()
    middle = arithmetic.matrix(
        [[arithmetic.mpc(z.real.mid(), z.imag.mid()) for z in row] for row in matrix.tolist()]
    )
    vectors = arithmetic.eighe((middle + middle.H) / 2)[1]
    return acb_mat([[acb(vectors[r, c]) for c in range(size)] for r in range(size)]).mid()


def _eigenvalues(matrix: acb_mat) -> list[arb]:
    """Weyl's inequality bounds those of Q* A Q, and Ostrowski's the effect of a Q not unitary."""
    vectors, states = _approximate_eigenvectors(matrix), range(matrix.nrows())
    adjoint = vectors.conjugate().transpose()
    turned, gram = adjoint * matrix * vectors, adjoint * vectors
    diagonal = [turned[k, k].real.mid() for k in states]
    shift = euclidean_norm(turned[r, c] - diagonal[r] * (r == c) for r in states for c in states)
    stretch = euclidean_norm(gram[r, c] - int(r == c) for r in states for c in states)
    return [arb(value, shift.upper()) / arb(1, stretch.upper()) for value in diagonal]


def entropy_in_bits(matrix: acb_mat) -> arb:
    total = arb(0)
    if not all(entry.is_finite() for entry in matrix.entries()):
        return arb("nan")
    for value in _eigenvalues(matrix):
        if value < 0:
            raise InputError(f"this is no state: it has the eigenvalue {value.str(5)}")
        if value > 0:
            total -= value * value.log()
        elif not value.is_zero():
            top = value.abs_upper()
            # -x log x rises up to 1/e and never exceeds it.
            total += arb(0, (top * top.log()).abs_upper() if top < 0.25 else 1)
    return total / arb(2).log()
