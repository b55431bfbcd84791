"""The GNU Scientific Library, through ctypes. Its coupling functions take doubled arguments."""

import ctypes
import ctypes.util
from collections.abc import Callable

INSTALL = "apt-get install libgsl-dev"

if not (_path := ctypes.util.find_library("gsl")):
    raise ImportError("the library libgsl was not found")
_gsl = ctypes.CDLL(_path)
_gsl.gsl_set_error_handler_off()  # Else an overflow aborts the process.
__version__ = (ctypes.c_char_p.in_dll(_gsl, "gsl_version").value or b"").decode()


def _coupling(name: str) -> Callable[..., float]:
    function = getattr(_gsl, f"gsl_sf_coupling_{name}")
    function.restype = ctypes.c_double
    return lambda *momenta: function(*(round(2 * value) for value in momenta))


wigner_3j = _coupling("3j")
wigner_6j = _coupling("6j")
wigner_9j = _coupling("9j")
racah_w = _coupling("RacahW")
