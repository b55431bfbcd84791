import json
from importlib.resources import files

import jsonschema
import pytest
import typer

from oracle.cli.paper import command
from oracle.paper.routes import Matrices

SOME = ("paper", "--only", "doublet,antiphase_operator", "--only", "cnot_gate")


def test_a_known_erratum_passes_and_comes_first(spin_oracle, tmp_path):
    done = spin_oracle(*SOME, "--json", "p.json", "--markdown", "p.md", "--junit", "p.xml")
    assert done.returncode == 0
    result = json.loads((tmp_path / "p.json").read_bytes())
    schema = json.loads((files("oracle.reporting") / "result.schema.json").read_bytes())
    jsonschema.validate(result, schema)
    assert (result["schema"], result["verdict"], result["figures"]) == (1, "pass", [])
    assert [(c["id"], c["status"], bool(c["correction"])) for c in result["claims"]] == [
        ("antiphase_operator", "erratum", True),
        ("doublet", "confirmed", False),
        ("cnot_gate", "confirmed", False),
    ]
    text = (tmp_path / "p.md").read_text("utf-8")
    assert text.index("## Errata") < text.index("left side = -2") < text.index("## Section 2.2")
    assert "<failure" not in (tmp_path / "p.xml").read_text("utf-8")


def test_no_file_is_written_unasked_and_the_bytes_repeat(spin_oracle, tmp_path, monkeypatch):
    outputs = set()
    for seed in "12":
        monkeypatch.setenv("PYTHONHASHSEED", seed)
        outputs.add(spin_oracle(*SOME, "--markdown", "/dev/stdout").stdout)
    assert len(outputs) == 1
    assert spin_oracle(*SOME).returncode == 0
    assert list(tmp_path.iterdir()) == []


def test_the_page_shows_the_worked_examples(spin_oracle, tmp_path):
    assert spin_oracle(*SOME, "--html", "p.html").returncode == 0
    page = (tmp_path / "p.html").read_text("utf-8")
    assert page.count("data:image/png;base64,iVBOR") == 7
    spin_oracle(*SOME, "--json", "saved.json")
    assert spin_oracle("report", "saved.json", "--index", "index.html").returncode == 0
    assert (tmp_path / "saved.html").read_text("utf-8") == page


def test_a_changed_status_exits_1(monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(Matrices, "P", lambda s, f, *spins: f)
    with pytest.raises(typer.Exit) as ending:
        command(only=["squared_cosine,doublet"], json=tmp_path / "p.json")
    assert ending.value.exit_code == 1
    assert json.loads((tmp_path / "p.json").read_bytes())["verdict"] == "fail"
    assert "Reproduce: spin-oracle paper --only squared_cosine" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--only", "dublet"), "did you mean doublet"),
        (("--only", ""), "no claim ''"),
        (("--json", "."), "cannot write"),
    ],
)
def test_bad_input_is_refused_before_the_work(spin_oracle, arguments, message):
    done = spin_oracle("paper", *arguments)
    assert done.returncode == 2
    assert message in done.stderr
    assert "Recomputing" not in done.stderr
