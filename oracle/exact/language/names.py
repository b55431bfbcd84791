"""Which names may be symbols. A mistyped operator or a run-on product must not become one."""

import re

from oracle.errors import InputError
from oracle.exact.language.spelling import GREEK
from oracle.exact.language.typography import quoted

_GREEK = "|".join(GREEK.values())
_SIMPLE = rf"(?:{_GREEK}|[A-Za-z])"
_FUNCTIONS = (
    "(?:a|arc)?(?:sin|cos|tan|cot)h?|sinc|expm?|log(?:2|10)?|ln|abs|re|real|imag|conj|conjugate|"
    "dag|dagger|adjoint|transpose|tr|trace|det|kron|tensor|comm|commutator|sum|dot|eye"
)
_TAIL = r"(?:[0-9_]\w*)?"
OPERATOR_FORMS = "operators are written I1x, I1y, I1z, I1+, I1-, I1a, I1b, I1.I2, T1(2,0) and Id"

_REFUSALS = [
    (re.compile(pattern), cause)
    for pattern, cause in (
        ("E", "may be the identity or an energy; write Id for the one, or a symbol such as E0"),
        ("I", "may be a spin, the identity or the imaginary unit; write I1z, Id or i"),
        (r"I_?[0-9]+", "needs a component, as in I1z or I1+, or a partner, as in I1.I2"),
        (r"I_?[xyzpmXYZ]_?[0-9]+", "has its number last; write I1z, or Iz^2 for a square"),
        (r"I\w*|[il]_?[0-9]*_?[xyzXYZ]|id|identity", f"is not an operator; {OPERATOR_FORMS}"),
        (
            r"[SsFL]_?[0-9]*_?[xyzXYZpm]_?[0-9]*|\w*S[0-9]*[xyz]\w*|S_?[0-9]*_?(?:plus|minus)",
            "looks like a spin operator; every spin is I with a number, as in I2z or I1z + I2z",
        ),
        (
            r"(?:[Ss]igma|[Pp]auli)_?[0-9]*_?(?:[xyzXYZpm]|plus|minus)_?[0-9]*",
            "looks like a Pauli matrix; write it as 2*I1x, 2*I1y, 2*I1z, I1+ or I1-",
        ),
        (r"T_?[0-9]_?m?[0-9]", "looks like a tensor operator; write T1(j,m), with the spin first"),
        (
            rf"(?i:{_FUNCTIONS})|(?:sin|cos|tan|exp){_SIMPLE}{_TAIL}",
            "is a function, and the only function here is sqrt",
        ),
        (
            r"[kMG]?Hz|k?hz|[mun]s|sec|rad|ppm",
            "is a unit; give plain numbers, with frequencies in radians per unit of time",
        ),
        (r"(?i:nan|inf|infinity|oo)", "is not a finite number"),
        (
            r"(?i:bell\w*|singlet|triplet\w*)",
            "is not a state; write |Phi+>, |Phi->, |Psi+>, |Psi->, |S0> or |T0>",
        ),
        (
            rf"(?!(?:{_GREEK}){_TAIL}$)(?:[Pp]i[A-Za-z]+|[A-Za-z]+pi(?:[A-Z][A-Za-z]*)?"
            rf"|i{_SIMPLE}(?:[A-Z][A-Za-z]*)?|(?:{_GREEK}|[Jw])(?:i|t|tau)(?<!Deltat)(?<!deltat)"
            rf"|(?![Dd]elta)(?:{_GREEK}){{2,}}){_TAIL}"
            r"|(?:[Pp]i|i)[0-9_]\w*|[A-Za-z]+[0-9]+[A-Za-z]\w*|\w*[0-9](?:I|t|tau|pi)"
            r"|[A-Za-z]+I(?:[0-9]|[a-z]$)\w*|\w*[^_]I[0-9]\w*|\w*_I[0-9]*[xyz]",
            "runs names together; put * between factors, or _ before a subscript",
        ),
        (r"\w*_|\w*__\w*", "has an empty subscript"),
    )
]
_LONGEST_NAME = 64
_OPERATOR_LIKE = re.compile(r"[A-Za-z]_?[0-9]*_?[xyz]|[XYZ]+_?[0-9]*|J_?[pm]|H_?[0-9]*|rho_?[0-9]*")


def require_symbol(name: str) -> None:
    if len(name) > _LONGEST_NAME:
        raise InputError(f"{quoted(name)} is too long for a name; put * between factors")
    for pattern, cause in _REFUSALS:
        if pattern.fullmatch(name):
            raise InputError(f"{quoted(name)} {cause}")


def looks_like_operator(name: str) -> bool:
    """Jz or X1: a fair name for a coefficient, but on its own surely meant as an operator."""
    return bool(_OPERATOR_LIKE.fullmatch(name))


def is_one_letter(name: str) -> bool:
    """Whether the name is one Latin or Greek letter, with any subscript."""
    return bool(re.fullmatch(rf"{_SIMPLE}(?:[A-Z]*){_TAIL}", name))
