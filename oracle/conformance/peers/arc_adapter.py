"""ARC, the Alkali Rydberg Calculator, has our conventions, but its matrices start at m = -j."""

import arc

INSTALL = "pip install ARC-Alkali-Rydberg-Calculator"
CALL_SHAPES = {name: ["floats"] for name in ("clebsch_gordan", "wigner_3j", "wigner_6j")}
REPORT_NOTES = [
    "ARC documents the arguments of its 3j and 6j symbols as floats, and states no range of j.",
    "wigner_d is the private function with which the public WignerDmatrix fills its entries. "
    "Its docstring says that it uses Bessel functions where j exceeds both m1 and m2 by more than "
    "10. That is an approximation, so those calls are declined.",
    "The manual of WignerDmatrix does not mention that approximation, so its matrices are judged "
    "whole. From j = 11/2 they have such entries.",
]
__version__ = arc.__version__
_BESSEL_FROM = 10  # its default approx_lim

clebsch_gordan = arc.CG
wigner_3j = arc.Wigner3j
wigner_6j = arc.Wigner6j


def _require_room(j: float) -> None:
    if j >= 50:
        raise NotImplementedError("WignerDmatrix has room for j below 50")


def wigner_d(j: float, m1: float, m2: float, beta: float) -> object:
    _require_room(j)
    if any(abs(m) > j or (j - m) % 1 for m in (m1, m2)):
        raise NotImplementedError("its matrix has no such entry")
    if j > max(m1, m2) + _BESSEL_FROM:
        raise NotImplementedError("it documents an approximation by Bessel functions here")
    return arc.wigner._wignerd(j, float(m1), float(m2))(beta)


def wigner_D_matrix(j: float, alpha: float, beta: float, gamma: float) -> object:
    _require_room(j)
    return arc.WignerDmatrix(beta, alpha, gamma).get(j).toarray()[::-1, ::-1]
