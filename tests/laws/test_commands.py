import json
import os
import signal
import subprocess
import sys
from functools import partial
from pathlib import Path

import pytest
import typer
from flint import acb, arb

from oracle import SpinSystem, UndecidedError, WignerFunction, check_certificate, limits
from oracle.cli import prove, verify
from oracle.laws.certificate import certificate_text
from oracle.laws.proofs import prove_laws
from oracle.laws.registry import chosen_laws
from oracle.laws.sampling import sample_laws
from oracle.laws.statements.evolution import Agreement
from oracle.reporting.proofs import proof_report
from oracle.reporting.verification import verification_report

STORED = Path(__file__).with_name("certificate-version-1.json")


def test_the_same_seed_gives_the_same_file_on_any_number_of_cores(spin_oracle, tmp_path):
    for jobs in "12":
        options = (
            "--only",
            "inverse,canonical_roots",
            "--examples",
            "2",
            "--jobs",
            jobs,
            "--json",
            jobs,
        )
        assert (
            spin_oracle("verify", *options, env=os.environ | {"PYTHONHASHSEED": jobs}).returncode
            == 0
        )
    assert (tmp_path / "1").read_bytes() == (tmp_path / "2").read_bytes()
    assert sorted(os.listdir(tmp_path)) == ["1", "2"]


def test_a_run_in_which_no_law_applies_is_no_pass(spin_oracle):
    assert spin_oracle("verify", "--spins", "1", "--only", "star_differential").returncode == 1


def test_a_refutation_fails_both_reports(monkeypatch):
    star = WignerFunction.star
    monkeypatch.setattr(WignerFunction, "star", lambda f, g, *method: star(g, f, *method) + f)
    laws, systems = chosen_laws(["star_differential,associativity"]), [SpinSystem("1/2")]
    proved = proof_report(laws, prove_laws(laws, systems), "prove", "")
    tested = verification_report(laws, sample_laws(laws, systems, shrink=False), 0, "verify", "")
    for report in (proved, tested):
        assert report.verdict == "fail"
        assert [entry.label for entry in report.entries[:2]] == ["refuted"] * 2
    assert "unsupported" in [entry.label for entry in proved.entries]


def test_a_dense_counterexample_is_thinned_to_single_terms(monkeypatch):
    star = WignerFunction.star
    monkeypatch.setattr(WignerFunction, "star", lambda f, g, *method: star(g, f, *method))
    system = SpinSystem("1/2", "1/2")
    failure = sample_laws(chosen_laws(["star_algebraic"]), [system])["star_algebraic"].failure
    a, b = (system.operator(text) for _, text in failure.arguments)
    assert len(a._terms) == len(b._terms) == 1 and a * b != b * a
    assert len(failure.message) < 200


def test_a_refutation_leaves_no_certificate(monkeypatch, tmp_path):
    monkeypatch.setattr(WignerFunction, "star", lambda f, g, method: f)
    with pytest.raises(typer.Exit) as ending:
        prove.command(["1/2"], tmp_path / "certificate.json", ["unit"], jobs=1)
    assert ending.value.exit_code == 1 and not os.listdir(tmp_path)


def test_wide_balls_and_nan_are_undecided():
    assert Agreement(acb(1), acb(1)).holds() and not Agreement(acb(1), acb(2)).holds()
    for vague in (acb(arb(1, 1e-9)), acb(arb("nan"))):
        for sides in ((vague, acb(1)), (acb(1), vague)):
            with pytest.raises(UndecidedError, match="too wide"):
                Agreement(*sides).holds()


def test_a_reproducer_keeps_every_option(monkeypatch, capsys):
    monkeypatch.setattr(WignerFunction, "star", lambda f, g, method: f)
    with limits(terms=999), pytest.raises(typer.Exit):
        verify.command(spins="1/2", seed=7, examples=2, only=["unit"], jobs=1, dense=True)
    options = "--seed 7 --examples 2 --spins 1/2 --dense --limit terms=999 --only unit"
    assert f"Reproduce: spin-oracle verify {options}\n" in capsys.readouterr().out


def test_ctrl_c_leaves_no_process_and_no_file(tmp_path):
    command = [sys.executable, "-m", "oracle", "prove", "--jobs", "2", "--json", "result.json"]
    # A test run in the background inherits an ignored SIGINT, which a terminal would not.
    as_in_a_terminal = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    run = subprocess.Popen(
        command,
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=as_in_a_terminal,
    )
    run.stderr.readline()
    os.killpg(run.pid, signal.SIGINT)
    assert b"Traceback" not in run.communicate()[1] and run.returncode == 130
    assert not os.listdir(tmp_path)
    with pytest.raises(ProcessLookupError):
        os.killpg(run.pid, 0)


def test_the_checker_runs_without_the_engine():
    command = [sys.executable, "-I", "-S", check_certificate.__file__, STORED]
    assert subprocess.check_output(command, text=True).startswith("verified: all 16 products")


def damaged(node):
    """Every way of dropping, emptying or changing one entry."""
    for key, value in node.items():
        yield {k: v for k, v in node.items() if k != key}
        if isinstance(value, dict):
            changes = [{} if value else {"0,0": "1"}, *damaged(value)]
        elif isinstance(value, str):
            changes = ["", "0", value + "7", value[1:] if value[0] == "-" else "-" + value]
        else:
            changes = [[], value * 2]
        yield from (node | {key: change} for change in changes)


@pytest.mark.parametrize("version", [1, 2])
def test_every_damaged_certificate_is_rejected(version):
    whole = json.loads(
        STORED.read_text() if version == 1 else certificate_text([SpinSystem("1/2")])
    )
    assert whole["schema"] == version and check_certificate.check(whole).startswith("verified")
    for certificate in damaged(whole):
        with pytest.raises(check_certificate.Rejected):
            check_certificate.check(certificate)
