"""Making one result of several saved ones."""

from collections.abc import Iterable

from oracle.errors import InputError, OracleError
from oracle.reporting.model import Comparison, Report, Result


def combine(results: Iterable[Result]) -> Result:
    """One result stays as it is. Shards of a check are merged, and checks stand side by side."""
    reports = Comparison.of(results).reports
    if len(reports) == 1:
        return reports[0]
    if others := sorted({report.command for report in reports} - {"check"}):
        raise InputError(
            f"only results of check can be combined, not those of {' and '.join(others)}; "
            "--index makes a page that leads to each"
        )
    runs: dict[object, list[Report]] = {}
    for number, report in enumerate(reports):
        runs.setdefault(report.subject if report.data.get("shard") else number, []).append(report)
    whole = tuple(_merged(run) if run[0].data.get("shard") else run[0] for run in runs.values())
    return whole[0] if len(whole) == 1 else Comparison(whole)


def _merged(shards: list[Report]) -> Report:
    from oracle.reporting.conformance import merge_shards

    try:
        return merge_shards(shards)
    except OracleError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError) as error:
        # The reader vouches for the common fields only, and merging uses those of `check` too.
        raise InputError(f"a shard of {shards[0].subject!r} is damaged: {error!r}") from None
