"""The engine's tables for one spin, written as data for proofs/Engine.v to check."""

import re

import oracle
from oracle.exact.scalar import PI, sqrt, terms_of
from oracle.operators.internal import matrix_of
from oracle.sphere.harmonics import harmonic

_LARGEST_SIZE = 7
_ONE = "E 1 1 1 0 0 nil"
_HEAD = """From Coq Require Import ZArith.
From SpinOracle Require Import Sums Surds.
Definition E n d s (a b : nat) (rest : surds ketbra) : surds ketbra := (Surd n d s, (a, b)) :: rest.
Definition M n d s (a b c : nat) rest : surds monomial := (Surd n d s, (a, b, c)) :: rest.
"""


def ranks_and_orders(size):
    """(j, m) in the order of the labels (j, j - m) in Coq."""
    return [(j, m) for j in range(size) for m in range(j, -j - 1, -1)]


def by_label(function):
    """The coefficients of a function on one sphere, by their labels in Coq."""
    array = function.coefficients()
    places = ranks_and_orders(round(len(array) ** 0.5))
    return {(j, j - m): value for j, m in places if (value := array[j * j + j + m])}


def _entries(constructor, values):
    written = []
    for place, value in sorted(values.items()):
        for (radicand, power_of_pi, symbols), rational in terms_of(value).items():
            if radicand < 0 or power_of_pi or symbols:
                raise ValueError(f"a table holds {value}, which is no real sum of square roots")
            top = f"({'Zpos' if rational > 0 else 'Zneg'} pos_{abs(rational.numerator)})"
            indices = " ".join(f"nat_{index}" for index in place)
            written.append(
                f"{constructor} {top} pos_{rational.denominator} pos_{radicand} {indices} ("
            )
    return "".join(written) + "nil" + ")" * len(written)


def _numerals(text):
    """Coq is slow to read a numeral, so each is read once and given a name."""
    for kind, name in (("pos", "positive"), ("nat", "nat")):
        for number in sorted(map(int, set(re.findall(rf"\b{kind}_(\d+)", text)))):
            yield f"Definition {kind}_{number} := {number}%{name}.\n"


def _listed(items):
    return f"[:: {'; '.join(items)}]"


def _harmonic(j, m):
    monomials = (harmonic(j, m) * sqrt(4 * PI)).monomials()
    powers = {factors[0][1:] if factors else (0, 0): v for factors, v in monomials.items()}
    return _entries("M", {(max(m, 0), max(-m, 0), c): v for (m, c), v in powers.items()})


def source():
    lines, sizes = [], range(1, _LARGEST_SIZE + 1)
    # A spin 0 is no spin to the engine, so its table is the number 1.
    tensors, products = [f"[:: {_ONE}]"], [f"[:: [:: {_ONE}]]"]
    for size in sizes[1:]:
        system = oracle.SpinSystem(f"{size - 1}/2")
        operators = [system.tensor_operator(1, j, m) for j, m in ranks_and_orders(size)]
        functions = list(map(oracle.wigner, operators))
        tensors.append(_listed(_entries("E", matrix_of(each).entries) for each in operators))
        # Coq reads many short definitions faster than a long one.
        for index, f in enumerate(functions):
            row = _listed(_entries("E", by_label(f.star(g, "algebraic"))) for g in functions)
            lines.append(f"Definition row_{size}_{index} : seq (surds label) := {row}.")
        products.append(_listed(f"row_{size}_{index}" for index in range(size * size)))
    harmonics = (_harmonic(j, m) for j, m in ranks_and_orders(_LARGEST_SIZE))
    lines += [
        f"Definition tensors : seq (seq (surds ketbra)) := {_listed(tensors)}.",
        f"Definition products : seq (seq (seq (surds label))) := {_listed(products)}.",
        f"Definition harmonics : seq (surds monomial) := {_listed(harmonics)}.",
    ]
    text = "\n".join(lines) + "\n"
    return _HEAD + "".join(_numerals(text)) + text
