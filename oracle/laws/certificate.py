"""The certificate that `oracle/check_certificate.py` verifies. Its docstring gives the format."""

import json
from collections.abc import Callable, Sequence
from itertools import product
from typing import Any

from oracle.exact.scalar import Scalar
from oracle.laws.operands import tensor_indices
from oracle.laws.witnesses import has_arrays, star, star_by_arrays
from oracle.operators.internal import matrix_of, sum_terms
from oracle.operators.system import SpinSystem
from oracle.phase_space.plain import wigner
from oracle.phase_space.transform import WignerFunction


def _signed_square(value: Scalar) -> str:
    return str(value * abs(value))


def _label(indices: Sequence[tuple[int, int]]) -> str:
    return " ".join(f"{j},{m}" for j, m in indices)


def _tables(system: SpinSystem) -> dict[str, Any]:
    """The basis comes from the matrix route and the constants from phase space."""
    basis = {each: system.product_operator(*each) for each in product(*tensor_indices(system))}
    functions = {_label(each): wigner(operator) for each, operator in basis.items()}
    harmonics = {
        key: (label, v) for label, f in functions.items() for key, v in sum_terms(f).items()
    }
    paths: dict[str, Callable[[WignerFunction, WignerFunction], WignerFunction]] = {
        "products": star
    }
    if has_arrays(system):
        paths["array products"] = star_by_arrays
    matrices = {
        _label(each): {
            f"{row},{column}": _signed_square(value)
            for (row, column), value in sorted(matrix_of(operator).entries.items())
        }
        for each, operator in basis.items()
    }
    return {"basis": matrices} | {
        name: {
            f"{a} * {b}": {
                harmonics[key][0]: _signed_square(value / harmonics[key][1])
                for key, value in sorted(sum_terms(multiply(f, g)).items())
            }
            for (a, f), (b, g) in product(functions.items(), repeat=2)
        }
        for name, multiply in paths.items()
    }


def certificate_text(systems: Sequence[SpinSystem]) -> str:
    tables = {",".join(map(str, system.spins)): _tables(system) for system in systems}
    content = {"format": "spin-oracle certificate", "schema": 2, "systems": list(tables)}
    return json.dumps(content | {"tables": tables}, indent=1) + "\n"
