"""The cases and their true values as a file, for tests that run without spin-oracle."""

import csv
import io
import json
from collections.abc import Sequence
from functools import partial
from importlib.resources import files
from typing import Any

from gmpy2 import mpq

from oracle.conformance.calls.arguments import argument_text, nested
from oracle.conformance.calls.case import Case
from oracle.conformance.calls.values import as_values, wide_arithmetic
from oracle.conformance.functions import FUNCTIONS
from oracle.conformance.search.basic import FLAGS, distinct_cases
from oracle.conformance.search.settings import Settings
from oracle.conformance.transport.protocol import json_arguments
from oracle.exact.ball import Ball
from oracle.exact.scalar import ZERO
from oracle.exact.signed_root import SignedRoot
from oracle.workers import Advance, Tell, run_all

VERSION = 1
_DIGITS = 40


def schema() -> str:
    return files(__package__).joinpath("vectors.schema.json").read_text("utf-8")


def _exact_text(number: Any) -> str | None:
    if isinstance(number, SignedRoot) and (square := mpq(number.signed_square)):
        return f"{'-' * (square < 0)}sqrt({abs(square)})"
    return None if isinstance(number, Ball) else str(number)


def _vector(case: Case) -> dict[str, Any]:
    """With each double as a Python number, which the formats then write in their own ways."""
    value = as_values(case.function.exact(case.arguments) if case.is_valid else ZERO).tolist()
    exact = nested(_exact_text, value)
    return {
        "id": case.id,
        "function": case.function.name,
        "flag": case.flag,
        "outcome": "value" if case.is_valid else "zero_or_error",
        "args": case.arguments,
        "exact": exact if case.function.has_closed_form else None,
        "double": nested(
            float if (case.function.entry or case.function).result == "real" else complex, value
        ),
        "digits": nested(lambda number: number.digits(_DIGITS), value),
    }


@wide_arithmetic()
def _vectors_of(settings: Settings, name: str, tell: Tell) -> list[dict[str, Any]]:
    function = FUNCTIONS[name]
    tell(name)
    cases = distinct_cases(function, settings.seed, settings.basic_top(function))
    return [_vector(case) for case in cases if not function.is_disputed(case.arguments)]


def _chosen(settings: Settings) -> list[str]:
    """Tables repeat the values of their entries, and so come only when they are named."""
    return list(settings.only) or [name for name, f in FUNCTIONS.items() if not f.entry]


def shortfalls(settings: Settings) -> dict[str, float]:
    """The j at which each function stops, where that is below the one asked for."""
    reaches = {name: settings.reach(FUNCTIONS[name], basic_only=True) for name in _chosen(settings)}
    return {name: top / 2 for name, (top, reason) in reaches.items() if reason}


def vectors(settings: Settings, jobs: int | None, advance: Advance) -> list[dict[str, Any]]:
    by_function = run_all(partial(_vectors_of, settings), _chosen(settings), jobs, advance)
    return [vector for found in by_function for vector in found]


def as_json(found: Sequence[dict[str, Any]], seed: int) -> str:
    """One vector a line."""
    names = dict.fromkeys(vector["function"] for vector in found)
    head = {
        "schema": VERSION,
        "seed": seed,
        "parameters": {name: FUNCTIONS[name].parameters for name in names},
        "flags": {flag: FLAGS[flag] for flag in sorted({vector["flag"] for vector in found})},
    }
    lines = (
        json.dumps(
            v | {"args": json_arguments(v["args"]), "double": json_arguments((v["double"],))[0]}
        )
        for v in found
    )
    return json.dumps(head)[:-1] + ', "vectors": [\n' + ",\n".join(lines) + "\n]}\n"


def _cell(value: Any) -> str:
    if isinstance(value, list | tuple):
        return f"[{','.join(map(_cell, value))}]"
    if isinstance(value, int):  # A spreadsheet would turn 1/2 into a date.
        return str(value / 2 if value % 2 else value // 2)
    return value or "" if value is None or isinstance(value, str) else argument_text(value)


def as_csv(found: Sequence[dict[str, Any]]) -> str:
    functions = [FUNCTIONS[name] for name in dict.fromkeys(vector["function"] for vector in found)]
    names = dict.fromkeys(name for function in functions for name in function.parameters)
    columns = ["id", "function", "flag", "outcome", *names, "exact", "double", "digits", "schema"]
    text = io.StringIO()
    writer = csv.DictWriter(text, columns, extrasaction="ignore", lineterminator="\n")
    writer.writeheader()
    for vector in found:
        arguments = dict(zip(FUNCTIONS[vector["function"]].parameters, vector["args"], strict=True))
        cells = {name: _cell(value) for name, value in (vector | arguments).items()}
        writer.writerow(cells | {"schema": VERSION})
    return text.getvalue()
