"""Shards, alone and merged, against the whole run."""

from functools import partial
from xml.etree import ElementTree

import pytest

from oracle import InputError, limits
from oracle.reporting.combining import combine
from oracle.reporting.formats import html, junit, markdown
from oracle.reporting.formats import json as json_format
from oracle.reporting.saved import load


@pytest.mark.parametrize("count", [2, 3, 5])
def test_merged_shards_give_the_verdict_of_the_whole_run(check, in_process, count):
    code = """
        last = {}
        def wigner_d(j, m1, m2, beta):
            if (key := (j, frozenset((m1, m2)), beta)) not in last:
                last.clear()
                last[key] = right.wigner_d(j, m1, m2, beta)
            return last[key]
    """
    run = partial(check, code, max_j=3, effort=0.1, seed=1)
    whole, shards = run(), [run(shard=f"{k + 1}/{count}") for k in range(count)]
    assert whole.verdict == combine(shards).verdict == "fail" and combine(shards) == whole
    assert shards[-1].verdict == "pass" or count == 2


def test_a_lone_shard_is_no_pass_in_any_format(check, in_process, tmp_path):
    shard = check("wigner_6j = right.wigner_6j", effort=0, shard="1/2")
    lone = combine([shard])
    assert (shard.verdict, lone.verdict) == ("pass", "fail")
    (tmp_path / "lone.json").write_text(json_format.render(lone))
    assert load(tmp_path / "lone.json").verdict == "fail"
    assert ElementTree.fromstring(junit.render(lone)).get("failures") == "1"
    assert "**FAIL**: Shard 2/2 is missing" in markdown.render(lone)
    assert "<title>FAIL" in html.render(lone)


def test_a_shard_that_judged_nothing_is_not_idle(check, in_process):
    assert check("def wigner_3j(*a):\n    raise NotImplementedError", shard="1/1").verdict == "fail"


def test_a_shard_that_gets_only_a_stub_does_not_spoil_a_run_that_passes(check, in_process):
    code = "wigner_6j = right.wigner_6j\ndef wigner_9j(*a):\n    raise NotImplementedError"
    shards = [check(code, shard=f"{k}/2") for k in (1, 2)]
    assert {report.verdict for report in (*shards, combine(shards), check(code))} == {"pass"}


def test_shards_are_merged_under_their_own_limits(check, in_process):
    run = partial(check, "wigner_6j = right.wigner_6j", effort=0)
    with limits(j=200_000):
        whole, first, second = run(), run(shard="1/2"), run(shard="2/2")
    assert combine([first, second]) == whole
    with pytest.raises(InputError, match="differ in limits"):
        combine([first, run(shard="2/2")])
