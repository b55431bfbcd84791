"""The subspace that a commutator spans from a state, and its minimal polynomial there."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from flint import fmpq, fmpq_mat

from oracle.bounds import limit
from oracle.errors import UndecidedError
from oracle.exact.combinations import Product, Terms
from oracle.exact.scalar import terms_of
from oracle.phase_space.evolution.polynomials import FREQUENCY, ROOT_OF_PI, Polynomial, Ring

Vector = dict[tuple[Product, int], Polynomial]

_MOST_FREQUENCIES = 40


def out_of_reach(reason: str) -> UndecidedError:
    return UndecidedError(
        f"no closed form is in reach: {reason}. Give every symbol a number for certified digits"
    )


@dataclass
class Budget:
    """Counts work, not time, so that the same problem is always solved or always refused."""

    spent: int = 0

    def spend(self, work: int) -> None:
        self.spent += work
        if self.spent > limit("closed_form_work"):
            raise out_of_reach("the work is past the limit closed_form_work")


def _vector(ring: Ring, terms: Terms) -> Vector:
    return {
        (p, n): part for p, value in terms.items() for n, part in ring.by_radicand(value).items()
    }


def _solve(rows: list[list[Polynomial]], budget: Budget) -> list[Polynomial]:
    """Solve an augmented system whose leading minors are not zero, by Bareiss's method."""
    size, previous = len(rows), 1
    for k, pivot_row in enumerate(rows):
        for row in rows[k + 1 :]:
            for column in range(k + 1, size + 1):
                budget.spend(len(row[column]) * len(pivot_row[k]) // 3000)
                row[column] = (row[column] * pivot_row[k] - row[k] * pivot_row[column]) / previous
        previous = pivot_row[k]
    solution: list[Polynomial] = []
    for k in reversed(range(size)):
        known = sum(a * x for a, x in zip(rows[k][k + 1 : size], solution, strict=True))
        quotient, remainder = divmod(rows[k][size] - known, rows[k][k])
        if not remainder.is_zero():
            raise out_of_reach("the subspace could not be determined")
        solution.insert(0, quotient)
    return solution


def _polynomial(ring: Ring, weights: Sequence[Polynomial]) -> Polynomial:
    """From C^(2d) v = the sum of weight_k C^(2k) v. C is Hermitian, so no root is repeated."""
    x = ring.variables[FREQUENCY]
    even = x ** (2 * len(weights)) - sum(w * x ** (2 * k) for k, w in enumerate(weights))
    return even / x if weights[0] == 0 else even


def krylov(
    ring: Ring,
    commutator: Callable[[Terms], Terms],
    state: Terms,
    budget: Budget,
    screen: Callable[[Polynomial], object],
) -> tuple[list[Vector], Polynomial]:
    """v, Cv, C^2 v... and a polynomial in C that annihilates v, over the rationals and symbols.

    The dimension is read off at one numeric point, where `screen` may also refuse cheaply. An
    unlucky point could only give a wrong polynomial, and the caller checks what comes of it.
    """
    point = [fmpq(0)] * ROOT_OF_PI
    point += [fmpq(pow(48271, k + 2, 65521), 97) for k in range(len(ring.symbols) + 1)]
    vectors = [_vector(ring, state)]
    pivots: list[tuple[Product, int]] = []
    samples: list[dict[tuple[Product, int], fmpq]] = []
    reduced: list[dict[tuple[Product, int], fmpq]] = []
    while True:
        samples.append({place: part(*point) for place, part in vectors[-1].items()})
        rest = dict(samples[-1])
        for pivot, earlier in zip(pivots, reduced, strict=True):
            factor = rest.get(pivot, 0) / earlier[pivot]
            rest |= {place: rest.get(place, 0) - factor * x for place, x in earlier.items()}
        if not (rest := {place: x for place, x in rest.items() if x}):
            break
        if len(pivots) == _MOST_FREQUENCIES:
            raise out_of_reach(f"there are more than {_MOST_FREQUENCIES} frequencies")
        pivots.append(min(rest, key=lambda place: (len(vectors[-1].get(place, ())), place)))
        reduced.append(rest)
        for _ in range(2):
            budget.spend(40 * sum(len(terms_of(value)) for value in state.values()))
            state = commutator(state)
            vectors.append(_vector(ring, state))

    numeric = fmpq_mat([[sample.get(pivot, 0) for sample in samples[:-1]] for pivot in pivots])
    weights = numeric.solve(fmpq_mat([[samples[-1].get(pivot, 0)] for pivot in pivots])).entries()
    screen(_polynomial(ring, [ring.one * weight for weight in weights]))
    rows = [[vector.get(pivot, 0 * ring.one) for vector in vectors[::2]] for pivot in pivots]
    return vectors, _polynomial(ring, _solve(rows, budget))
