"""What certified results and closed forms share: their labels, and the reading of an observable."""

from oracle.errors import InputError
from oracle.exact.scalar import Scalar
from oracle.operators.internal import sizes_of, sum_terms
from oracle.operators.labels import labelled_terms
from oracle.operators.operator import Operator
from oracle.phase_space.transform import WignerFunction, wigner


def observable_function(
    state: WignerFunction, observable: Operator | WignerFunction
) -> WignerFunction:
    function = wigner(observable) if isinstance(observable, Operator) else observable
    state._operands(function)
    return function


def labelled(
    function: WignerFunction, form: str, latex: bool, cartesian: bool | None = None
) -> list[tuple[Scalar, str]]:
    """Products of k spin operators carry the customary 2^(k-1), as in 2 I1y I2z."""
    if form not in ("operators", "harmonics", "angles"):
        raise InputError(f"the form is 'operators', 'harmonics' or 'angles', not {form!r}")
    if form != "operators":
        return [(v, label.replace("*", " ")) for v, label in function._labelled_terms(form, latex)]
    terms = []
    for value, label in labelled_terms(
        sizes_of(function.system), sum_terms(function.operator()), latex, cartesian
    ):
        factor = 2 ** max(label.count("I") - 1, 0)
        terms.append((value / factor, f"{factor} " * (factor > 1) + label.replace("*", " ")))
    return terms
