"""Inside the comparisons with a tolerance of pytest and NumPy, a number is its nearest double.

Neither library has a hook for this. `pytest.approx` asks `==` and `<` of values that are equal,
which balls cannot decide, and `numpy.isclose` has no arithmetic for a list of objects. To answer
everyone in doubles would give up exactness, so a number looks at who is asking. If a library
renames these functions, its comparison raises an error; it does not pass.
"""

from collections.abc import Callable
from functools import wraps
from inspect import currentframe
from typing import Any, TypeVar, cast

Method = TypeVar("Method", bound=Callable[..., Any])

_PYTEST_MODULES = ("_pytest.approx", "_pytest.python_api")
_NUMPY_FUNCTIONS = frozenset(
    ("isclose", "assert_allclose", "assert_almost_equal", "assert_array_almost_equal")
)
# Methods of ours that only pass a question on.
_RELAYS = frozenset(
    ("__array_function__", "__array_ufunc__", "__eq__", "with_doubles_for_tolerances")
)


def is_asked_with_tolerance() -> bool:
    """Whether such a comparison itself called the function that calls this one."""
    frame = currentframe().f_back.f_back  # type: ignore[union-attr]
    while frame is not None:
        module, name = frame.f_globals.get("__name__", ""), frame.f_code.co_name
        if module.startswith("numpy."):
            if name in _NUMPY_FUNCTIONS:
                return True
        elif not (name in _RELAYS and module.startswith("oracle.exact.")):
            return module in _PYTEST_MODULES
        frame = frame.f_back
    return False


def rounded_for_tolerances(method: Method) -> Method:
    """For arithmetic. A difference from anything but a double stays exact, and loses no digit."""

    @wraps(method)
    def either(self: Any, *other: object) -> Any:
        if (not other or isinstance(other[0], float | complex)) and is_asked_with_tolerance():
            return getattr(complex(self), method.__name__)(*other)
        return method(self, *other)

    return cast(Method, either)
