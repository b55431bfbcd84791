import errno
import os
from pathlib import Path

import pytest

from oracle import InputError
from oracle.files.output import require_writable, write_whole


def test_a_file_is_replaced_through_a_link_and_keeps_its_mode(tmp_path):
    target, link = tmp_path / "report.md", tmp_path / "link.md"
    target.write_text("earlier")
    target.chmod(0o640)
    link.symlink_to(target)
    require_writable(link)
    write_whole(link, "later θ")
    assert target.read_bytes() == "later θ".encode() and link.is_symlink()
    assert target.stat().st_mode & 0o777 == 0o640
    assert sorted(tmp_path.iterdir()) == [link, target]


@pytest.mark.parametrize(
    ("accident", "raised"),
    [
        (OSError(errno.ENOSPC, "No space left"), InputError),
        (KeyboardInterrupt(), KeyboardInterrupt),
    ],
)
def test_an_accident_leaves_the_earlier_file_whole(tmp_path, monkeypatch, accident, raised):
    def fail(_descriptor):
        raise accident

    target = tmp_path / "report.md"
    target.write_text("earlier")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(raised):
        write_whole(target, "later")
    assert target.read_text() == "earlier" and list(tmp_path.iterdir()) == [target]


def test_a_full_device_gives_one_line():
    with pytest.raises(InputError, match="cannot write /dev/full: No space left"):
        write_whole(Path("/dev/full"), "report")


@pytest.mark.parametrize(
    ("name", "cause"),
    [(".", "is a folder"), ("absent/report.md", "no folder"), ("x" * 300, "long")],
)
def test_a_bad_path_is_refused_beforehand(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        require_writable(tmp_path / name)
