"""The functions that can be checked. Each module here is a family, and lists its `FUNCTIONS`."""

from difflib import get_close_matches
from functools import lru_cache
from importlib import import_module
from pkgutil import iter_modules

from oracle.conformance.calls.function import Function
from oracle.errors import InputError
from oracle.files.text import quoted

# The order of reports. A family that is not named here follows the others.
_ORDER = (
    "three_j",
    "recoupling",
    "gaunt",
    "rotations",
    "harmonics",
    "legendre",
    "coherent_states",
    "tensor_operators",
    "values_on_spheres",
    "products",
    "evolution",
)


def _all_functions() -> dict[str, Function]:
    families = dict.fromkeys([*_ORDER, *sorted(module.name for module in iter_modules(__path__))])
    listed = [f for family in families for f in import_module(f"{__name__}.{family}").FUNCTIONS]
    by_name = {f.name: f for f in sorted(listed, key=lambda f: f.entry is not None)}
    if len(by_name) != len(listed):
        raise ValueError("two checked functions have the same name")
    return by_name


FUNCTIONS = _all_functions()


@lru_cache(maxsize=256)
def function_named(name: str) -> Function:
    """Case is ignored, except where it alone tells two functions apart, as d from D."""
    spelled = name.strip().replace("-", "_").replace(" ", "_")
    alike = [known for known in FUNCTIONS if known.lower() == spelled.lower()]
    if len(alike) > 1 and not spelled.isupper():
        places = [k for k, letters in enumerate(zip(*alike, strict=True)) if len(set(letters)) > 1]
        alike = [known for known in alike if all(known[k] == spelled[k] for k in places)]
    if len(alike) > 1:
        raise InputError(f"{quoted(name)} may mean {' or '.join(alike)}; write one of those")
    if not alike:
        close = get_close_matches(spelled.lower(), FUNCTIONS, 1)
        advice = f"did you mean {close[0]}?" if close else f"there are {', '.join(FUNCTIONS)}"
        raise InputError(f"there is no function {quoted(name)}; {advice}")
    return FUNCTIONS[alike[0]]
