import pytest

from oracle.bounds import limits
from oracle.errors import InputError, InputTypeError, LimitError
from oracle.operators.expressions.evaluate import parse_scalar, spins_mentioned
from oracle.operators.system import SpinSystem
from tests.files.capped import refusals_under_cap

PAIR = SpinSystem("1/2", "1/2")

# The error must point at the character after the ‸.
REFUSALS = {
    "not an operator": "2*‸I1w;‸I1xy;‸I1zt;‸I1XY;‸I1pi;‸I1x2;‸l1z;‸i1x;‸ix;I1z‸I2w;‸IS;‸Im(a)",
    "no spin 3": "I1x + ‸I3x;‸I1.I3;‸T3(1,0);ω₁₂ \\cdot ‸I₃ₓ",
    "from 1": "‸I0x",
    "which of the 2 spins": "‸Ix;2‸IzI2z;‸T(1,0)",
    "needs a component": "‸I1;‸I1 + I2;I1+‸I2;‸I1*I2;‸I1^2;J*‸I_1",
    "number last": "‸Iz1",
    "ladder operator": "‸I1+2;‸I1-nu;‸I1^-1",
    "whole spins": "‸I1.I2z;I1x‸.I2x",
    "like a spin operator": "‸Sz;I1z ‸S_z;‸S1x;‸Fz;‸S+ I1z;‸wSz;‸Lz;‸sx",
    "Pauli": "‸sigma_x;‸σ_z;‸sigmaz",
    "would be a symbol": "‸Jz;D*‸Jx^2;‸X1*X2;‸rho;I1z + ‸Omega Jx;‸chi Jz^2 - I1x",
    "identity or an energy": "‸E/2 + I1z;‸E*(I1x^2 - I1y^2)",
    "imaginary unit": "‸I*I1x",
    "tensor operator": "‸T20;‸T1(2,0);‸T1(1,2);‸T1(1/2,1/2)",
    "runs names together": "‸piJ;2‸pinu;‸Jpi;‸iJ;‸omegat;‸Jt;‸omegatau;‸J12t;‸pi2;‸nuI1w",
    "before a subscript": "‸omega_I1z;‸J1z",
    "lack its I": "I1z + ‸2z;‸2 x I1z;‸2xI1z",
    "end in a ladder": "‸wI+ - 1",
    "product or one name": "‸ωt;‸γB0;‸δω",
    "subscript or a factor": "π‸J2I1zI2z;π‸J122I1zI2z",
    "spell them alike": "J12*I1z + ‸J₁₂*I2z",
    "only function": "‸sin(x);‸Cos[x];‸exp(I1x);‸cosθ;‸sinx;‸f(x);‸foo(I1x);‸T1(2)",
    "is a unit": "10 ‸Hz*I1z;5‸ms",
    "finite": "‸nan*I1z",
    "above or below": "1/2‸pi;J/2 ‸pi I1z;1/2‸(a + b);3/2‸i",
    "inside or outside": "√2‸π",
    "missing before this number": "1 ‸000;1.5‸.2;1‸½;I1x‸.5",
    "power of ten": "‸1.0D-03*I1x;‸1e;‸0x10",
    "comma": "0‸,5*I1x;[I1x‸, I1y]",
    "never closed": "2*‸(I1x",
    "no bracket of its kind": "I1x‸);(I1x‸]",
    "must follow": "I1x ‸+;2‸^;‸sqrt",
    "expected a": "‸*I1x;I1x + ‸+ I2x;(‸);\\frac‸12",
    "empty": "‸;‸ ",
    "no meaning": "I1x‸?;I1x ‸☃;‸٣;‸__import__;‸\x1b[0m",
    "right-hand side": "H ‸= I1z",
    "tensor product": "I1x ‸⊗ I2x",
    "zero": "I1x/‸0;1/‸(a - a);0‸^-1",
    "divided by": "1/‸I1x",
    "divide by a sum": "1/‸(a + b)",
    "sqrt is exact": "‸sqrt(nu);‸sqrt(1 + pi)",
    "square root": "‸sqrt(I1z)",
    "exponent": "2‸^x;e‸^I1z;2‸^(1/3);I1x‸^-1;I1x‸^0.5",
    "no powers": "|ab>‸^2",
    "norm 1": "‸|aa> + |bb>;‸0.5|aa> + 0.5|bb>;‸p|aa> + (1-p)|bb>;‸|ab> - |ab>",
    "factor on one ket": "‸2|ab>;‸-|ab>;‸nu*|Phi+>",
    "cannot add": "|ab> + ‸I1z;|ab> - ‸1/4;|ab> + ‸<ab|",
    "needs its bra": "I1x‸|ab>;‸|ab>|ab>;‸<ab||ab>",
    "needs a ket": "‸<ab|",
    "one label a spin": "‸|a>;‸|aba>",
    "m cannot be": "‸|1,0>;‸|3/2,1/2>",
    "names no state": "‸|ax>;‸|>;‸|+->",
    "state is written": "‸|ab",
}


