"""What `evolve` returns for a numeric time."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import partial

from flint import acb, acb_mat, arb

from oracle.bounds import limit, require_within
from oracle.coupling.harmonics import spherical_harmonic
from oracle.errors import InputError, InputTypeError
from oracle.exact.ball import Ball
from oracle.exact.combinations import Product
from oracle.exact.enclosures import kept_by_precision, refine, working_precision
from oracle.exact.printing import complex_text
from oracle.exact.rounding import bits_for
from oracle.exact.scalar import ONE, PI, Scalar, ball_of
from oracle.operators.internal import sites_of, sizes_of, subsystem_of, sum_terms, with_terms
from oracle.operators.operator import Operator
from oracle.operators.propagators import CertifiedOperator
from oracle.operators.tensors import tensor_matrix
from oracle.phase_space.evaluation import read_angles
from oracle.phase_space.evolution.certified_step import (
    Enclosures,
    advance,
    euclidean_norm,
    norm_of,
    reachable_blocks,
)
from oracle.phase_space.evolution.entropy import entropy_in_bits
from oracle.phase_space.evolution.result_terms import labelled, observable_function
from oracle.phase_space.evolution.steps import Step
from oracle.phase_space.routes.expansions import identity_value, identity_value_of
from oracle.phase_space.transform import WignerFunction


class CertifiedEvolution:
    """A Wigner function at a numeric time. Every number from it is a `Ball`."""

    def __init__(self, steps: Sequence[Step], start: WignerFunction, digits: int) -> None:
        self.system = start.system
        self._start, self._digits = start, digits
        self._stages = []
        reached = list(sum_terms(start))
        for commutator, time in steps:
            blocks = list(reachable_blocks(commutator, reached))
            reached = [product for block in blocks for product in block.products]
            self._stages.append((blocks, time))
        self._enclose = kept_by_precision(self._evolve)
        refine(self._is_narrow, bits_for(digits), "the evolution")

    def _evolve(self) -> Enclosures:
        state = {product: ball_of(value) for product, value in sum_terms(self._start).items()}
        for blocks, time in self._stages:
            state = advance(blocks, state, time.ball())
        return state

    def _is_narrow(self) -> bool | None:
        size = euclidean_norm(ball_of(v * norm_of(p)) for p, v in sum_terms(self._start).items())
        error = euclidean_norm(z.rad() * ball_of(norm_of(p)) for p, z in self._enclose().items())
        return bool(error <= size * arb(10) ** -self._digits) or None

    def _number(self, evaluate: Callable[[], acb | arb], is_real: bool) -> Ball:
        return Ball(lambda: acb(evaluate()).real if is_real else evaluate(), digits=self._digits)

    def __call__(self, *angles: object) -> Ball:
        """The value at theta1, phi1, theta2, phi2..."""
        point = read_angles(len(self.system), angles)
        if any(angle.is_symbolic for angle in point):
            raise InputError(
                "a certified function takes numeric angles; a closed form takes symbols"
            )

        def evaluate() -> acb:
            state = self._enclose()
            harmonics = {
                (site, j, m): spherical_harmonic(j, m, *point[2 * site : 2 * site + 2])._ball()
                for site, j, m in {factor for product in state for factor in product}
            }
            return sum(math.prod(map(harmonics.__getitem__, p), start=z) for p, z in state.items())

        return self._number(evaluate, self._start._is_real)

    def expectation(self, observable: Operator | WignerFunction) -> Ball:
        """tr(A rho(t)), as the integral of the two Wigner functions."""
        function, area = observable_function(self._start, observable), (4 * PI) ** len(self.system)
        weights = {
            product: value.conjugate() * norm_of(product) ** 2 * area
            for product, value in sum_terms(function.conjugate()).items()
        }

        def evaluate() -> acb:
            return sum(ball_of(w) * self._enclose().get(p, 0) for p, w in weights.items())

        if function.symbols:
            raise InputError("a certified expectation value needs an observable without symbols")
        return self._number(evaluate, self._start._is_real and function._is_real)

    def distance(self, other: "CertifiedEvolution") -> Ball:
        """The Hilbert-Schmidt norm of the difference of the two operators."""
        if not isinstance(other, CertifiedEvolution):
            raise InputTypeError(f"expected a CertifiedEvolution, not {type(other).__name__}")
        self._start._require_alike(other._start)

        def evaluate() -> arb:
            ours, theirs = self._enclose(), other._enclose()
            gaps = (
                (ours.get(p, 0) - theirs.get(p, 0)) * ball_of(norm_of(p)) for p in ours | theirs
            )
            return euclidean_norm(gaps) * (4 * arb.pi()).sqrt() ** len(self.system)

        return Ball(evaluate, digits=self._digits)

    def _matrix_on(self, sites: Sequence[int]) -> acb_mat:
        """The inverse transform, with the other spins traced out."""
        sizes, dimension = sizes_of(self.system), subsystem_of(self.system, sites).dimension
        scale = ball_of(ONE * (self.system.dimension // dimension) / identity_value_of(sizes))
        entries: dict[tuple[int, int, Product], acb] = {
            (0, 0, product): value * scale
            for product, value in self._enclose().items()
            if all(factor[0] in sites for factor in product)
        }
        for site in sites:
            size, before = sizes[site], entries
            local = {(0, 0): [((k, k), acb(1)) for k in range(size)]}
            entries = defaultdict(acb)
            for (row, column, rest), value in before.items():
                index, rest = (
                    (rest[0][1:], rest[1:]) if rest and rest[0][0] == site else ((0, 0), rest)
                )
                if index not in local:
                    tensor = tensor_matrix(size, *index) * identity_value(size)
                    local[index] = [(place, ball_of(v)) for place, v in tensor.entries.items()]
                for (r, c), weight in local[index]:
                    entries[row * size + r, column * size + c, rest] += value * weight
        matrix = acb_mat(dimension, dimension)
        for (row, column, _), value in entries.items():
            matrix[row, column] = value
        return matrix

    def operator(self) -> CertifiedOperator:
        enclose = partial(self._matrix_on, range(len(self.system)))
        return CertifiedOperator(self.system, enclose, self._digits)

    def entropy(self, *spins: int) -> Ball:
        """The von Neumann entropy, in bits, of these spins with the others traced out."""
        sites = sites_of(self.system, spins) or list(range(len(self.system)))
        part = subsystem_of(self.system, sites)
        require_within("entropy_dimension", part.dimension, "the dimension of the part")
        trace = self._start.integral() * identity_value_of(sizes_of(self.system))
        if trace != 1 or not self._start._is_real:
            raise InputError(
                f"entropy needs a Hermitian state of trace 1; the trace is {trace}. Floats count "
                "exactly, so mend rounding: take rho + rho.adjoint(), and divide it by its trace"
            )
        result = Ball(lambda: entropy_in_bits(self._matrix_on(sites)), digits=self._digits)
        with working_precision(bits_for(self._digits)):
            result._ball()  # refuses a negative eigenvalue now
            if part.dimension < self.system.dimension <= limit("entropy_dimension"):
                entropy_in_bits(self._matrix_on(range(len(self.system))))  # also one of the whole
        return result

    def _written(self, form: str, latex: bool) -> str:
        with working_precision(bits_for(self._digits)):
            sums: dict[str, acb] = defaultdict(acb)
            for product, ball in sorted(self._enclose().items(), key=lambda i: (len(i[0]), i[0])):
                for value, label in labelled(
                    with_terms(self._start, {product: Scalar(1)}), form, latex, True
                ):
                    sums[label] += ball * ball_of(value)
            terms = [
                f"({_certain_digits(ball, self._digits)}) {label}".rstrip()
                for label, ball in sums.items()
                if not ball.contains(0)
            ]
        return " + ".join(terms) or "0"

    def text(self, form: str = "operators") -> str:
        """As "operators", "harmonics" or "angles". A term too small to tell from 0 is left out."""
        return self._written(form, latex=False)

    def latex(self, form: str = "operators") -> str:
        return self._written(form, latex=True)

    def __repr__(self) -> str:
        return self.text()

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"


def _certain_digits(ball: acb, digits: int) -> str:
    real, imaginary = (
        Decimal(0 if part.contains(0) else part.str(digits, radius=False))
        for part in (ball.real, ball.imag)
    )
    return complex_text(real, imaginary)
