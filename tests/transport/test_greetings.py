"""What is taken for a helper in an adapter, and what an adapter can promise."""

import runpy

import pytest

from oracle.conformance.functions import FUNCTIONS, function_named
from oracle.conformance.functions.evolution import Evolve
from oracle.conformance.transport import child
from oracle.conformance.transport.greeting import read_greeting
from oracle.conformance.transport.protocol import Conversation
from oracle.conformance.transport.source import chosen
from oracle.errors import InputError
from tests.conformance.in_process import answer
from tests.foreign_laws.sound import EXAMPLE


class Propagator(Evolve):
    name = "propagator"
    signature = "spins:spins hamiltonian:matrix t:time"


@pytest.fixture(autouse=True)
def with_a_later_name(monkeypatch):
    monkeypatch.setitem(FUNCTIONS, "propagator", Propagator())
    yield
    function_named.cache_clear()


@pytest.fixture
def greeting_of(tmp_path, monkeypatch):
    """As our child would greet, without the cost of starting it."""
    monkeypatch.syspath_prepend(tmp_path)

    def greet(code):
        (file := tmp_path / "adapter.py").write_text(
            f"from tests.foreign_laws.sound import base\n{code}"
        )
        names = {name: function.parameters for name, function in FUNCTIONS.items()}
        functions, details = child._load({"file": str(file), "path": [], "names": names})

        def ask(case):
            return answer(functions[case.function.name], case.arguments)

        return read_greeting({"functions": list(functions)} | details, "adapter.py", ask)

    return greet


D = "def wigner_d(j, m1, m2, beta): return {}\n"
PLAIN_D = D.format("base.wigner_d(j, m1, m2, beta)")
MATRIX = """
def wigner_d_matrix(j, beta):
    ms = [{} for k in range(round(2 * j + 1))]
    return [[base.wigner_d(j, a, b, beta) * {} for b in ms] for a in ms]
"""
ASCENDING, DESCENDING = MATRIX.format("k - j", 1), MATRIX.format("j - k", 1)
FROM_ASCENDING = D.format("wigner_d_matrix(j, beta)[round(j + m1)][round(j + m2)]")
FROM_DESCENDING = D.format("wigner_d_matrix(j, beta)[round(j - m1)][round(j - m2)]")
PROPAGATOR = "def propagator(spins, hamiltonian, t): ...\n"
PLAIN_EVOLVE = "def evolve(spins, h, rho, t):\n    propagator = h\n    return propagator\n"
USING_EVOLVE = "def evolve(spins, h, rho, t): return propagator(spins, h, t)\n"

HELPERS = {
    "in another convention": ("wigner_d_matrix", ASCENDING + FROM_ASCENDING),
    "by way of another": (
        "wigner_d_matrix",
        ASCENDING + "_kept = lambda *a: wigner_d_matrix(*a)\n" + D.format("_kept(j, beta)"),
    ),
    "with other arguments": ("coherent_state", PLAIN_D + "def coherent_state(size, alpha): ..."),
    "in another order": (
        "associated_legendre",
        "def associated_legendre(m, l, x): return base.associated_legendre(l, m, x)\n"
        "def spherical_harmonic(l, m, theta, phi): return associated_legendre(m, l, theta)",
    ),
    "imported": ("coherent_state", PLAIN_D + "from os.path import relpath as coherent_state"),
    "later, with our parameters": ("propagator", PROPAGATOR + USING_EVOLVE),
    "later, with others": ("propagator", "def propagator(h, t, hbar): ...\n" + PLAIN_EVOLVE),
    "later, compiled": ("propagator", "from math import hypot as propagator\n" + PLAIN_EVOLVE),
    "later, beside declarations": ("propagator", PROPAGATOR + USING_EVOLVE + "PROMISED_J = 3"),
    "later, beside a name of 1.1": ("propagator", DESCENDING + "def propagator(h, t): ..."),
}
OFFERED = {
    "sound, and used": ("wigner_d_matrix", DESCENDING + FROM_DESCENDING),
    "faulty, and not used": ("wigner_d_matrix", ASCENDING + PLAIN_D),
    "faulty, and alone": ("wigner_d_matrix", "def wigner_d_matrix(j): ..."),
    "faulty at large j": ("wigner_d_matrix", MATRIX.format("j - k", "(j < 9)") + FROM_DESCENDING),
    "faulty for half-odd j": (
        "wigner_d_matrix",
        MATRIX.format("j - k", "(j % 1 == 0)") + FROM_DESCENDING,
    ),
    "imprecise": ("wigner_d_matrix", MATRIX.format("j - k", 1.00001) + FROM_DESCENDING),
    "used by a new function alone": (
        "wigner_d_matrix",
        ASCENDING + PLAIN_D + "def wigner_D_matrix(j, a, b, c): return wigner_d_matrix(j, b)",
    ),
    "used by a demonstration": (
        "wigner_d_matrix",
        ASCENDING + PLAIN_D + "if __name__ == '__main__': print(wigner_d_matrix(1, 1.0))",
    ),
    "beside declarations of 1.1": (
        "wigner_d_matrix",
        ASCENDING + FROM_ASCENDING + "PROMISED_J = 3",
    ),
    "behind a wrapper": (
        "coherent_state",
        PLAIN_D + "import functools, os.path\n"
        "coherent_state = functools.wraps(os.path.relpath)(lambda J, theta, phi: 0)",
    ),
    "later, alone": ("propagator", "def propagator(s, H, time): ..."),
    "later, beside a released one": ("propagator", PROPAGATOR + PLAIN_EVOLVE),
    "later, declared": ("propagator", PROPAGATOR + USING_EVOLVE + "ALSO_CHECK = ['propagator']"),
    "later, with a promise": (
        "propagator",
        PROPAGATOR + USING_EVOLVE + "PROMISED_RTOL = {'propagator': 1e-8}",
    ),
}


