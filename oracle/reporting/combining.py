"""Making one result of several saved ones."""

from collections.abc import Iterable, Sequence

import msgspec

from oracle.bounds import limits
from oracle.errors import InputError, OracleError
from oracle.reporting.model import Comparison, Report, Result


def _is_shard(result: Result) -> bool:
    return isinstance(result, Report) and bool(result.data.get("shard"))


def _whole(shards: Sequence[Report]) -> Report:
    """The report of the unsharded check. A lone shard is shown as it is, but is no pass."""
    from oracle.conformance.search.shards import limits_of, merge, missing
    from oracle.reporting.check.report import report_of

    try:
        if len(shards) == 1 and (objection := missing([shards[0].data["shard"]])):
            return shards[0] if shards[0].objection else shards[0].objected(objection)
        if unfinished := [shard for shard in shards if "transcript" not in shard.data]:
            raise InputError(f"{unfinished[0].title} was not finished, so there is no verdict")
        records = [shard.data["transcript"] for shard in shards]
        with limits(**limits_of(records[0])):
            return report_of(merge(records))
    except OracleError:
        raise
    except (
        LookupError,
        TypeError,
        ValueError,
        AttributeError,
        ArithmeticError,
        msgspec.MsgspecError,
    ) as error:
        # The reader vouches for the common fields only, and merging uses those of `check` too.
        raise InputError(f"a shard of {shards[0].subject!r} is damaged: {error!r}") from None


def each_in_full(results: Sequence[Result]) -> list[Result]:
    """With each shard replaced by the run that it is a part of."""
    shards = [result for result in results if isinstance(result, Report) and _is_shard(result)]
    subjects = dict.fromkeys(shard.subject for shard in shards)
    wholes = {name: _whole([each for each in shards if each.subject == name]) for name in subjects}
    return [wholes[r.subject] if isinstance(r, Report) and _is_shard(r) else r for r in results]


def combine(results: Iterable[Result]) -> Result:
    """One result stays as it is. Shards of a check are merged, and checks stand side by side."""
    reports = Comparison.of(results).reports
    if len(reports) > 1 and (others := sorted({report.command for report in reports} - {"check"})):
        raise InputError(
            f"only results of check can be combined, not those of {' and '.join(others)}; "
            "--index makes a page that leads to each"
        )
    whole = list({id(result): result for result in each_in_full(reports)}.values())
    return whole[0] if len(whole) == 1 else Comparison.of(whole)
