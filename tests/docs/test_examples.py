"""Every example in the README and the manual is run, and every link between pages is followed.

A `pycon` fence is a doctest. A `console` fence holds commands after `$ ` with their output, where
`...` stands for any text and `# exits N` for the exit status. A fence after `<!-- file: NAME -->`
is saved under that name first.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCE = re.compile(r"(?:<!-- file: (\S+) -->\n+)?^```(\w*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def run_doctest(text, names):
    complaints = []
    example = doctest.DocTestParser().get_doctest(text, names, "example", None, 0)
    outcome = doctest.DocTestRunner(optionflags=FLAGS).run(
        example, out=complaints.append, clear_globs=False
    )
    assert outcome.attempted and not outcome.failed, "".join(complaints)
    names.update(example.globs)


def run_commands(text):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    for block in re.split(r"^\$ ", text.replace("\\\n", " "), flags=re.MULTILINE)[1:]:
        command, _, expected = block.partition("\n")
        done = subprocess.run(
            command, shell=True, capture_output=True, text=True, env=os.environ | {"PATH": path}
        )
        status = re.search(r"# exits (\d+)$", command)
        assert done.returncode == (int(status[1]) if status else 0), (command, done)
        shown = done.stdout or done.stderr
        matches = doctest.OutputChecker().check_output(expected, shown, FLAGS)
        assert matches or not expected.strip(), f"{command}\n{shown}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names = {}
    for file, language, text in FENCE.findall(page.read_text(encoding="utf-8")):
        if file:
            Path(file).parent.mkdir(parents=True, exist_ok=True)
            Path(file).write_text(text, encoding="utf-8")
        elif language == "pycon":
            run_doctest(text, names)
        elif language == "console":
            run_commands(text)
        else:
            assert language != "python", f"this example would never run:\n{text}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"`[^`]*`", "", FENCE.sub("", page.read_text(encoding="utf-8")))
    targets = re.findall(r"\]\((?!https?:)([^)#]+)[^)]*\)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.parametrize(
    "wrong",
    [
        lambda: run_doctest(">>> 1\n2\n", {}),
        lambda: run_commands("$ echo 1\n2\n"),
        lambda: run_commands("$ false\n"),
    ],
)
def test_a_wrong_example_is_caught(wrong):
    with pytest.raises(AssertionError):
        wrong()
