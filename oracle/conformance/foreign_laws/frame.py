"""Finding which spin operators turn each sphere of a kernel, so that no convention is assumed.

A linear, covariant map sends the components of a spin to multiples of the coordinates x, y, z of
one sphere. So the kernel itself tells which operators generate the rotations of each sphere. They
must be spin operators for which the basis is one of eigenstates, in any order and with any phases.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, permutations, product

import numpy as np

from oracle.conformance.foreign_laws import quadrature
from oracle.conformance.foreign_laws.geometry import (
    commutator,
    directions,
    embedded_spin,
    hermitian_part,
)
from oracle.conformance.foreign_laws.kernel import TRANSFORM, Kernel
from oracle.conformance.foreign_laws.statement import Array, Reals, Refuted, Undecided, norm
from oracle.conformance.foreign_laws.subject import measured

_MOST_CALLS = 40_000
_NEED = "a covariant kernel sends Ix, Iy and Iz of a spin to three perpendicular axes of one sphere"


@dataclass(frozen=True)
class _Fit:
    """The functions of Ix, Iy and Iz are the rows of `slopes` times (x, y, z) of the sphere."""

    sphere: int
    slopes: Reals
    operators: Array

    @property
    def generators(self) -> Array:
        left, _, right = np.linalg.svd(self.slopes)
        orientation = left @ right
        return np.tensordot(orientation.T * np.sign(np.linalg.det(orientation)), self.operators, 1)

    @property
    def axes(self) -> str:
        rows = np.round(self.slopes / np.linalg.norm(self.slopes, axis=1)[:, None], 3) + 0.0
        return ", ".join(
            "-" * int(row.sum() < 0) + "xyz"[row.nonzero()[0][0]]
            if np.count_nonzero(row) == 1
            else f"({' '.join(f'{part:g}' for part in row)})"
            for row in rows
        )


def _made_real(values: Array) -> Reals:
    """A constant phase is for the law of reality to find."""
    real: Reals = (values * np.exp(-0.5j * np.angle(np.sum(values**2)))).real
    return real


def _fit(kernel: Kernel, operators: Array, site: int) -> _Fit:
    points = kernel.probes(3 * len(kernel.spins) + 6)
    values = np.array([kernel.values(operator, points) for operator in operators]).T
    if norm(values) <= 10 * kernel.bench.rtol * kernel.scale(operators):
        raise Undecided(f"the functions of Ix, Iy and Iz of spin {site + 1} are 0")
    for sphere in range(len(kernel.spins)):
        coordinates = directions(points[:, sphere])
        slopes = np.linalg.lstsq(coordinates + 0j, values)[0].T
        if norm(coordinates @ slopes.T - values) <= kernel.slack * norm(values):
            real = _made_real(slopes)
            products = real @ real.T
            if norm(3 * products / products.trace() - np.eye(3)) <= kernel.slack:
                return _Fit(sphere, real, operators)
            raise Refuted(
                f"{_NEED}, but for spin {site + 1} the axes are skew or of unequal length: "
                f"{np.round(real / abs(real).max(), 6).tolist()}"
            )
    raise Refuted(
        f"{_NEED}, but for spin {site + 1} the functions are not linear in x, y and z of any sphere"
    )


def _in_order(kernel: Kernel, sizes: Sequence[int]) -> Array:
    """For a basis that is a Kronecker product of these sizes, with m descending or ascending."""
    fits = [_fit(kernel, embedded_spin(sizes, site), site) for site in range(len(sizes))]
    spheres = [fit.sphere + 1 for fit in fits]
    if len(set(spheres)) < len(fits):
        raise Refuted(f"{_NEED}, but two spins share a sphere")
    axes = dict.fromkeys(fit.axes for fit in fits)
    kernel.constants["axes of Ix, Iy, Iz"] = "; ".join(axes)
    if len(fits) > 1:
        kernel.constants["spheres of the spins, slowest index first"] = (
            "in order" if spheres == sorted(spheres) else ", ".join(map(str, spheres))
        )
    fits.sort(key=lambda fit: fit.sphere)
    kernel.compare_senses([np.linalg.det(fit.slopes / abs(fit.slopes).max()) for fit in fits])
    return np.array([fit.generators for fit in fits])


def _hermitian_basis(dimension: int) -> Iterator[Array]:
    for row, column in product(range(dimension), repeat=2):
        unit = np.zeros((dimension, dimension), complex)
        unit[row, column] = 1j if row > column else 1
        yield (unit + unit.conj().T) / norm(unit + unit.conj().T)


def _first_moments(kernel: Kernel) -> Array | None:
    """The kernel's integrals against x, y and z of each sphere, unless that is too much work."""
    spheres = range(len(kernel.spins))
    degrees = [[rank + (k == each) for k, rank in enumerate(kernel.ranks)] for each in spheres]
    calls = len(degrees) if kernel.function == TRANSFORM else sum(map(quadrature.count, degrees))
    if calls * kernel.dimension**2 * max(1, kernel.dimension**2 // 256) > _MOST_CALLS:
        return None
    basis, moments = np.array(list(_hermitian_basis(kernel.dimension))), []
    for sphere, (nodes, weights) in enumerate(map(quadrature.grid, degrees)):
        values = np.array([kernel.values(matrix, nodes) for matrix in basis])
        integrals = _made_real((values * weights) @ directions(nodes[:, sphere]))
        moments.append(np.tensordot(integrals.T, basis, 1))
    return np.array(moments)


def _as_spins(kernel: Kernel, moments: Array) -> Array | None:
    """The moments, if multiples of them are spin operators whose functions are x, y and z."""
    scales = [np.vdot(1j * z, commutator(x, y)).real / np.vdot(z, z).real for x, y, z in moments]
    spins: Array = moments / np.reshape(scales, (-1, 1, 1, 1))
    errors = []
    for (x, y, z), rank in zip(spins, kernel.ranks, strict=True):
        errors += [commutator(a, b) - 1j * c for a, b, c in ((x, y, z), (y, z, x), (z, x, y))]
        errors.append(x @ x + y @ y + z @ z - rank * (rank + 2) / 4 * kernel.identity)
    for first, second in combinations(spins, 2):
        errors += [commutator(a, b) for a, b in product(first, second)]
    if not norm(errors) <= kernel.slack * norm(spins):
        return None
    try:
        for site, spin in enumerate(spins):
            _fit(kernel, np.array(list(map(hermitian_part, spin))), site)
    except Refuted:
        return None
    return spins


def _has_diagonal_component(spin: Array, slack: float) -> bool:
    off_diagonal = (spin * (1 - np.eye(len(spin[0])))).reshape(3, -1)
    parts = np.hstack([off_diagonal.real, off_diagonal.imag])
    return bool(np.linalg.svd(parts, compute_uv=False)[-1] <= slack * norm(spin))


@measured
def generators(kernel: Kernel) -> Array:
    """The operators that turn each sphere about its x, y and z, as [sphere, axis, row, column]."""
    objections = []
    for sizes in dict.fromkeys([kernel.sizes, kernel.sizes[::-1], *permutations(kernel.sizes)]):
        try:
            return _in_order(kernel, sizes)
        except Refuted as objection:
            objections.append(str(objection))
    if (moments := _first_moments(kernel)) is None:
        raise Refuted(
            objections[0],
            "Each order of the spins was tried, with m descending or ascending. "
            "Other orders of the basis are not searched for spins this large.",
        )
    if (spins := _as_spins(kernel, moments)) is None:
        raise Refuted(objections[0])
    if not all(_has_diagonal_component(spin, kernel.slack) for spin in spins):
        raise Refuted(
            objections[0],
            "It treats other operators as the spins, as if the matrix were not in a basis of "
            "eigenstates of Iz.",
        )
    kernel.constants["basis"] = "eigenstates of Iz in an unusual order, or with unusual phases"
    return spins


@measured
def rank_weights(kernel: Kernel) -> list[Reals]:
    """For each sphere, the weight of each rank over that of rank 0. Wigner functions have 1."""
    pole, weights = np.zeros((1, len(kernel.spins), 2)), []
    for (_, _, z), rank in zip(generators(kernel), kernel.ranks, strict=True):
        orders, states = np.linalg.eigh(z)
        levels = np.rint(orders + rank / 2).astype(int)
        # The tensor operators T_j0 are the orthonormal polynomials in Iz.
        legendre = np.polynomial.legendre.legvander(np.linspace(-1, 1, rank + 1), rank)
        polynomials, triangle = np.linalg.qr(legendre)
        tensors = (polynomials * np.sign(triangle.diagonal())).T[:, levels]
        matrices = (hermitian_part((states * tensor) @ states.conj().T) for tensor in tensors)
        values = np.concatenate([kernel.values(matrix, pole) for matrix in matrices])
        weights.append((values / values[0]).real / np.sqrt(2 * np.arange(rank + 1) + 1))
    return weights


def has_weights(kernel: Kernel, expected: Reals) -> bool:
    """Whether those of all spheres in turn are these, up to signs and the run's tolerance."""
    errors = abs(np.concatenate(rank_weights(kernel))) - expected
    return bool(abs(errors).max() <= kernel.bench.rtol * kernel.dimension * expected.max())


def husimi_weights(rank: int) -> Reals:
    ratios = [(rank - j + 1) / (rank + j + 1) for j in range(1, rank + 1)]
    return np.array([math.sqrt(math.prod(ratios[:j])) for j in range(rank + 1)])
