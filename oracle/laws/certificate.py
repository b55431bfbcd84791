"""The certificate that `oracle/check_certificate.py` verifies. Its docstring gives the format."""

import json
from collections.abc import Sequence
from itertools import product
from typing import Any

from oracle.exact.scalar import Scalar
from oracle.laws.operands import tensor_indices
from oracle.operators.internal import matrix_of, sum_terms
from oracle.operators.system import SpinSystem
from oracle.phase_space.plain import wigner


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
    return {
        "basis": {
            _label(each): {
                f"{row},{column}": _signed_square(value)
                for (row, column), value in sorted(matrix_of(operator).entries.items())
            }
            for each, operator in basis.items()
        },
        "products": {
            f"{a} * {b}": {
                harmonics[key][0]: _signed_square(value / harmonics[key][1])
                for key, value in sorted(sum_terms(f.star(g)).items())
            }
            for (a, f), (b, g) in product(functions.items(), repeat=2)
        },
    }


def certificate_text(systems: Sequence[SpinSystem]) -> str:
    tables = {",".join(map(str, system.spins)): _tables(system) for system in systems}
    content = {"format": "spin-oracle certificate", "schema": 1, "systems": list(tables)}
    return json.dumps(content | {"tables": tables}, indent=1) + "\n"
