"""spin-oracle value"""

from inspect import signature
from typing import Annotated

import typer

import oracle
from oracle.cli.options import Limit
from oracle.errors import InputError

# So that -1/2 is an argument, not an unknown option.
CONTEXT_SETTINGS = {"ignore_unknown_options": True}

FUNCTIONS = (
    "clebsch_gordan",
    "wigner_3j",
    "wigner_6j",
    "wigner_9j",
    "racah_w",
    "gaunt",
    "wigner_d",
    "wigner_D",
    "spherical_harmonic",
    "q_coefficient",
    "q_prime_coefficient",
    "z_coefficient",
    "u_coefficient",
    "lambda_coefficient",
)
_ANGLES = ("alpha", "beta", "gamma", "theta", "phi")


def _read(name: str, text: str) -> object:
    if name not in _ANGLES:
        return text
    from oracle.operators.expressions.evaluate import parse_scalar

    if (angle := parse_scalar(text)).symbols:
        raise InputError(f"{name} must be a number such as 0.5, pi/3 or 90deg, not {text!r}")
    return angle


def command(
    function: Annotated[str, typer.Argument(metavar="FUNCTION", show_default=False)],
    arguments: Annotated[list[str] | None, typer.Argument(metavar="ARGUMENTS...")] = None,
    digits: Annotated[int, typer.Option(help="Significant digits, correctly rounded.")] = 30,
    limit: Limit = None,
) -> None:
    """One coefficient, exact and in digits.

    j and m are not doubled: write 3/2 or 1.5. An angle is in radians: 0.1 (exactly 1/10), pi/3,
    -2pi/5 or 90deg. A value with no form in square roots and pi is given in certified digits alone.

    \b
    Functions:
      clebsch_gordan j1 m1 j2 m2 j m        wigner_d j m1 m2 beta
      wigner_3j j1 j2 j3 m1 m2 m3           wigner_D j m1 m2 alpha beta gamma
      wigner_6j j1 j2 j3 j4 j5 j6           spherical_harmonic l m theta phi
      wigner_9j j1 ... j9, row by row       q_coefficient J j1 j2 L
      racah_w a b c d e f                   q_prime_coefficient J j1 j2 L
      gaunt l1 l2 l3 m1 m2 m3               z_coefficient j1 j2 L
      lambda_coefficient j1 j2 L            u_coefficient j1 j2 L

    \b
    Examples:
      spin-oracle value wigner_6j 1 1 1 1 1 1
      spin-oracle value clebsch_gordan 1/2 -1/2 1/2 1/2 0 0
      spin-oracle value wigner_d 3/2 1/2 -1/2 pi/3 --digits 50
    """
    from oracle.exact.rounding import require_digits

    arguments = arguments or []
    for word in (function, *arguments):
        if word.startswith("--"):
            raise InputError(f"value has no option {word!r}; it has --digits and --limit")
    if function not in FUNCTIONS:
        raise InputError(f"there is no function {function!r}; there are {', '.join(FUNCTIONS)}")
    compute = getattr(oracle, function)
    names = list(signature(compute).parameters)
    if len(arguments) != len(names):
        raise InputError(
            f"{function} takes {len(names)} arguments ({' '.join(names)}), not {len(arguments)}"
        )
    require_digits(digits)
    value = compute(*map(_read, names, arguments))
    exact = f"exact:  {value}\n" if isinstance(value, oracle.Scalar) else ""
    print(f"{exact}digits: {value.digits(digits)}")