@pytest.mark.parametrize("kind", HELPERS)
def test_a_helper_is_not_checked_and_the_report_says_how_it_can_be(kind, greeting_of):
    name, code = HELPERS[kind]
    greeting = greeting_of(code)
    assert greeting.functions and name not in greeting.functions
    [doubt] = greeting.doubts()
    assert doubt.startswith(f"{name}: not checked")
    declared = greeting_of(f"{code}\n{doubt.partition('write ')[2].partition(' in the')[0]}")
    for asked in (declared, greeting.including([name])):
        assert name in asked.functions and not asked.doubts()


@pytest.mark.parametrize("kind", OFFERED)
def test_what_may_be_meant_is_checked(kind, greeting_of):
    name, code = OFFERED[kind]
    assert name in greeting_of(code).functions


def test_the_example_offers_all_that_it_defines(greeting_of):
    greeting = greeting_of(EXAMPLE.read_text(encoding="utf-8"))
    assert set(greeting.functions) == FUNCTIONS.keys() & runpy.run_path(str(EXAMPLE)).keys()


def test_declaring_how_a_helper_differs_has_it_checked(greeting_of):
    greeting = greeting_of(ASCENDING + FROM_ASCENDING)
    for text in ("reversed-basis", "wigner_d_matrix:single-precision"):
        assert "wigner_d_matrix" in greeting.including((), [text]).functions
    for text in ("valid-only", "wigner_d:transposed", "schmidt"):
        assert greeting.including((), [text]) == greeting


def test_a_name_like_a_later_one_brings_no_warning(greeting_of):
    greeting = greeting_of("from fractions import Fraction as Propagator\n" + PLAIN_EVOLVE)
    assert greeting.doubts() == []


def test_an_adapter_of_the_first_release_keeps_its_verdict(spin_oracle, tmp_path):
    (tmp_path / "adapter.py").write_text(
        f"import runpy, types\nbase = types.SimpleNamespace(**runpy.run_path({str(EXAMPLE)!r}))\n"
        + ASCENDING
        + D.format(
            "wigner_d_matrix(j, beta)[round(j + m1)][round(j + m2)] "
            "if base._projects(j, m1) and base._projects(j, m2) else 0"
        )
    )
    done = spin_oracle("check", "--adapter", "adapter.py", "--max-j", 1, "--cut", "basic")
    assert done.returncode == 0 and "wigner_d_matrix: not checked" in done.stdout


def test_a_real_child_is_told_the_parameters_of_a_later_function(tmp_path):
    (tmp_path / "adapter.py").write_text(PROPAGATOR + PLAIN_EVOLVE + "PROMISED_RTOL = 1e-8")
    with Conversation(chosen(None, tmp_path / "adapter.py", None, None), None) as conversation:
        greeting = conversation.start()
    assert set(greeting.functions) == {"evolve", "propagator"}
    assert greeting.promised_rtol == {"evolve": 1e-8, "propagator": 1e-8}


@pytest.mark.parametrize(
    ("declaration", "complaint"),
    [
        *((f"PROMISED_RTOL = {x}", "between 0 and 1") for x in ("0.0", "1", "'1e-8'", "1e999")),
        ("PROMISED_RTOL = {'gaunt': 1e-8}", "gaunt, which is not offered"),
        ("ALSO_CHECK = ['gaunt']", "gaunt, which is not offered"),
        ("ALSO_CHECK = 3", "there is no function"),
    ],
)
def test_a_declaration_that_makes_no_sense_is_refused(declaration, complaint, greeting_of):
    with pytest.raises(InputError, match=complaint):
        greeting_of(PLAIN_D + declaration)
