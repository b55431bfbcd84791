"""Real runs of the built-in adapters. As a program, it writes the report on all of them."""

import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import mpmath
import sympy

import oracle
from oracle.conformance.peers import PEERS, sympy_adapter
from oracle.conformance.search.run import check_program
from oracle.conformance.search.settings import read_settings
from oracle.conformance.transport import source
from oracle.files.output import write_whole
from oracle.reporting.conformance import report_of
from oracle.reporting.formats.markdown import render
from oracle.reporting.model import Comparison

CONFIRMED = (
    "The first failure of each kind was confirmed apart from the checker: the library was called "
    "directly, and the true value was taken from SymPy or mpmath."
)


def run_peer(name, **options):
    implementation = source.chosen(name, None, None, None)
    return report_of(check_program(implementation, read_settings(**options), None))


def second_opinion(function, arguments):
    if function == "spherical_harmonic":
        with mpmath.workdps(400):
            return complex(mpmath.spherharm(*map(float, arguments)))
    try:
        return complex(sympy.N(getattr(sympy_adapter, function)(*arguments), 30))
    except ValueError:  # how SymPy says that a selection rule is broken
        return 0


def confirm(peer, kind, call_text):
    """Fail unless the accusation stands without our checker and our values."""
    function, _, listed = call_text.rstrip(")").partition("(")
    arguments = list(map(Fraction, listed.split(",")))
    true = second_opinion(function, arguments)
    assert abs(complex(getattr(oracle, function)(*arguments)) - true) <= 1e-15 * abs(true)
    plain = [int(x) if x.denominator == 1 else float(x) for x in arguments]
    call = f"from oracle.conformance.peers.{peer}_adapter import *\n"
    call += f"print(complex({function}(*{plain})))"
    done = subprocess.run([sys.executable, "-c", call], capture_output=True, text=True)
    assert (done.returncode < 0) == (kind == "crash"), done.stderr
    if kind != "crash":
        assert not abs(complex(done.stdout) - true) <= 1e-14 + 1e-10 * abs(true)


def confirmed_run(name, **options):
    report = run_peer(name, **options)
    failures = [entry for entry in report.entries if entry.outcome == "fail"]
    for entry in failures:
        for kind, first in entry.data["first_failures"].items():
            confirm(name, kind, first)
    return replace(report, notes=(*report.notes, *[CONFIRMED] * bool(failures)))


if __name__ == "__main__":
    write_whole(Path(sys.argv[1]), render(Comparison(tuple(map(confirmed_run, PEERS)))))
