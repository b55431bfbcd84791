"""The report files that a command can write, and how a run ends."""

import os
import sys
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Annotated, Any, NoReturn

import typer

from oracle.errors import InputError
from oracle.files.output import require_writable, write_whole
from oracle.reporting.model import Result


def _file_option(name: str, purpose: str) -> Any:
    return typer.Option(f"--{name}", metavar="FILE", help=purpose, readable=False)


JsonFile = Annotated[Path | None, _file_option("json", "Save the result, for programs.")]
JunitFile = Annotated[Path | None, _file_option("junit", "Write JUnit XML, for a CI server.")]
MarkdownFile = Annotated[
    Path | None, _file_option("markdown", "Write Markdown, for a job summary.")
]
Verbose = Annotated[
    bool, typer.Option("--verbose", help="Also show a check's fine print, which the files have.")
]
HtmlFile = Annotated[Path | None, _file_option("html", "Write one self-contained web page.")]


@dataclass(frozen=True)
class ReportFiles:
    """Where a result goes. Make it before the run, so that a bad path is refused at once.

    `inputs` are the user's own files that the run reads, which no report may replace.
    """

    json: Path | None = None
    junit: Path | None = None
    markdown: Path | None = None
    html: Path | None = None
    inputs: tuple[Path | None, ...] = ()

    def __post_init__(self) -> None:
        taken = {os.path.realpath(path): "an input of this run" for path in self.inputs if path}
        for name, path in self._wanted().items():
            if use := taken.get(os.path.realpath(path)):
                raise InputError(f"cannot write {path} for --{name}: it is also {use}")
            require_writable(path)
            taken[os.path.realpath(path)] = f"the file for --{name}"

    def _wanted(self) -> dict[str, Path]:
        paths = {
            "json": self.json,
            "junit": self.junit,
            "markdown": self.markdown,
            "html": self.html,
        }
        return {name: path for name, path in paths.items() if path is not None}

    def deliver(self, report: Result, verbose: bool = False) -> NoReturn:
        """Publish it, and exit with 0 for a pass and otherwise 1."""
        self.publish(report, verbose)
        raise typer.Exit(0 if report.verdict == "pass" else 1)

    def publish(self, report: Result, verbose: bool = False) -> None:
        """Write the files, and show the terminal view."""
        from oracle.reporting.formats.terminal import show

        wanted = self._wanted()
        # With `--json /dev/stdout`, standard output must hold the JSON alone.
        view = sys.stderr if any(map(_is_standard_output, wanted.values())) else sys.stdout
        refusals = []
        for name, path in wanted.items():
            try:
                write_whole(path, import_module(f"oracle.reporting.formats.{name}").render(report))
            except InputError as refusal:  # One bad file must not cost the rest of a long run.
                refusals.append(str(refusal))
        show(report, view, verbose)
        if refusals:
            raise InputError("; ".join(refusals))


def _is_standard_output(path: Path) -> bool:
    try:
        return os.path.samestat(path.stat(), os.fstat(sys.stdout.fileno()))
    except (OSError, ValueError):
        return False
