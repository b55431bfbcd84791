"""A Husimi function obeys every postulate but traciality, and is a mean in coherent states."""

from dataclasses import replace

import numpy as np

from oracle.conformance.foreign_laws.frame import generators, has_weights, rank_weights
from oracle.conformance.foreign_laws.geometry import directions
from oracle.conformance.foreign_laws.kernel import Kernel
from oracle.conformance.foreign_laws.law import ForeignLaw, law
from oracle.conformance.foreign_laws.operands import Hermitian, Points
from oracle.conformance.foreign_laws.statement import Close, Refuted
from oracle.conformance.foreign_laws.statements import postulates

GROUP = "Husimi functions"
_HUSIMI = ("husimi_function", "husimi_function_grid")


def _shared(postulate: ForeignLaw) -> ForeignLaw:
    formula = postulate.formula.replace("W", "Q")
    return replace(postulate, id=f"husimi_{postulate.id}", formula=formula, group=GROUP, of=_HUSIMI)


linearity = _shared(postulates.linearity)
reality = _shared(postulates.reality)
band_limit = _shared(postulates.band_limit)
normalisation = _shared(postulates.normalisation)
covariance = _shared(postulates.covariance)


def _is_it_wigner(q: Kernel) -> str | None:
    flat = "On these spins its ranks have equal weights, as those of a Wigner function do."
    return flat if has_weights(q, np.ones(1)) else None


@law(
    "The Husimi function is the mean in a coherent state",
    r"Q_A(n) = Q_1 \langle n | A | n \rangle, \quad Q_1 > 0",
    of="husimi_function",
    diagnose=_is_it_wigner,
)
def husimi_mean(q: Kernel, a: Hermitian, at: Points) -> Close:
    if (unit := postulates.identity_value(q)).real < 0:
        raise Refuted("the function of the identity is negative")
    senses = np.array([np.copysign(1, weights[1]) for weights in rank_weights(q)])
    along = np.tensordot(directions(at) * senses[:, None], generators(q), 2)
    kets = np.linalg.eigh(along)[1][..., -1]
    means = np.einsum("pi,ij,pj->p", kets.conj(), a, kets)
    return Close("Q_A(n) = Q_1 <n|A|n>", q.values(a, at), abs(unit) * means, q.scale(a))
