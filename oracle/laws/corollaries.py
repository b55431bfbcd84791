"""Results for every N, which Coq proves of the definitions, and their premises in the code."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Corollary:
    """`premises` are laws on single spins; `confirmations` check the conclusion directly."""

    id: str
    title: str
    formula: str
    scope: str
    premises: tuple[str, ...]
    confirmations: tuple[str, ...]


_HALVES = "Any number of spins 1/2."
_POSTULATES = ("inverse", "reality", "normalisation", "traciality", "covariance_generators")

COROLLARIES = (
    Corollary(
        "postulates_every_n",
        "Result 1: the five postulates, for every N, with covariance on the generators",
        r"\Delta = \Delta_1 \otimes \cdots \otimes \Delta_N",
        "Any number and mix of spins.",
        ("factorisation", *_POSTULATES),
        ("factorisation", *_POSTULATES),
    ),
    Corollary(
        "star_every_n",
        "Result 3: the differential star product, for every N",
        r"W_{AB} = P \, W_A \prod_k \left(\sqrt{2\pi} - \frac{i}{2} \{\cdot, \cdot\}_k\right) W_B",
        _HALVES,
        ("factorisation", "one_spin_parts"),
        ("star_differential",),
    ),
    Corollary(
        "moyal_every_n",
        "Result 4: the Moyal equation as a sum over odd subsets of spins, for every N",
        r"i \partial_t W_\rho = \frac{2}{W_1} P \sum_{\mathrm{odd}\,S} c^{|S|} \{W_H, W_\rho\}_S",
        _HALVES,
        ("factorisation", "one_spin_parts"),
        ("moyal_by_brackets",),
    ),
    Corollary(
        "natural_every_n",
        "Natural Hamiltonians need single brackets only, for every N",
        r"\partial_t W_\rho = \sqrt{2\pi}^{N-1} P \sum_k \{W_\rho, W_H\}_k",
        _HALVES,
        ("factorisation", "one_spin_parts"),
        ("moyal_natural",),
    ),
)
