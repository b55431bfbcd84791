"""Tables in one call, and the shapes of call that an adapter can declare."""

import sys

import pytest

from oracle import InputError
from oracle.conformance.functions import FUNCTIONS
from oracle.conformance.search.run import check_program
from oracle.conformance.search.settings import read_settings
from oracle.conformance.transport.source import chosen
from oracle.reporting.check.report import report_of

TABLES = [name for name, function in FUNCTIONS.items() if function.entry]


@pytest.mark.parametrize("name", TABLES)
def test_a_right_table_passes_and_one_wrong_entry_is_named(entry, in_process, name):
    code = f"""
        from oracle import arrays
        def {name}(*a):
            values = np.array(arrays.{name}(*a))
            if values.size > 2:
                values.flat[2] += {{}} * (1 + abs(values.flat[2]))
            return values
    """
    sound = entry(code.format(0), max_j=2)
    assert sound.outcome == "pass" and sound.data["valid"]["values"] > sound.cases
    wrong = entry(code.format(1e-8), max_j=2)
    assert wrong.outcome == "fail" and " at [" in wrong.failure.message


def test_a_small_entry_of_a_table_is_judged_by_its_own_size(entry, in_process):
    code = """
        from oracle import arrays
        def wigner_d_matrix(*a):
            values = arrays.wigner_d_matrix(*a)
            return np.where(abs(values) < 1e-11, -values, values)
    """
    assert entry(code, max_j=2, effort=0.2).data["faults"]["wrong_sign"]


@pytest.mark.parametrize(
    ("name", "expression", "convention"),
    [
        ("wigner_d_matrix", "F(*a).T", "transposed"),
        ("spherical_harmonic_table", "F(*a) * (4 * np.pi) ** 0.5", "4pi"),
        ("husimi_function_grid", "F(*a).T", "swapped-axes"),
    ],
)
def test_the_convention_of_a_table_can_be_declared(entry, in_process, name, expression, convention):
    code = f"from oracle.arrays import {name} as F\ndef {name}(*a):\n    return {expression}"
    assert entry(code).outcome == "fail"
    assert entry(code, conventions=[convention]).outcome == "pass"


def test_any_language_can_serve_a_family_and_take_batches(tmp_path):
    (tmp_path / "serve.py").write_text(
        "import json, sys, oracle\n"
        "input()\n"
        'print(json.dumps({"protocol": 1, "functions": ["wigner_3j_every_j3"], "batches": True}))\n'
        "for request in map(json.loads, sys.stdin):\n"
        '    values = oracle.wigner_3j_every_j3(*request["args"]).values()\n'
        '    print(json.dumps({"id": request["id"], "value": list(map(float, values))}))\n'
    )
    program = chosen(None, None, None, f"{sys.executable} -u {tmp_path / 'serve.py'}")
    report = report_of(check_program(program, read_settings(max_j=20, effort=0)))
    assert report.verdict == "pass" and report.entries[-1].data["grade"] == "correctly_rounded"


SHAPE_FAULTS = {
    "floats": """
        def wigner_6j(*a):
            return [right.wigner_6j(*a)][a[0] * 0 if a[0] % 1 == 0 else 0]
    """,
    "numpy-integers": """
        def wigner_6j(*a):
            assert all(isinstance(x, int | float) for x in a)
            return right.wigner_6j(*a)
    """,
    "numpy-floats": """
        def wigner_6j(*a):
            assert all(type(x) in (int, float) for x in a)
            return right.wigner_6j(*a)
    """,
    "arrays": """
        def spherical_harmonic(l, m, theta, phi):
            each = np.vectorize(right.spherical_harmonic, otypes=[complex])
            return each(l, m, np.ravel(theta)[0], phi)
    """,
    "threads": """
        import time
        table = []
        def wigner_6j(*a):
            while len(table) < 5:
                following = len(table)
                time.sleep(0.002)
                table.append(following)
            return right.wigner_6j(*a) * (table[4] - 3)
    """,
}


@pytest.mark.parametrize("shape", SHAPE_FAULTS)
def test_a_shape_of_call_is_tried_only_if_declared(entry, write_adapter, shape):
    code = write_adapter(SHAPE_FAULTS[shape]).read_text()
    assert entry(code, effort=0).outcome == "pass"
    found = entry(f"{code}\nCALL_SHAPES = [{shape!r}]", effort=0)
    assert found.outcome == "fail" and "a plain call is right" in found.failure.message


