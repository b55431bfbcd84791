"""What certified results and closed forms share: their labels, and the reading of an observable."""

from oracle.errors import InputError
from oracle.exact.scalar import Scalar
from oracle.operators.internal import sizes_of, sum_terms
from oracle.operators.labels import customary, labelled_terms
from oracle.operators.operator import Operator
from oracle.phase_space.internal import function_labels, star_operands
from oracle.phase_space.transform import WignerFunction, wigner


def observable_function(
    state: WignerFunction, observable: Operator | WignerFunction
) -> WignerFunction:
    function = wigner(observable) if isinstance(observable, Operator) else observable
    star_operands(state, function)
    return function


def require_form(form: str) -> None:
    if form not in ("operators", "harmonics", "angles"):
        raise InputError(f"the form is 'operators', 'harmonics' or 'angles', not {form!r}")


def labelled(
    function: WignerFunction, form: str, latex: bool, cartesian: bool | None = None
) -> list[tuple[Scalar, str]]:
    """(coefficient, product) in reading order."""
    require_form(form)
    if form != "operators":
        return [(v, label.replace("*", " ")) for v, label in function_labels(function, form, latex)]
    sizes, terms = sizes_of(function.system), sum_terms(function.operator())
    labels = ((v, *customary(label)) for v, label in labelled_terms(sizes, terms, latex, cartesian))
    return [(value / factor, label) for value, factor, label in labels]
