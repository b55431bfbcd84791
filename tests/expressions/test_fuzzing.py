import re

import numpy
from hypothesis import given, settings
from hypothesis import strategies as st

from oracle.bounds import limits
from oracle.errors import InputError
from oracle.operators.expressions.evaluate import parse_scalar, spins_mentioned
from oracle.operators.system import SpinSystem

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=200)
SYSTEM = SpinSystem("1/2", 1)

PIECES = [
    *"IT012xz+-*/^.,_()[]{}|<>aeij \n\\πωΔδ₁⁺²½√·°$",
    *(
        "I1x",
        "I2+",
        "I1.I2",
        "T2(2,1)",
        "|a,0>",
        "<b,1|",
        "sqrt",
        "pi",
        "J12",
        "Id",
        "\\frac",
        "99",
    ),
]
noise = st.lists(st.sampled_from(PIECES), max_size=10).map("".join) | st.text(max_size=5)


@settings(seeded, max_examples=400)
@given(noise)
def test_any_text_is_read_or_refused_at_a_column(text):
    for read in (SYSTEM.operator, parse_scalar, spins_mentioned):
        try:
            with limits(expansion=2000):
                read(text)
        except InputError as error:
            column = re.match(r"(?:line \d+, )?column (\d+) of ", str(error))
            assert column and int(column[1]) <= len(text) + 1


def first(rows):
    return numpy.kron(rows, numpy.eye(3))


def second(rows):
    return numpy.kron(numpy.eye(2), rows)


# Entries and numbers are small dyadic fractions, so these doubles are exact.
LEAVES = {
    "I1x": first([[0, 0.5], [0.5, 0]]),
    "I1y": first([[0, -0.5j], [0.5j, 0]]),
    "I1+": first([[0, 1], [0, 0]]),
    "I1-": first([[0, 0], [1, 0]]),
    "I2z": second(numpy.diag([1, 0, -1])),
    "(sqrt(2)I2+)": second(numpy.diag([2, 2], 1)),
    "(3)": 3 * numpy.eye(6),
    "(0.25)": numpy.eye(6) / 4,
    "(i)": 1j * numpy.eye(6),
}
SUM, PRODUCT, POWER, ATOM = range(4)


def bracketed(tree, least):
    """Its text, with brackets only where precedence needs them."""
    text, _, binding = tree
    return text if binding >= least else f"({text})"


def combined(sign, left, right):
    if sign in ("+", " + ", "-", " − "):
        matrix = left[1] + right[1] if "+" in sign else left[1] - right[1]
        return left[0] + sign + bracketed(right, PRODUCT), matrix, SUM
    if sign == "^2":
        return bracketed(left, ATOM) + sign, left[1] @ left[1], POWER
    if sign == "/2":
        return bracketed(left, PRODUCT) + "/2*1", left[1] / 2, PRODUCT
    return bracketed(left, PRODUCT) + sign + bracketed(right, POWER), left[1] @ right[1], PRODUCT


signs = st.sampled_from(["+", " + ", "-", " − ", "*", " ", "", "^2", "/2"])
trees = st.recursive(
    st.sampled_from(list(LEAVES)).map(lambda text: (text, LEAVES[text], ATOM)),
    lambda inner: st.builds(combined, signs, inner, inner),
    max_leaves=8,
)


@seeded
@given(trees)
def test_an_expression_means_what_its_tree_does_and_its_repr_reads_back(tree):
    text, matrix, _ = tree
    operator = SYSTEM.operator(text)
    assert (operator.to_numpy() == matrix).all()
    assert SYSTEM.operator(repr(operator)) == operator


factors = st.sampled_from(["2", "3/7", "i", "pi", "sqrt(pi)", "sqrt(6)", "nu", "J12", "omega_1"])
products = st.lists(st.tuples(st.sampled_from("*/"), factors).map("".join), max_size=4).map("".join)


@settings(seeded, max_examples=60)
@given(st.lists(products, min_size=1, max_size=3))
def test_symbolic_coefficients_read_back(terms):
    scalar = parse_scalar(" - ".join("1" + term for term in terms))
    assert parse_scalar(repr(scalar)) == scalar
    operator = SYSTEM.operator("I1+ I2z^2 + 1") * scalar
    assert SYSTEM.operator(repr(operator)) == operator
