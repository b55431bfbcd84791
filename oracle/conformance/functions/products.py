"""The Wigner transform, the star product and the Moyal equation, on arrays of coefficients."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from flint import acb

from oracle.conformance.calls.arguments import Arguments
from oracle.conformance.calls.convention import REVERSED_TIME, Convention, of_value
from oracle.conformance.inputs.operators import OperatorFunction, euclidean_norm, system_of
from oracle.conformance.references.operators import (
    as_balls,
    as_flint,
    coefficients_of,
    from_flint,
    operator_of,
)
from oracle.exact.scalar import I
from oracle.phase_space.transform import WignerFunction, wigner

_SWAPPED = "swapped-factors", "the factors of the star product are swapped"


class Transform(OperatorFunction):
    name = "wigner_transform"
    signature = "spins:spins matrix:matrix"
    result = "coefficients"
    basic_max_j = 6
    search_counts = ((1, 500), (3, 600), (6, 300), (10, 150))
    coupled_counts = ((4, 300), (9, 400), (18, 200), (36, 80), (64, 40))

    def exact(self, arguments: Arguments) -> Any:
        spins, matrix = arguments
        return wigner(system_of(spins).from_matrix(matrix.numbers.tolist())).coefficients()

    def balls(self, arguments: Arguments) -> Any:
        return coefficients_of(as_balls(arguments[1].numbers), arguments[0])

    def sensitivity(self, arguments: Arguments) -> float:
        return euclidean_norm(arguments[1])


class _OfTwoFunctions(OperatorFunction):
    """Through matrices, which for dense operands is quicker than structure constants."""

    result = "coefficients"
    basic_max_j = 3
    search_counts = ((1, 600), (3, 500), (6, 200), (10, 140))
    coupled_counts = ((4, 300), (9, 300), (18, 150), (36, 60), (64, 24))

    def _exact_operators(self, arguments: Arguments) -> list[Any]:
        system = system_of(arguments[0])
        arrays = (array.numbers.tolist() for array in arguments[1:])
        return [WignerFunction.from_coefficients(system, array).operator() for array in arrays]

    def _matrices(self, arguments: Arguments) -> list[Any]:
        return [as_flint(operator_of(as_balls(a.numbers), arguments[0])) for a in arguments[1:]]

    def typical(self, arguments: Arguments) -> float:
        """Of a coefficient of the product, even where the two terms of a commutator cancel."""
        norms = euclidean_norm(arguments[1]) * euclidean_norm(arguments[2])
        return float(norms / self.load(arguments) ** 1.5)

    def sensitivity(self, arguments: Arguments) -> float:
        return 4 * euclidean_norm(arguments[1]) * euclidean_norm(arguments[2])


class StarProduct(_OfTwoFunctions):
    name = "star_product"
    signature = "spins:spins a:coefficients b:coefficients"

    def exact(self, arguments: Arguments) -> Any:
        a, b = self._exact_operators(arguments)
        return wigner(a @ b).coefficients()

    def balls(self, arguments: Arguments) -> Any:
        a, b = self._matrices(arguments)
        return coefficients_of(from_flint(a * b), arguments[0])

    def relatives(self, arguments: Arguments) -> Iterator[Arguments]:
        yield arguments[0], arguments[2], arguments[1]
        yield from super().relatives(arguments)

    def conventions(self) -> Iterator[Convention]:
        yield Convention(*_SWAPPED, lambda a: (a[0], a[2], a[1]))
        yield from super().conventions()


class MoyalEquation(_OfTwoFunctions):
    name = "moyal_rhs"
    signature = "spins:spins h:coefficients rho:coefficients"
    hamiltonian = "h"

    def exact(self, arguments: Arguments) -> Any:
        h, rho = self._exact_operators(arguments)
        return wigner(h.commutator(rho) * -I).coefficients()

    def balls(self, arguments: Arguments) -> Any:
        h, rho = self._matrices(arguments)
        return coefficients_of(from_flint((h * rho - rho * h) * acb(0, -1)), arguments[0])

    def conventions(self) -> Iterator[Convention]:
        yield of_value(*REVERSED_TIME, np.negative)
        yield of_value(*_SWAPPED, np.negative)
        yield from super().conventions()


FUNCTIONS = (Transform(), StarProduct(), MoyalEquation())
