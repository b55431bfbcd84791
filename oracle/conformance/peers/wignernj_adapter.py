"""wignernj has our conventions, but for the order of the Gaunt coefficients' arguments."""

from collections.abc import Callable

import wignernj

INSTALL = "pip install wignernj"
CALL_SHAPES = ["floats"]
__version__ = wignernj.__version__


def _up_to(largest_j: int, function: Callable[..., object]) -> Callable[..., object]:
    """Its manual gives the j up to which its table of primes lasts. Past that it aborts."""

    def within_its_table(*momenta: float) -> object:
        if max(map(abs, momenta)) > largest_j:
            raise NotImplementedError(f"up to j = {largest_j}")
        return function(*momenta)

    return within_its_table


def _in_pairs(integral: Callable[..., object]) -> Callable[..., object]:
    return lambda l1, l2, l3, m1, m2, m3: integral(l1, m1, l2, m2, l3, m3)


clebsch_gordan = _up_to(6673, wignernj.clebsch_gordan)
wigner_3j = _up_to(6673, wignernj.wigner3j)
gaunt = _up_to(6673, _in_pairs(wignernj.gaunt))
real_gaunt = _up_to(6673, _in_pairs(wignernj.gaunt_real))
wigner_6j = _up_to(6673, wignernj.wigner6j)
racah_w = _up_to(6673, wignernj.racah_w)
wigner_9j = _up_to(5004, wignernj.wigner9j)
