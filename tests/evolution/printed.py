"""Reading a printed closed form back as a matrix of doubles, with none of the engine's code."""

import cmath
import re

import numpy
from sympy import Rational
from sympy.physics.wigner import clebsch_gordan

TOKEN = re.compile(r"T\d+\(\d+,-?\d+\)|I\d+[xyz+-]|\w+|\S")
FUNCTIONS = {
    "cos": cmath.cos,
    "sin": cmath.sin,
    "exp": cmath.exp,
    "sqrt": cmath.sqrt,
    "Re": lambda matrix: (matrix + matrix.conj().T) / 2,
    "Im": lambda matrix: (matrix - matrix.conj().T) / 2j,
}


def spin_matrices(spins):
    """By name: I1x, I2+, T1(2,0) and so on, and Id."""
    sizes = [int(2 * Rational(spin)) + 1 for spin in spins]
    found = {"Id": numpy.eye(numpy.prod(sizes))}
    for site, size in enumerate(sizes):
        J = Rational(size - 1, 2)
        ms = [J - row for row in range(size)]
        plus = numpy.diag([float(J * (J + 1) - m * (m + 1)) ** 0.5 for m in ms[1:]], 1)
        parts = {"+": plus, "-": plus.T, "x": (plus + plus.T) / 2, "y": (plus - plus.T) / 2j}
        local = {f"I{site + 1}{name}": matrix for name, matrix in parts.items()}
        local[f"I{site + 1}z"] = numpy.diag(list(map(float, ms)))
        for j in range(2, size):
            for m in range(-j, j + 1):
                entries = [[float(clebsch_gordan(J, j, J, c, m, r)) for c in ms] for r in ms]
                norm = ((2 * j + 1) / len(found["Id"])) ** 0.5
                local[f"T{site + 1}({j},{m})"] = numpy.array(entries) * norm
        before, after = (numpy.eye(int(numpy.prod(s))) for s in (sizes[:site], sizes[site + 1 :]))
        found |= {name: numpy.kron(numpy.kron(before, m), after) for name, m in local.items()}
    return found


class Reader:
    """A space or * multiplies, and / divides by the one factor that follows it."""

    def __init__(self, text, names):
        self.tokens, self.names = [*TOKEN.findall(text), ")"], names

    def matrix(self, value):
        return value if numpy.ndim(value) else value * self.names["Id"]

    def sum(self):
        terms = []
        while self.tokens[0] != ")":
            sign = self.tokens.pop(0) if self.tokens[0] in "+-" else "+"
            terms.append(self.product() * (-1 if sign == "-" else 1))
        self.tokens.pop(0)
        return sum(map(self.matrix, terms) if any(map(numpy.ndim, terms)) else terms)

    def product(self):
        value = 1
        while self.tokens[0] not in "+-)":
            operation = self.tokens.pop(0) if self.tokens[0] in "*/" else "*"
            value = value / self.power() if operation == "/" else numpy.dot(value, self.power())
        return value

    def power(self):
        token = self.tokens.pop(0)
        if token in FUNCTIONS:
            assert self.tokens.pop(0) == "("
            base = FUNCTIONS[token](self.sum())
        else:
            base = (
                self.sum()
                if token == "("
                else float(token)
                if token.isdigit()
                else self.names[token]
            )
        if self.tokens[0] != "^":
            return base
        _, exponent, *self.tokens = self.tokens
        return (numpy.linalg.matrix_power if numpy.ndim(base) else pow)(base, int(exponent))


def read_text(text, names):
    body, _, definitions = text.partition("\nwhere ")
    names = names | {"i": 1j, "pi": cmath.pi}
    for name, _, meaning in (each.partition(" = ") for each in definitions.split(", ") if each):
        assert name not in names
        names[name] = Reader(meaning, names).sum()
    reader = Reader(body, names)
    value = reader.matrix(reader.sum())
    assert not reader.tokens
    return value


def read_latex(latex, names):
    text = latex.replace(r",\quad ", "\nwhere ", 1).replace(r",\quad ", ", ")
    for pattern, replacement in [
        (r"T\^\{\((\d+)\)\}_\{(.*?)\}", r"T\1(\2)"),
        (r"\\mathrm\{(Re|Im)\}\\,(T.*?\))", r"\1(\2)"),
        (r"_\{(\d\S*?)\}", r"\1"),
        (r"_\{(\w+)\}", r"_\1"),
        (r"\^\{(\d+)\}", r"^\1"),
        (r"\\left|\\right", ""),
        (r"\\,", " "),
        (r"\}\{", ")/("),
        (r"\\frac\{", "("),
        (r"\{", "("),
        (r"\}", ")"),
        (r"\\", ""),
    ]:
        text = re.sub(pattern, replacement, text)
    while power := re.search(r"(cos|sin|exp)(\^\d+)\(", text):
        end = power.end()
        while text.count("(", power.start(), end) > text.count(")", power.start(), end):
            end += 1
        text = text[: power.end(1)] + text[power.end(2) : end] + power[2] + text[end:]
    return read_text(text, names)
