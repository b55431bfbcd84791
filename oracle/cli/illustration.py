"""Figures for a report that is about to become a web page."""

from dataclasses import replace

from oracle.cli.progress import progress
from oracle.reporting.model import Report, Result


def illustrated(result: Result, jobs: int | None = None) -> Result:
    """The audit of the paper gains its worked examples, unless the engine has just failed it."""
    if not isinstance(result, Report) or result.command != "paper":
        return result
    if result.figures or result.verdict != "pass":
        return result
    from oracle.reporting.paper_figures import worked_examples

    with progress("Drawing the examples") as advance:
        return replace(result, figures=worked_examples(jobs, advance))
