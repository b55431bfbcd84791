"""spin-oracle value"""

from inspect import signature
from typing import Annotated, Any

import typer

import oracle
from oracle.cli.options import Limit
from oracle.errors import InputError
from oracle.exact.half_integers import half_text

# So that -1/2 is an argument, not an unknown option.
CONTEXT_SETTINGS = {"ignore_unknown_options": True}

FUNCTIONS = (
    "clebsch_gordan",
    "wigner_3j",
    "wigner_6j",
    "wigner_9j",
    "racah_w",
    "gaunt",
    "real_gaunt",
    "wigner_d",
    "wigner_D",
    "spherical_harmonic",
    "real_spherical_harmonic",
    "associated_legendre",
    "coherent_state",
    "q_coefficient",
    "q_prime_coefficient",
    "z_coefficient",
    "u_coefficient",
    "lambda_coefficient",
)
# The arguments that are real numbers, with examples of each.
_REALS = dict.fromkeys(("alpha", "beta", "gamma", "theta", "phi"), "0.5, pi/3 or 90deg") | {
    "x": "0.5, -1/3 or sqrt(2)/2"
}


def _read(name: str, text: str) -> object:
    if name not in _REALS:
        return text
    from oracle.exact.language.evaluate import parse_scalar

    if (real := parse_scalar(text)).symbols:
        raise InputError(f"{name} must be a number such as {_REALS[name]}, not {text!r}")
    return real


def _lines(value: Any, digits: int) -> list[str]:
    exact = [f"exact:  {value}"] if isinstance(value, oracle.Scalar) else []
    return [*exact, f"digits: {value.digits(digits)}"]


def _ket_lines(ket: Any, digits: int) -> list[str]:
    lines = []
    for row, component in enumerate(ket):
        lines.append(f"m = {half_text(len(ket) - 1 - 2 * row)}")
        lines += [f"  {line}" for line in _lines(component, digits)]
    return lines


def command(
    function: Annotated[str, typer.Argument(metavar="FUNCTION", show_default=False)],
    arguments: Annotated[list[str] | None, typer.Argument(metavar="ARGUMENTS...")] = None,
    digits: Annotated[int, typer.Option(help="Significant digits, correctly rounded.")] = 30,
    limit: Limit = None,
) -> None:
    """One coefficient, exact and in digits.

    j and m are not doubled: write 3/2 or 1.5. An angle is in radians: 0.1 (exactly 1/10), pi/3,
    -2pi/5 or 90deg. A value with no form in square roots and pi is given in certified digits alone.
    Names are case-sensitive: wigner_d is the real small d, and wigner_D the complex big D.

    \b
    Functions:
      clebsch_gordan j1 m1 j2 m2 j m        wigner_d j m1 m2 beta
      wigner_3j j1 j2 j3 m1 m2 m3           wigner_D j m1 m2 alpha beta gamma
      wigner_6j j1 j2 j3 j4 j5 j6           spherical_harmonic l m theta phi
      wigner_9j j1 ... j9, row by row       real_spherical_harmonic l m theta phi
      racah_w a b c d e f                   associated_legendre l m x
      gaunt l1 l2 l3 m1 m2 m3               coherent_state J theta phi
      real_gaunt l1 l2 l3 m1 m2 m3          z_coefficient j1 j2 L
      q_coefficient J j1 j2 L               u_coefficient j1 j2 L
      q_prime_coefficient J j1 j2 L         lambda_coefficient j1 j2 L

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
    print("\n".join((_ket_lines if function == "coherent_state" else _lines)(value, digits)))
