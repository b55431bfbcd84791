"""SciPy's `sph_harm_y` has our conventions. The older `sph_harm` swapped both pairs."""

import scipy
from scipy.special import sph_harm_y

INSTALL = "pip install scipy"
__version__ = scipy.__version__

spherical_harmonic = sph_harm_y
