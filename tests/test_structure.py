"""The rules of the layout hold, and each of their guards can fail."""

import ast
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
# Each spoils one rule of pyproject.toml, whose name holds these words.
BREACHES = {
    "phase_space/routes/integral.py": ("import oracle\noracle.clebsch_gordan", "top-level names"),
    "stray.py": ("", "point one way"),
    "sphere/angles.py": ("import oracle.coupling.six_j", "share no mathematics"),
    "phase_space/routes/algebraic.py": (
        "import oracle.sphere.brackets",
        "neither matrices nor calc",
    ),
    "conformance/calls/case.py": ("import oracle.conformance.search.basic", "of the checker"),
}


def test_the_import_rules_notice_each_breach(tmp_path):
    shutil.copytree(ROOT / "oracle", tmp_path / "oracle", ignore=shutil.ignore_patterns("*.pyc"))
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    for name, (code, _) in BREACHES.items():
        with (tmp_path / "oracle" / name).open("a") as file:
            print(code, file=file)
    linter = Path(sys.executable).with_name("lint-imports")
    wide = os.environ | {"COLUMNS": "200"}
    done = subprocess.run([linter], cwd=tmp_path, env=wide, capture_output=True, text=True)
    broken = [line for line in done.stdout.splitlines() if " BROKEN" in line]
    assert [words for _, words in BREACHES.values() if not any(words in b for b in broken)] == []
    assert "oracle.stray" in done.stdout


def trespasses(sources):
    """Private attributes that a package uses on others' objects, though it defines none such."""
    defined, used = {}, []
    for path, text in sources.items():
        own = defined.setdefault(path.parts[0], set())
        for node in ast.walk(ast.parse(text)):
            if isinstance(node, ast.FunctionDef | ast.Name):
                own.add(getattr(node, "name", None) or node.id)
            elif isinstance(node, ast.Attribute) and node.attr[0] == "_" and node.attr[-1] != "_":
                is_own = ast.unparse(node.value) in ("self", "cls", "super()", "os")
                if isinstance(node.ctx, ast.Store):
                    own.add(node.attr)
                elif not is_own:
                    used.append((path, node))
    return [
        f"{p}:{n.lineno}: {ast.unparse(n)}" for p, n in used if n.attr not in defined[p.parts[0]]
    ]


def test_no_package_reaches_into_another():
    package = ROOT / "oracle"
    # A peer's adapter may call what its own library keeps private.
    files = set(package.rglob("*.py")) - set(package.glob("conformance/peers/*_adapter.py"))
    sources = {path.relative_to(package): path.read_text("utf-8") for path in files}
    assert trespasses(sources) == []
    assert trespasses({Path("laws/a.py"): "operator._terms"}) == ["laws/a.py:1: operator._terms"]


@pytest.mark.parametrize(("in_ci", "words"), [("", "apt-get install"), ("true", "skipped in CI")])
def test_a_missing_program_skips_its_tests_but_not_in_ci(tmp_path, in_ci, words):
    shutil.copy(ROOT / "tests" / "conftest.py", tmp_path)
    (tmp_path / "test_it.py").write_text("import pytest\n@pytest.mark.needs('node')\ndef test(): 1")
    bare = os.environ | {"PATH": str(tmp_path), "CI": in_ci, "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}
    command = [sys.executable, "-m", "pytest", "-q"]
    done = subprocess.run(command, cwd=tmp_path, env=bare, capture_output=True, text=True)
    assert done.returncode == bool(in_ci) and words in done.stdout


def test_no_pattern_repeats_a_group_possessively():
    """Python 3.11.2 can match those wrongly. An atomic group says the same."""
    files = (ROOT / "oracle").rglob("*.py")
    assert not [f.name for f in files if re.search(r"(?<!\\)\)[*+?]\+", f.read_text("utf-8"))]
