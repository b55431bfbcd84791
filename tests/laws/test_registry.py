import sys

import pytest

from oracle.laws import statements
from oracle.laws.law import DuplicateLaw
from oracle.laws.registry import all_laws

HEAD = "from oracle.laws.law import Equation, law\nGROUP = 'Operators'\n"
LAW = "@law('A title', 'x')\ndef {}():\n    return Equation(1, 1)\n"


@pytest.fixture
def laws_with(tmp_path, monkeypatch):
    """The laws that are found once there is another module with this source."""
    monkeypatch.setattr(statements, "__path__", [*statements.__path__, str(tmp_path)])

    def found(source):
        (tmp_path / "added.py").write_text(HEAD + source)
        return all_laws.__wrapped__()

    yield found
    sys.modules.pop(f"{statements.__name__}.added", None)


def test_a_new_module_is_found_and_its_laws_join_their_group(laws_with):
    imported = "from oracle.laws.statements.products import unit\n"
    usual = list(all_laws())
    ids = list(laws_with(imported + LAW.format("fresh")))
    assert ids.pop(ids.index("spin_algebra") - 1) == "fresh" and ids == usual


@pytest.mark.parametrize("names", [["unit"], ["fresh", "fresh"]])
def test_a_second_law_with_an_id_is_an_error(laws_with, names):
    with pytest.raises(DuplicateLaw, match=f"'{names[0]}' is stated twice"):
        laws_with("".join(map(LAW.format, names)))
