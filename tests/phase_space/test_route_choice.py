"""Without a method, the route that is less work is taken; what checks the routes names its own."""

import ast
from pathlib import Path

import numpy
import pytest

import oracle
from oracle.cli import star
from oracle.laws.certificate import certificate_text
from oracle.laws.proofs import prove_laws
from oracle.laws.registry import all_laws
from oracle.laws.sampling import sample_laws
from oracle.phase_space import moyal, plain, transform
from oracle.phase_space.routes import algebraic
from tests.operands import dense_operator, functions, gaussian_rows

ROOT = Path(__file__).parents[2]


def forbidden(*_):
    raise AssertionError("this route must not be taken")


@pytest.mark.parametrize(
    ("spins", "make"),
    [((11,), oracle.wigner), ((5,), plain.wigner), ((1, 2), oracle.wigner)],
)
def test_dense_functions_go_through_matrices(monkeypatch, spins, make):
    system = oracle.SpinSystem(*spins)
    a, b = (numpy.array(gaussian_rows(system.dimension, seed)) for seed in (0, 1))
    h = a + a.conj().T
    f, g = (make(system.from_matrix(matrix)) for matrix in (h, b))
    monkeypatch.setattr(algebraic, "star", forbidden)
    monkeypatch.setattr(algebraic, "HalfCommutator", forbidden)
    assert numpy.array_equal(f.star(g).operator(), h @ b)
    for rate in oracle.moyal_rhs(f, g), oracle.taylor_coefficients(f, g, 1)[1]:
        assert numpy.array_equal(rate.operator(), 1j * (b @ h - h @ b))


def test_sparse_functions_and_dense_qubits_need_no_matrix(monkeypatch):
    f, g, product = functions("8,8,8", "I1.I2", "I3z", "I1.I2 I3z")
    chain = functions(",".join(["1/2"] * 30), " + ".join(f"I{k}.I{k + 1}" for k in range(1, 30)))[0]
    qubits = dense_operator(oracle.SpinSystem(*["1/2"] * 3), seed=0)
    dense, square = oracle.wigner(qubits), qubits.to_numpy() @ qubits.to_numpy()
    monkeypatch.setattr(oracle.Operator, "__matmul__", forbidden)
    assert f.star(g) - plain.wigner(product.operator()) == 0
    assert not oracle.moyal_rhs(chain, chain)
    assert numpy.array_equal(dense.star(dense).operator(), square)


def test_the_command_takes_the_cheaper_route(monkeypatch, capsys):
    monkeypatch.setattr(algebraic, "star", forbidden)
    star.command("Ix", "Ix", spins="8")
    assert "operator:  36 + 1/2*(I1x^2 - I1y^2) - 1/2*I1z^2" in capsys.readouterr().out


def test_no_law_leaves_the_choice_to_the_engine(monkeypatch):
    monkeypatch.setattr(transform, "cheaper_route", forbidden)
    monkeypatch.setattr(moyal, "are_dense", forbidden)
    systems = [oracle.SpinSystem("1/2"), oracle.SpinSystem("1/2", "1/2")]
    for law in all_laws().values():
        if law.given is None and (system := next(filter(law.applies, systems), None)):
            [tally] = sample_laws([law], [system], examples=1).values()
            assert not (tally.obstacle or tally.failure), law.id
    [tally] = prove_laws([all_laws()["associativity"]], systems[:1]).values()
    assert not (tally.obstacle or tally.failure)
    assert certificate_text(systems[:1])


def test_every_call_in_laws_proofs_and_the_ledger_names_its_route():
    """The run above reaches one case of each law; this reads every line."""
    place_of_method = {"star": 1, "taylor_coefficients": 3, "moyal_rhs": 3}
    not_the_engine = {"s", "self", "dense", "integral"}  # the ledger's notation, and the kernels
    folders = ROOT / "oracle/laws", ROOT / "oracle/paper", ROOT / "tests/formal"
    seen = set()
    for file in (file for folder in folders for file in folder.rglob("*.py")):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            owner, _, name = (
                ast.unparse(node.func).rpartition(".") if isinstance(node, ast.Call) else [""] * 3
            )
            if (
                name in place_of_method
                and owner not in not_the_engine
                and (owner or name != "star")
            ):
                seen.add(name)
                named = [*node.args[place_of_method[name] :], *node.keywords]
                assert named and "auto" not in ast.unparse(node), f"{file.name}:{node.lineno}"
    assert seen == place_of_method.keys()
