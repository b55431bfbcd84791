"""The Stratonovich postulates, with every constant and convention measured and none assumed."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from oracle.conformance.foreign_laws.frame import (
    generators,
    has_weights,
    husimi_weights,
    rank_weights,
)
from oracle.conformance.foreign_laws.geometry import hermitian_part, propagator, turned
from oracle.conformance.foreign_laws.kernel import TRANSFORM, Kernel
from oracle.conformance.foreign_laws.law import law
from oracle.conformance.foreign_laws.operands import Hermitian, Matrix, Number, Points, Turns
from oracle.conformance.foreign_laws.statement import Close, Declined, Refuted, norm
from oracle.conformance.foreign_laws.subject import measured

GROUP = "Stratonovich postulates"
_WIGNER = ("wigner_function", TRANSFORM)


@law(of=_WIGNER)
def linearity(w: Kernel, c: Number, a: Matrix, b: Matrix, at: Points) -> Close:
    return Close(
        "W_(cA + B) = c W_A + W_B",
        w.values(c * a + b, at),
        c * w.values(a, at) + w.values(b, at),
        w.scale(c * a) + w.scale(b),
    )


@law(of=_WIGNER)
def reality(w: Kernel, a: Matrix, at: Points) -> Close:
    claim = "W of the adjoint of A = the conjugate of W_A"
    return Close(claim, w.values(a.conj().T, at), w.values(a, at).conj(), w.scale(a))


@law(
    "No rank exceeds 2J",
    r"W_A = \sum_{j \le 2J} \sum_m c_{jm} Y_{jm}",
    of="wigner_function",
    integrates=True,
)
def band_limit(w: Kernel, a: Hermitian, at: Points) -> Close:
    return w.within_ranks(a, at)


@measured
def identity_value(w: Kernel) -> complex:
    value = w.values(w.identity, w.probes(1))[0]
    if abs(value) <= 10 * w.bench.rtol * w.scale(w.identity):
        raise Refuted("the function of the identity is 0, but must be a constant other than 0")
    return w.found("value for the identity", value)


@law(formula=r"\int W_A \, d\Omega = s \operatorname{tr} A", of=_WIGNER, integrates=True)
def normalisation(w: Kernel, a: Hermitian, at: Points) -> Iterator[Close]:
    unit = identity_value(w)
    yield Close("W_1 = a constant", w.values(w.identity, at), unit, w.scale(w.identity))
    s = w.found("s, the integral over the trace", unit * w.area / w.dimension)
    claim = "the integral of W_A = s tr(A)"
    yield Close(claim, w.area * w.mean(a), s * a.trace(), w.area * w.scale(a))


def _which_function(w: Kernel) -> str | None:
    """The s-parametrised functions weigh each rank by a power of the Husimi function's weight."""
    weights = np.abs(np.concatenate(rank_weights(w)))
    husimi = np.concatenate([husimi_weights(rank) for rank in w.ranks])
    power = np.log(weights[1]) / np.log(husimi[1])
    for known, name in ((1, "Husimi Q"), (-1, "Glauber P")):
        if has_weights(w, husimi**known):
            return f"On these spins its ranks have the weights of a {name} function."
    if np.allclose(weights, 1, w.slack, 0) or not np.isfinite(weights).all():
        return None
    listed = "; ".join(
        ", ".join(f"{abs(round(x, 9)):.6g}" for x in each) for each in rank_weights(w)
    )
    found = f"Its ranks, from 0 up, have the weights {listed}; in a Wigner function all are equal."
    if len(set(husimi)) > 2 and has_weights(w, husimi**power):
        found += f" They are those of the s-parametrised one with s = {-power:.4g} (Husimi's: -1)."
    return found


@law(
    formula=r"\int W_A^* W_B \, d\Omega = c \operatorname{tr}(A^\dagger B)",
    of=_WIGNER,
    integrates=True,
    diagnose=_which_function,
)
def traciality(w: Kernel, a: Hermitian, b: Hermitian) -> Iterator[Close]:
    c = w.found("c, the constant of traciality", abs(identity_value(w)) ** 2 * w.area / w.dimension)
    for first, second, claim in (
        (a, a, "the integral of W_A^2 = c tr(A^2)"),
        (a, b, "the integral of W_A W_B = c tr(A B)"),
    ):
        scale = max(w.area * w.scale(first) * w.scale(second), abs(c) * norm(first) * norm(second))
        yield Close(claim, w.area * w.mean(first, second), c * np.vdot(first, second), scale)


@measured
def _note_signs(w: Kernel) -> None:
    """They are counted along the axes that are reported, which makes that of rank 1 positive."""
    with suppress(Refuted, Declined):
        identity_value(w)
        signs = (each * np.sign(each[1]) ** np.arange(len(each)) for each in rank_weights(w))
        text = " ".join("".join("-" if weight < 0 else "+" for weight in each) for each in signs)
        w.constants["signs of the ranks, from 0 up"] = text if "-" in text else "all +"


@law(of=_WIGNER)
def covariance(w: Kernel, a: Hermitian, turns: Turns, at: Points) -> Close:
    unitary = propagator(np.tensordot(turns, generators(w), 2))
    _note_signs(w)
    before = w.values(a, at)
    after = w.values(hermitian_part(unitary @ a @ unitary.conj().T), turned(at, turns))
    return Close("W of the rotated A at the rotated point = W_A", after, before, w.scale(a))
