"""Matrices and kets as users bring them, and the shortcuts that keep them as they came."""

import ast
import math
import pickle
from pathlib import Path

import numpy
import pytest
import sympy

import oracle
from oracle.operators.internal import kept_matrix
from oracle.phase_space import plain
from tests.operands import gaussian_rows


@pytest.mark.parametrize("spins", [("1/2", 1), ("1/2", 4)])
def test_kets_sparse_matrices_and_qobjs(spins):
    qutip, sparse = pytest.importorskip("qutip"), pytest.importorskip("scipy.sparse")
    system = oracle.SpinSystem(*spins)
    dims, rows = [2, system.dimension // 2], numpy.array(gaussian_rows(system.dimension, seed=1))
    ket, exact = rows[0], system.from_matrix(rows.tolist())
    for matrix in rows, sparse.csr_array(rows), sparse.coo_matrix(rows), exact.to_qobj():
        assert system.from_matrix(matrix) == exact
    assert exact.to_qobj() == qutip.Qobj(rows, dims=[dims, dims])
    state = qutip.Qobj(ket, dims=[dims, [1]])
    for vector in ket, list(ket), ket[:, None], sparse.csc_array(ket[:, None]), state, state.dag():
        assert (numpy.array(system.from_matrix(vector)) == numpy.outer(ket, ket.conj())).all()
    for wrong in ket[1:], rows[:1], sparse.coo_array((10**6, 10**6)):
        with pytest.raises(oracle.InputError, match="matrix, not"):
            system.from_matrix(wrong)


def test_a_kept_array_is_a_copy_and_is_taken_exactly():
    system, array = oracle.SpinSystem(8), numpy.eye(17) / 10
    operator = system.from_matrix(array)
    array[0, 0] = math.nan
    operator.to_numpy()[1, 1] = 5
    assert kept_matrix(operator) and operator == system.identity() * 0.1
    assert hash(pickle.loads(pickle.dumps(operator))) == hash(system.identity() * 0.1)
    with pytest.raises(oracle.InputError, match="row 1, column 1"):
        system.from_matrix(array)
    odd = 2**60 + 1
    assert system.from_matrix(numpy.eye(17, dtype="int64") * odd).trace() == 17 * odd


def test_numpy_takes_an_operator_as_its_matrix():
    x, y = (oracle.SpinSystem("1/2").operator(text) for text in ("Ix", "Iy"))
    assert numpy.array(y).tolist() == [[0, -0.5j], [0.5j, 0]]
    assert numpy.array(x, float).tolist() == [[0, 0.5], [0.5, 0]]
    assert numpy.dot([1, 2], numpy.array([x, y], object)) == x + 2 * y
    with pytest.raises(TypeError, match="not real"):
        numpy.array(y, float)


@pytest.mark.parametrize("theta", [0.0, 1e-30, 0.9, 3.14159, -7.0])
def test_values_of_a_large_spin_are_the_closed_forms(theta):
    spin, n = 110, 221
    system = oracle.SpinSystem(spin)
    top = system.from_matrix([1] + [0] * (n - 1))
    assert float(oracle.husimi(top)(theta, 1)) == pytest.approx(math.cos(theta / 2) ** (4 * spin))
    length = math.sqrt(spin * (spin + 1) * n / (4 * math.pi))
    value = float(oracle.wigner(system.operator("Iz + Iy"))(theta, 1.0))
    assert value == pytest.approx(length * (math.cos(theta) + math.sin(theta) * math.sin(1)), 1e-14)


def test_a_kept_function_expands_on_demand_and_says_when_that_is_too_long():
    operator = oracle.SpinSystem(9).from_matrix(numpy.array(gaussian_rows(19, seed=2)) / 7)
    for name in "wigner", "husimi", "glauber":
        kept, expanded = getattr(oracle, name)(operator), getattr(plain, name)(operator)
        assert kept(0.3, 1.1).digits(40) == expanded(0.3, 1.1).digits(40)
    assert kept(0, 0) == expanded(0, 0) and isinstance(kept(0, 0), oracle.Scalar)
    large = oracle.wigner(oracle.SpinSystem(150).from_matrix(numpy.ones(301)))
    assert "too long to show" in repr(large) and "too long to show" in repr(large.operator())
    with pytest.raises(oracle.LimitError, match="tensor_spin"):
        large.text()


def test_a_limit_raised_to_make_a_function_counts_when_it_is_expanded():
    with oracle.limits(tensor_spin=5):
        with oracle.limits(tensor_spin=10):
            function = oracle.wigner(oracle.SpinSystem(10).operator("Iz"))
        assert function.text().endswith("Y1(1,0)")


@pytest.mark.parametrize(
    ("limit", "job"),
    [
        ("exact_work", lambda a: a @ a),
        ("exact_work", lambda a: a.rotated({1: (2, 1, 0, 0)})),
        ("exact_work", lambda a: oracle.wigner(a).text()),
        ("exact_work", lambda a: oracle.wigner_kernel(a.system, 0, 0)),
        ("terms", lambda a: oracle.wigner(a).text()),
        ("evolution_work", lambda a: oracle.evolve_matrix(a, a, 1)),
        ("evolution_work", lambda a: oracle.evolve(*[oracle.wigner(a)] * 2, 1)),
        ("evolution_work", lambda a: oracle.spectrum(*[oracle.wigner(a)] * 3)),
    ],
)
def test_dense_work_is_refused_by_its_limit(limit, job):
    operator = oracle.SpinSystem(8).from_matrix(numpy.ones((17, 17)))
    with oracle.limits(**{limit: 500}), pytest.raises(oracle.LimitError, match=f"limit {limit}"):
        job(operator)


def test_a_long_product_by_pairs_is_refused_with_the_way_round():
    function = oracle.wigner(oracle.SpinSystem(11).from_matrix(gaussian_rows(23, seed=0)))
    with pytest.raises(oracle.LimitError, match="matrices are faster"):
        function.star(function, method="algebraic")
    assert function.star(function, method="matrix").operator() == function.operator() ** 2


def test_no_law_and_no_claim_takes_a_shortcut():
    """They use the plain transforms, and name the route of every evolution."""
    root = Path(oracle.__file__).parent
    files = [*(root / "laws").rglob("*.py"), *(root / "paper").rglob("*.py")]
    seen = set()
    for file in set(files) - {root / "laws/statements/shortcuts.py"}:
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("oracle.phase_space"):
                if {alias.name for alias in node.names} & {"wigner", "husimi", "glauber"}:
                    seen.add("transform")
                    assert node.module == "oracle.phase_space.plain", file
            elif getattr(getattr(node, "func", None), "id", "") in ("evolve", "evolve_sequence"):
                seen.add("evolution")
                assert "method='phase-space'" in map(ast.unparse, node.keywords), file
    assert seen == {"transform", "evolution"}


def test_a_short_expression_on_large_spins_is_shown_and_has_exact_values():
    coupling = oracle.SpinSystem(9, 9).operator("I1.I2")
    assert str(coupling) == "I1x*I2x + I1y*I2y + I1z*I2z"
    assert oracle.wigner(coupling)(0, 0, 0, 0).to_sympy() == 855 / (2 * sympy.pi)


def test_a_turn_about_z_is_not_refused_as_if_it_filled_the_matrix():
    dense = oracle.SpinSystem(4).from_matrix(gaussian_rows(9, seed=0))
    with oracle.limits(exact_work=10_000):
        assert dense.rotated({1: (0, 0, 0, 1)}).tolist()[0][1] == -dense.tolist()[0][1]
        with pytest.raises(oracle.LimitError):
            dense.rotated({1: (2, 1, 0, 0)})
