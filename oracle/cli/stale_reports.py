"""A run that ends with no verdict must not leave an earlier report to be taken for its own.

The paths are read from the bare command line, since it may be the options that were refused.
"""

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any

from oracle.errors import OracleError

_FORMATS = {
    "--json": "json",
    "--junit": "junit",
    "--markdown": "markdown",
    "--html": "html",
    "--index": "html",
}
# Any other file is the user's own, and stays as it is.
_OUR_REPORT = re.compile(
    r'\A\s*\{\s*"schema": [0-9]+,\s*"verdict"'
    r'|<testsuites name="spin-oracle"'
    r"|\A# .*\s+\*\*(?:PASS|FAIL)\*\*: "
    r'|<p class="verdict">'
)
_BYTES_TO_RECOGNISE = 1 << 16


def _outputs(arguments: Sequence[str]) -> Iterator[tuple[Path, str]]:
    """Each path for a report, and its format, unless it is also named as an input."""
    words = [
        part for word in arguments for part in (word.split("=", 1) if word[:2] == "--" else [word])
    ]
    options = dict(enumerate(["", *words]))
    others = [word for place, word in enumerate(words) if options[place] not in _FORMATS]
    inputs = set(map(os.path.realpath, others))
    for place, word in enumerate(words):
        paths = [Path(word)] if options[place] in _FORMATS else []
        if options[place] == "--index":
            paths += [
                Path(word).parent / f"{Path(each).stem}.html"
                for each in others
                if each.endswith(".json")
            ]
        yield from (
            (p, _FORMATS[options[place]]) for p in paths if os.path.realpath(p) not in inputs
        )


def _state(path: Path) -> tuple[int, int] | None:
    with suppress(OSError, ValueError):
        if path.is_file():
            return path.stat().st_ino, path.stat().st_mtime_ns
    return None


class EarlierReports:
    """The files that stood at the paths for reports when the run began."""

    def __init__(self, arguments: Sequence[str]) -> None:
        self._command: Any = next(
            (w for w in arguments[:1] if w in ("verify", "prove", "paper")), "check"
        )
        self._found = [(path, form, _state(path)) for path, form in _outputs(arguments)]

    def withdraw(self, cause: object) -> None:
        """Put a report of no verdict in the place of each of ours that the run did not replace."""
        for index, (path, form, state) in enumerate(self._found):
            if state and state == _state(path):
                with suppress(OSError):
                    self._replace(path, form, str(cause))
                self._found[index] = path, form, _state(path)

    def _replace(self, path: Path, form: str, cause: str) -> None:
        from oracle.files.output import write_whole
        from oracle.reporting.model import Report

        with path.open("rb") as file:
            if not _OUR_REPORT.search(file.read(_BYTES_TO_RECOGNISE).decode("utf-8", "replace")):
                return
        report = Report(self._command, "No verdict", "", f"spin-oracle {self._command}", {}, ())
        render = import_module(f"oracle.reporting.formats.{form}").render
        try:
            write_whole(path, render(report.objected(f"the run ended with no verdict: {cause}")))
        except OracleError:
            path.unlink()
