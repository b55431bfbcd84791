"""The von Neumann entropy of a matrix of balls that is a state to within rounding."""

import numpy
from flint import arb

from oracle.errors import InputError
from oracle.exact.kept import Kept
from oracle.operators.ball_matrices import Entries
from oracle.operators.decomposition import blocks_of, decomposed
from oracle.operators.rounding import allowance


def require_state(is_nearly_hermitian: bool, trace: complex, dimension: int) -> None:
    if not (is_nearly_hermitian and abs(trace - 1) <= allowance(dimension)):
        raise InputError(
            "entropy needs a Hermitian state of trace 1, to within rounding; "
            f"the trace is {trace if trace.imag else trace.real}"
        )


def require_positive(entries: Entries, size: int, dimension: int) -> None:
    """Doubles suffice here, since their error is a small part of the allowance."""
    array = numpy.zeros((size, size), complex)
    for place, ball in entries.items():
        array[place] = complex(ball)
    is_finite = bool(numpy.isfinite(array).all())
    least = numpy.linalg.eigvalsh(array / 2 + array.conj().T / 2)[0] if is_finite else -numpy.inf
    if least < -allowance(dimension):
        raise InputError(f"this is no state: it has the eigenvalue {least:.5g}")


def entropy_of_weights(weights: list[arb]) -> arb:
    """In bits, after negative weights are set to 0 and the rest are divided by their sum."""
    clipped = [arb(0) if weight < 0 else weight.nonnegative_part() for weight in weights]
    whole, total = sum(clipped, arb(0)), arb(0)
    if not whole > 0:
        return arb("nan")
    for value in (weight / whole for weight in clipped):
        if value > 0:
            total -= value * value.log()
        elif not value.is_zero():
            top = value.abs_upper()
            # -x log x rises up to 1/e and never exceeds it.
            total += arb(0, (top * top.log()).abs_upper() if top < 0.25 else 1)
    return total / arb(2).log()


def entropy_in_bits(source: Kept[Entries], size: int) -> arb:
    """Of the Hermitian part."""
    bases = decomposed(source, blocks_of(size, source())).bases
    return entropy_of_weights(
        [x + arb(0, each.value_error()) for each in bases for x in each.values]
    )
