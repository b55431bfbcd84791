"""Running Coq: compiling files in the order of their imports, and asking what they assume."""

import re
import subprocess
from concurrent.futures import ThreadPoolExecutor
from graphlib import TopologicalSorter
from threading import Semaphore

_JOBS = Semaphore(2)
_MOST_SECONDS = 1800
# MathComp's own imports raise these.
_QUIET = "-notation-overridden,-ambiguous-paths,-redundant-canonical-projection"
_CLOSED = "Closed under the global context"


class Rejected(Exception):
    """Coq, or a comparison with Coq, said no."""


def version():
    answer = subprocess.run(["coqc", "-print-version"], capture_output=True, text=True, check=True)
    return answer.stdout.split()[0]


def compile_file(folder, name):
    """What Coq prints."""
    command = ["coqc", "-q", "-noglob", "-w", _QUIET, "-Q", ".", "SpinOracle", f"{name}.v"]
    with _JOBS:
        answer = subprocess.run(
            command, cwd=folder, capture_output=True, text=True, timeout=_MOST_SECONDS
        )
    if answer.returncode:
        raise Rejected(f"Coq rejects {name}.v: {answer.stderr.strip()[:1500]}")
    return answer.stdout


def compile_all(folder):
    """What Coq prints for each file in the folder."""
    imports = {
        path.stem: " ".join(
            re.findall(
                r"^From SpinOracle Require (?:Import|Export) ([\w ]+)\.", path.read_text(), re.M
            )
        ).split()
        for path in sorted(folder.glob("*.v"))
    }
    jobs = {}

    def after_imports(name):
        for earlier in imports[name]:
            jobs[earlier].result()
        return compile_file(folder, name)

    with ThreadPoolExecutor(len(imports)) as pool:
        for name in TopologicalSorter(imports).static_order():
            jobs[name] = pool.submit(after_imports, name)
    return {name: job.result() for name, job in jobs.items()}


def assumptions_source(theorems):
    """A file that asks what the theorems and their instances assume, all in one walk.

    It does not compile unless each instance is its theorem, with no hypothesis left to meet.
    """
    names = [f"@Statements.{name}" for name in theorems] + [f"@{n}_instance" for n in theorems]
    names += ["@same_discerns"]
    return "\n".join(
        [
            "From SpinOracle Require Import Statements Instances.",
            "Ltac head t := match t with ?f _ => head f | _ => t end.",
            "Ltac meets instance theorem :=",
            "  let t := eval red in instance in let h := head t in constr_eq h theorem;",
            "  let T := type of instance in let T := eval hnf in T in",
            "  lazymatch T with forall _, _ => fail | _ => idtac end.",
            *(f"Goal True. meets {n}_instance (@Statements.{n}). Abort." for n in theorems),
            f"Definition everything := {' '.join(f'let _ := {name} in' for name in names)} tt.",
            "Print Assumptions everything.\n",
        ]
    )


def require_closed(printed):
    if printed.strip() != _CLOSED:
        raise Rejected(f"the proofs assume something: {printed.strip()[:1500]}")
