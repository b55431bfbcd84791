"""True values that owe nothing to spin-oracle: from SymPy, mpmath, or a definition.

Each function takes the arguments that an adapter would get, and is called with enough digits.
"""

from functools import reduce
from itertools import product

import mpmath
import numpy as np
import sympy
from sympy.physics import wigner

_BITS_OF_A_ZERO = 3000  # mpmath cannot tell a smaller sum from 0, and must be told so.


def _from_sympy(symbol, order=None):
    def value(*momenta):
        try:
            exact = symbol(*(sympy.Rational(momenta[k]) for k in order or range(len(momenta))))
        except ValueError:  # how SymPy says that a selection rule is broken
            return 0
        return mpmath.mpf(sympy.N(exact, 30, maxn=1000))

    return value


clebsch_gordan = _from_sympy(wigner.clebsch_gordan, (0, 2, 4, 1, 3, 5))
wigner_3j = _from_sympy(wigner.wigner_3j)
wigner_6j = _from_sympy(wigner.wigner_6j)
wigner_9j = _from_sympy(wigner.wigner_9j)
racah_w = _from_sympy(wigner.racah)
gaunt = _from_sympy(wigner.gaunt)
real_gaunt = _from_sympy(wigner.real_gaunt)


def wigner_d(j, m1, m2, beta):
    if any(abs(m) > j or (j - m) % 1 for m in (m1, m2)):
        return 0
    a, b, n = int(abs(m1 - m2)), int(abs(m1 + m2)), int(j - max(abs(m1), abs(m2)))
    cos, sin = mpmath.cos_sin(mpmath.mpf(beta) / 2)
    norm = mpmath.sqrt(mpmath.binomial(n + a + b, a) / mpmath.binomial(n + a, a))
    polynomial = mpmath.jacobi(n, a, b, mpmath.cos(beta), zeroprec=_BITS_OF_A_ZERO)
    return (-1) ** int(max(m1 - m2, 0)) * norm * sin**a * cos**b * polynomial


def wigner_D(j, m1, m2, alpha, beta, gamma):
    phase = m1 * mpmath.mpf(alpha) + m2 * mpmath.mpf(gamma)
    return mpmath.expj(-phase) * wigner_d(j, m1, m2, beta)


def spherical_harmonic(l, m, theta, phi):
    return mpmath.spherharm(l, m, theta, phi, zeroprec=_BITS_OF_A_ZERO) if abs(m) <= l else 0


def real_spherical_harmonic(l, m, theta, phi):
    value = spherical_harmonic(l, abs(m), theta, phi) * (
        (-1) ** abs(m) * mpmath.sqrt(2) if m else 1
    )
    return value.imag if m < 0 else value.real


def associated_legendre(l, m, x):
    if abs(m) > l:
        return 0
    ratio = mpmath.factorial(l + m) / mpmath.factorial(l - m)
    return mpmath.sqrt(ratio) * wigner_d(l, m, 0, mpmath.acos(x))


def _projections(J):
    return [J - k for k in range(round(2 * J) + 1)]


def coherent_state(J, theta, phi):
    return np.array([wigner_D(J, m, J, phi, theta, 0) for m in _projections(J)])


def husimi_function(spins, matrix, angles):
    kets = (coherent_state(J, *point) for J, point in zip(spins, angles, strict=True))
    ket = reduce(np.kron, kets)
    entries = zip(*matrix.nonzero(), strict=True)
    return mpmath.fsum(ket[a].conjugate() * complex(matrix[a, b]) * ket[b] for a, b in entries)


def _kernel(J, theta, phi):
    """The sum of conj(Y_jm) T_jm."""
    ms = _projections(J)
    entries = [
        mpmath.fsum(
            mpmath.sqrt(mpmath.mpf(2 * j + 1) / len(ms))
            * clebsch_gordan(J, right, j, left - right, J, left)
            * mpmath.conj(spherical_harmonic(j, int(left - right), theta, phi))
            for j in range(int(abs(left - right)), len(ms))
        )
        for left, right in product(ms, ms)
    ]
    return np.array(entries).reshape(len(ms), -1)


def wigner_function(spins, matrix, angles):
    kernels = (_kernel(J, *point) for J, point in zip(spins, angles, strict=True))
    return (reduce(np.kron, kernels) * matrix.T).sum()


def evolve(spins, hamiltonian, rho, t):
    propagator = mpmath.expm(mpmath.matrix(hamiltonian.tolist()) * mpmath.mpc(0, -t))
    return np.array((propagator * mpmath.matrix(rho.tolist()) * propagator.H).tolist())
