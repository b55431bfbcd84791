"""Faults seeded in the engine, a table, a statement or a proof. Each must be rejected."""

from functools import partial
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

from tests.forking import import_anew_with, in_fork
from tests.formal.coq import Rejected, assumptions_source, compile_all, compile_file, require_closed

# (what, module, right, wrong)
_IN_ENGINE = (
    ("the Clebsch-Gordan sum", "coupling.clebsch_gordan", "-total if low % 2", "total if low % 2"),
    ("Racah's sum", "coupling.racah", "-size if k % 2 else size", "size if k % 2 else -size"),
    ("the 6j recurrence", "coupling.families", "cc - 2 * ff", "cc + 2 * ff"),
    ("the phase of T_jj", "operators.racah", "(-1) ** j * math.prod", "math.prod"),
    ("the bracket in the star product", "phase_space.routes.differential", "-I / 2", "I / 2"),
)
# (what, table, the indices of the entry)
_IN_TABLES = (
    ("one entry of a tensor operator of J = 3", "tensors", (6, 20, 1)),
    ("one coefficient of a harmonic of rank 6", "harmonics", (40, 1)),
    ("one structure constant of J = 3", "products", (6, 20, 33, 0)),
)
# (theorem, right, wrong)
_IN_STATEMENTS = (
    ("result_3", "=== W (product N d A B)", "=== (- 1) ** W (product N d A B)"),
    ("six_j_recurrence", "symbol c.+2 + here", "symbol c.+2 - here"),
)
# (what, a stand-in for the theorems, the words of the objection)
_EMPTY_CLAIMS = (
    ("an admitted theorem", "Theorem t : 0 = 1. Admitted.", "assume something"),
    ("an unmet hypothesis", "Theorem t : 0 = 1 -> 0 = 1. trivial. Qed.", "Tactic failure"),
)
_NEGATED = """From Coq Require Import ZArith.
From SpinOracle Require Export Sums Surds Tables.
Definition at_index {{X}} n (f : X -> X) s := take n s ++ map f (take 1 (drop n s)) ++ drop n.+1 s.
Definition {table} := ({path}(fun t => (mul (whole (-1)) t.1, t.2)){close}) {table}.
"""


def _changed(text, right, wrong):
    if right not in text:
        raise Rejected(f"a fault cannot be seeded, because {right!r} is gone from its source")
    return text.replace(right, wrong, 1)


def _objection(module, source, printed):
    import_anew_with(module, source)
    tie = import_module("tests.formal.tie")
    try:
        tie.compare(printed)
    except tie.Rejected as objection:
        return str(objection)


def in_engine(printed):
    for what, module, right, wrong in _IN_ENGINE:
        source = _changed(Path(find_spec(f"oracle.{module}").origin).read_text(), right, wrong)
        objection = in_fork(partial(_objection, module, source, printed)) or ""
        if not objection.startswith("the engine differs"):
            raise Rejected(f"a changed sign in {what} was not caught by a wrong value")
        yield "engine", what, f"the comparison with {objection.split('`')[1]}"


def _require_failed_proof(folder, name, text, what):
    """A mere slip of syntax or of types would show nothing."""
    (folder / f"{name}.v").write_text(text)
    try:
        compile_file(folder, name)
    except Rejected as objection:
        if "No applicable tactic" in str(objection) or "Cannot apply" in str(objection):
            return
        raise
    raise Rejected(f"Coq accepted a changed sign in {what}")


def _in_table(folder, what, table, indices):
    name = f"Faulty_{table}"
    path = "".join(f"at_index {index} (" for index in indices)
    negated = _NEGATED.format(table=table, path=path, close=")" * len(indices))
    (folder / f"{name}.v").write_text(negated)
    compile_file(folder, name)
    text = _changed((folder / "Engine.v").read_text(), "Surds Tables.", f"Surds {name}.")
    _require_failed_proof(folder, f"{name}_check", text, what)
    return "table", what, "Coq, in Engine.v"


def _in_statement(folder, theorem, right, wrong):
    text = _changed((folder / "Statements.v").read_text(), right, wrong)
    _require_failed_proof(folder, f"Faulty_{theorem}", text, theorem)
    return "statement", theorem, "Coq, in Statements.v"


def _empty_claim(folder, what, theorem, words):
    folder = folder / what.replace(" ", "_")
    folder.mkdir()
    (folder / "Statements.v").write_text(theorem + "\n")
    (folder / "Instances.v").write_text(
        "From SpinOracle Require Import Statements.\n"
        "Definition t_instance := t.\nDefinition same_discerns := I.\n"
    )
    (folder / "Assumptions.v").write_text(assumptions_source(["t"]))
    try:
        require_closed(compile_all(folder)["Assumptions"])
    except Rejected as objection:
        if words in str(objection):
            return "proof", what, "the check of assumptions"
        raise
    raise Rejected(f"{what} went unnoticed")


def in_coq(folder):
    """One job for each fault."""
    kinds = (_in_table, _IN_TABLES), (_in_statement, _IN_STATEMENTS), (_empty_claim, _EMPTY_CLAIMS)
    return [partial(job, folder, *fault) for job, faults in kinds for fault in faults]