@pytest.mark.parametrize("cause", REFUSALS)
def test_an_error_points_at_its_column(cause):
    for marked in REFUSALS[cause].split(";"):
        with pytest.raises(InputError) as caught:
            PAIR.operator(marked.replace("‸", ""))
        message = str(caught.value)
        assert message.startswith(f"column {marked.index('‸') + 1} of "), (marked, message)
        assert cause in message.partition("': ")[2] and message.isprintable(), (marked, message)


def test_a_long_expression_shows_the_line_and_an_excerpt():
    with pytest.raises(InputError, match=r"^line 2, column 601 of '\.\.\..{30}I1w'"):
        PAIR.operator("I1x +\n" + "I2x + " * 100 + "I1w")


@pytest.mark.parametrize("text", ["I2a", "|ab>", "|Phi+>", "|1/2,1/2>", "|01>"])
def test_what_only_a_spin_half_has(text):
    with pytest.raises(InputError, match=r"spins? 1/2|m cannot be"):
        SpinSystem("1/2", 1).operator(text)


def test_a_scalar_holds_no_operator():
    with pytest.raises(InputError, match=r"column 3 .*number is needed"):
        parse_scalar("2*I1x")
    with pytest.raises(InputTypeError):
        parse_scalar(0.5)


def test_a_limit_can_be_moved():
    text = "(a + b + c)^8"
    with limits(expansion=100), pytest.raises(LimitError, match="limit expansion"):
        parse_scalar(text)
    assert parse_scalar(text).subs({"a": 1, "b": 1, "c": 1}) == 3**8
    with pytest.raises(LimitError, match="limit spins"):
        spins_mentioned("I" + "9" * 5000 + "x")


def string_of(component):
    return "(" + "".join(f"I{spin}{component}" for spin in range(1, 41)) + ")"


OVERSIZED = {
    "9^9^9^9": "exponent",
    "1e999999999": "exponent",
    "(a^9999)^9999": "exponent",
    "(9^9999)^9999": "digits",
    "+".join(f"1/{n}^9999" for n in range(2, 40)): "digits",
    "(a+b+c)^9999": "expansion",
    "(I1x+I2y+a)^9999": "expansion",
    "sqrt(3*(2^9999)^30)": "expansion",
    "1/(" + "+".join(f"√{n}" for n in range(2, 99)) + ")": "expansion",
    "|" + "a" * 40 + ">": "expansion",
    string_of("+") + string_of("-"): "expansion",
    "sqrt(10^200 + 357)": "factor_digits",
    "(" * 10_000 + "1" + ")" * 10_000: "nesting",
    "T1(1000000000000,0)": "j",
}


def test_oversized_expressions_are_refused_under_a_cap(tmp_path):
    script = "from oracle.operators.system import SpinSystem\nsystem = SpinSystem(*[0.5] * 40)\n"
    script += "".join(f"attempt(system.operator, {text!r})\n" for text in OVERSIZED)
    for line, name in zip(refusals_under_cap(script, tmp_path), OVERSIZED.values(), strict=True):
        assert f"past the limit {name} =" in line


def test_an_m_that_reads_as_qubits_is_refused_with_the_way_to_write_it():
    spin = SpinSystem(10)
    with pytest.raises(InputError, match=r"for m = 10 write \|\+10>"):
        spin.operator("|10>")
    assert spin.operator("Iz |+10><+10|") == spin.operator("10 |+10><+10|")
    with pytest.raises(InputError, match="names 2 spins"):
        spin.operator("|11>")
