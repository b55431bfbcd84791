"""wignernj has our conventions, but for the order of the Gaunt coefficient's arguments."""

import wignernj

__version__ = wignernj.__version__

clebsch_gordan = wignernj.clebsch_gordan
wigner_3j = wignernj.wigner3j
wigner_6j = wignernj.wigner6j
wigner_9j = wignernj.wigner9j
racah_w = wignernj.racah_w


def gaunt(l1: int, l2: int, l3: int, m1: int, m2: int, m3: int) -> object:
    return wignernj.gaunt(l1, m1, l2, m2, l3, m3)
