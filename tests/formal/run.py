"""`make formal`: check proofs/ with Coq, tie it to the engine, and write reports/formal.md."""

import re
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from oracle.files.output import write_whole
from oracle.reporting.formats import json, markdown
from oracle.reporting.model import Entry, Failure, Report, Table
from oracle.reporting.versions import versions
from tests.formal import coq, faults, tables, tie
from tests.formal.cases import SEED
from tests.formal.theorems import THEOREMS

_ROOT = Path(__file__).parents[2]
_PROOFS, _BUILD = _ROOT / "proofs", _ROOT / "build" / "formal"
_PACKAGES = "coq libcoq-mathcomp-algebra-tactics libcoq-mathcomp-field libcoq-mathcomp-zify"
_TIE = "Tie to the code"


def _theorems():
    """The report may name only theorems that Coq saw, and must name them all."""
    stated = re.findall(r"^Theorem (\w+)", (_PROOFS / "Statements.v").read_text(), re.M)
    worded = [name for group in THEOREMS.values() for name, _, _ in group]
    if odd := sorted({*stated} ^ {*worded}):
        raise coq.Rejected(f"Statements.v and tests/formal/theorems.py differ on {', '.join(odd)}")
    return stated


def _prepare():
    shutil.rmtree(_BUILD, ignore_errors=True)
    _BUILD.mkdir(parents=True)
    for path in _PROOFS.glob("*.v"):
        shutil.copy(path, _BUILD)
    (_BUILD / "Tables.v").write_text(tables.source())
    (_BUILD / "Evaluation.v").write_text(tie.source((_PROOFS / "Definitions.v").read_text()))
    (_BUILD / "Assumptions.v").write_text(coq.assumptions_source(_theorems()))


def _check():
    print("Exporting the engine's tables", flush=True)
    _prepare()
    print("Checking proofs/ with Coq", flush=True)
    printed = coq.compile_all(_BUILD)
    coq.require_closed(printed["Assumptions"])
    print("Comparing the engine with Coq's definitions", flush=True)
    counts = tie.compare(printed["Evaluation"])
    print("Seeding faults, to see each rejected", flush=True)
    caught = list(faults.in_engine(printed["Evaluation"]))
    with ThreadPoolExecutor() as pool:
        caught += pool.map(lambda job: job(), faults.in_coq(_BUILD))
    return counts, caught


def _report(summary, entries, **more):
    used = versions() | {"coq": coq.version()}
    return Report("prove", "Proofs checked by Coq", summary, "make formal", used, entries, **more)


def _success(counts, caught):
    proved = [
        Entry(name, title, "pass", "proved", group, formula, scope)
        for (group, scope), theorems in THEOREMS.items()
        for name, title, formula in theorems
    ]
    tested = Entry(
        "engine",
        "The engine agrees exactly with Coq's definitions",
        "pass",
        "tested",
        _TIE,
        scope="Seeded inputs: j up to 20, J up to 3, and up to three spins.",
        cases=counts.total(),
    )
    rows = tuple((name, str(count)) for name, count in counts.items())
    return _report(
        f"Coq accepted {len(proved)} theorems, with nothing admitted or assumed. The engine agreed "
        f"with their definitions in {counts.total()} comparisons that are not 0 = 0.",
        (*proved, tested),
        seed=SEED,
        notes=(
            "The theorems, in proofs/Statements.v, are about the definitions in "
            "proofs/Definitions.v. The Python is tested against those definitions, not proved.",
            "Print Assumptions finds no axiom behind any theorem, and each theorem is applied "
            "once with all its hypotheses met. docs/formal.md says what remains trusted.",
        ),
        tables=(
            Table("Comparisons with the engine", ("Definition", "Comparisons"), rows),
            Table("Faults seeded on purpose", ("In", "What", "Rejected by"), tuple(caught)),
        ),
    )


def _failure(message):
    entry = Entry("formal", "The proofs and their tie", "fail", "failed", failure=Failure(message))
    return _report("The check failed, so this run vouches for no theorem.", (entry,))


def _write(report):
    for name, form in (("formal.md", markdown), ("formal.json", json)):
        write_whole(_ROOT / "reports" / name, form.render(report))


def main():
    if not shutil.which("coqc"):
        sys.exit(f"Coq is missing: run `make formal`, or install Debian's {_PACKAGES}")
    try:
        report = _success(*_check())
    except Exception as error:
        # Whatever went wrong, the last run's pass must not stay on show.
        _write(_failure(str(error)))
        if isinstance(error, coq.Rejected):
            sys.exit(f"FAIL  {error}")
        raise
    _write(report)
    print(f"PASS  {report.summary}")


if __name__ == "__main__":
    main()
