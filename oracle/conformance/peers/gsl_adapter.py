"""The GNU Scientific Library, through ctypes. Its coupling functions take doubled arguments."""

import ctypes
import ctypes.util
from collections.abc import Callable

INSTALL = "apt-get install libgsl-dev"
CALL_SHAPES = ["threads"]
REPORT_NOTES = [
    "GSL is called through its _e functions, which return a status and an estimate of the error.",
    "With the status GSL_EOVRFLW it says that it cannot compute the value, which is no failure.",
]
_OVERFLOW = 16

if not (_path := ctypes.util.find_library("gsl")):
    raise ImportError("the library libgsl was not found")
_gsl = ctypes.CDLL(_path)
_gsl.gsl_set_error_handler_off()  # Else an overflow aborts the process.
__version__ = (ctypes.c_char_p.in_dll(_gsl, "gsl_version").value or b"").decode()


class _Result(ctypes.Structure):
    _fields_ = (("value", ctypes.c_double), ("error_estimate", ctypes.c_double))


def _coupling(name: str) -> Callable[..., _Result]:
    function = getattr(_gsl, f"gsl_sf_coupling_{name}_e")

    def call(*momenta: float) -> _Result:
        result = _Result()
        status = function(*(round(2 * value) for value in momenta), ctypes.byref(result))
        if status == _OVERFLOW:
            raise NotImplementedError("it returns GSL_EOVRFLW")
        if status:
            raise ArithmeticError(f"it returns the status {status}")
        return result

    return call


wigner_3j = _coupling("3j")
wigner_6j = _coupling("6j")
wigner_9j = _coupling("9j")
racah_w = _coupling("RacahW")
