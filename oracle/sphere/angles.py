"""Functions on spheres written out in their polar and azimuthal angles."""

from collections.abc import Sequence
from typing import Any

from oracle.exact.combinations import Expansion, Factor, Terms, map_factors
from oracle.exact.scalar import ONE, I, Scalar
from oracle.sphere.harmonics import monomials_of


def _trigonometric(harmonics: Terms) -> Terms:
    """Over factors (sphere, m, c): sin^|m| cos^c of theta, times cos(m phi), or sin(|m| phi)."""

    def split(_sphere: int, m: int, c: int) -> Expansion:
        if m == 0:
            return [((0, c), ONE)]
        return [((abs(m), c), ONE), ((-abs(m), c), I if m > 0 else -I)]

    return map_factors(monomials_of(harmonics), split)


def to_sympy(harmonics: Terms, angles: Sequence[Any]) -> Any:
    """`angles` are SymPy expressions: theta and phi of the first sphere, then of the second..."""
    import sympy

    def factor(sphere: int, m: int, c: int) -> Any:
        theta, phi = angles[2 * sphere : 2 * sphere + 2]
        azimuthal = sympy.cos(m * phi) if m >= 0 else sympy.sin(-m * phi)
        return sympy.sin(theta) ** abs(m) * sympy.cos(theta) ** c * azimuthal

    return sympy.Add(
        *(
            sympy.Mul(value.to_sympy(), *(factor(*each) for each in product))
            for product, value in _trigonometric(harmonics).items()
        )
    )


def _labels(factor: Factor, latex: bool) -> list[str]:
    sphere, m, c = factor

    def call(function: str, angle: str, power: int = 1, multiple: int = 1) -> str:
        times = "" if multiple == 1 else str(multiple)
        if latex:
            raised = f"^{{{power}}}" if power > 1 else ""
            return rf"\{function}{raised} {times}\{angle}_{{{sphere + 1}}}"
        raised = f"^{power}" if power > 1 else ""
        return f"{function}({times and times + '*'}{angle}{sphere + 1}){raised}"

    labels = [call(name, "theta", power) for name, power in (("sin", abs(m)), ("cos", c)) if power]
    return [*labels, call("cos" if m > 0 else "sin", "phi", multiple=abs(m))] if m else labels


def labelled_terms(harmonics: Terms, latex: bool) -> list[tuple[Scalar, str]]:
    terms = _trigonometric(harmonics)
    joint = r"\," if latex else "*"
    return [
        (terms[product], joint.join(label for f in product for label in _labels(f, latex)))
        for product in sorted(terms, key=lambda product: (len(product), product))
    ]
