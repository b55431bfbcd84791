"""SciPy's Legendre functions with `norm=True`, which have a recurrence of their own."""

import mpmath
import scipy
from scipy import special

INSTALL = "pip install scipy"
REPORT_NOTES = [
    "This is assoc_legendre_p with norm=True, divided by the factor that its manual gives."
]
__version__ = scipy.__version__


def associated_legendre(l: int, m: int, x: float) -> object:
    if abs(m) > l:
        raise NotImplementedError("the normalisation is undefined for |m| > l")
    # The factorials are beyond the range of doubles.
    factor = mpmath.sqrt((2 * l + 1) * mpmath.factorial(l - m) / (2 * mpmath.factorial(l + m)))
    return special.assoc_legendre_p(l, m, x, norm=True)[0] / float(factor)