def test_a_shape_is_tried_beyond_the_basic_cases(entry):
    code = """
        CALL_SHAPES = ["floats"]
        def coherent_state(J, *a):
            return right.coherent_state(J, *a) * (J < 9 or type(J) is int or J % 1 > 0)
    """
    assert entry(code, max_j=10, effort=0).outcome == "fail"


def test_sound_code_passes_in_every_shape_and_may_decline_part_of_an_array(entry):
    code = f"""
        CALL_SHAPES = {list(SHAPE_FAULTS)}
        @np.vectorize(otypes=[float])
        def wigner_d(j, m1, m2, beta):
            if j % 1:
                raise NotImplementedError
            return right.wigner_d(j, m1, m2, beta)
    """
    found = entry(code, effort=0)
    assert found.outcome == "pass" and all(
        found.data["parts"][shape] > 100 for shape in SHAPE_FAULTS
    )


@pytest.mark.parametrize(
    ("declaration", "cause"),
    [
        ("CALL_SHAPES = ['vectors']", "no shape of call 'vectors'"),
        ("CALL_SHAPES = {'gaunt': ['floats']}", "not offered"),
        ("CALL_SHAPES = {'evolve': ['arrays']}", "cannot be called with arrays"),
        ("PROMISED_J = 'many'", "must be a number"),
    ],
)
def test_a_wrong_declaration_is_refused(check, declaration, cause):
    with pytest.raises(InputError, match=cause):
        check(f"def evolve(*a): pass\n{declaration}")


@pytest.mark.parametrize(
    ("slip", "outcome"),
    [("(-1) ** (m1 - m2) * 0", "fail"), ("7 * (abs(m1) > j)", "fail"), ("0", "pass")],
    ids=["integers", "invalid input", "sound"],
)
def test_arrays_are_also_of_integers_and_of_invalid_input(entry, slip, outcome):
    code = f"""
        CALL_SHAPES = ["arrays"]
        def wigner_d(j, m1, m2, beta):
            if not np.ndim(j):
                return right.wigner_d(j, m1, m2, beta)
            calls = zip(*(each.tolist() for each in (j, m1, m2, beta)))
            return np.array([right.wigner_d(*call) for call in calls]) + {slip}
    """
    assert entry(code, max_j=3, effort=0).outcome == outcome


def test_arrays_may_come_with_an_estimate_of_their_errors(entry):
    code = """
        from types import SimpleNamespace
        CALL_SHAPES = ["arrays"]
        def wigner_6j(*a):
            values = np.vectorize(right.wigner_6j, otypes=[float])(*a)[()]
            return SimpleNamespace(value=values, error_estimate=1e-16 * abs(values))
    """
    found = entry(code, effort=0)
    assert found.outcome == "pass" and found.data["parts"]["arrays"]


def test_a_d_matrix_by_scipys_real_exponential_is_sound(entry, in_process):
    code = """
        from scipy.linalg import expm
        def wigner_d_matrix(j, beta):
            m = j - np.arange(1, round(2 * j + 1))
            raising = np.diag(np.sqrt(j * (j + 1) - m * (m + 1)), 1)
            return expm(-beta * (1 + {}) * (raising - raising.T) / 2)
    """
    assert entry(code.format(0), max_j=4, effort=0.5).outcome == "pass"
    assert entry(code.format(1e-13), max_j=4, effort=0.5).outcome == "fail"


def test_a_program_may_answer_a_batch_out_of_order_and_log_in_json(tmp_path):
    (tmp_path / "serve.py").write_text(
        "import json, sys, threading, oracle\n"
        "input()\n"
        'print(json.dumps({"protocol": 1, "functions": ["wigner_6j"], "batches": True}))\n'
        "for request in map(json.loads, sys.stdin):\n"
        '    log = json.dumps({"level": "info", "value": 500})\n'
        '    value = float(oracle.wigner_6j(*request["args"]))\n'
        '    reply = json.dumps({"id": request["id"], "value": value})\n'
        '    delay, lines = 0.05 * (request["id"] == 3), f"{log}\\n{reply}\\n"\n'
        "    threading.Timer(delay, sys.stdout.write, [lines]).start()\n"
    )
    program = chosen(None, None, None, f"{sys.executable} -u {tmp_path / 'serve.py'}")
    settings = read_settings(max_j="1/2", cuts=["basic"], timeout=3)
    assert report_of(check_program(program, settings)).verdict == "pass"
