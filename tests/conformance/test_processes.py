"""What becomes of a check, its processes and its files when things go badly."""

import os
import pty
import resource
import signal
import subprocess
import sys
import time
from contextlib import suppress
from functools import partial
from pathlib import Path

import pytest

from oracle import limits

CHECK = [sys.executable, "-m", "oracle", "check", "--adapter", "adapter.py", "--max-j", "1"]
STUCK = """
    import subprocess
    def stuck(*a):
        helper = subprocess.Popen(["sleep", "600"])
        for pid in (os.getpid(), helper.pid):
            open(f"pids/{pid}", "w").close()
        helper.wait()
    wigner_3j = wigner_6j = stuck
"""
ONE = "wigner_6j(1,1,1,1,1,1)"


def is_running(pid):
    with suppress(FileNotFoundError, ProcessLookupError):
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    return False


def eventually(condition):
    deadline = time.monotonic() + 60
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.05)
    return condition()


@pytest.mark.parametrize(
    ("jobs", "stop"), [(1, signal.SIGINT), (2, signal.SIGINT), (2, signal.SIGTERM)]
)
def test_ctrl_c_leaves_no_process_and_the_earlier_report(write_adapter, tmp_path, jobs, stop):
    write_adapter(STUCK)
    (pids := tmp_path / "pids").mkdir()
    (tmp_path / "result.json").write_text("earlier")
    before = set(os.listdir(tmp_path))
    run = subprocess.Popen(
        [*CHECK, "--jobs", str(jobs), "--timeout", "600", "--json", "result.json"],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=partial(signal.signal, signal.SIGINT, signal.SIG_DFL),
    )
    assert eventually(lambda: len(os.listdir(pids)) == 2 * jobs)
    (os.killpg if stop == signal.SIGINT else os.kill)(run.pid, stop)
    assert b"Traceback" not in run.communicate()[1] and run.returncode == 130
    assert eventually(lambda: not any(map(is_running, os.listdir(pids))))
    assert set(os.listdir(tmp_path)) == before
    assert (tmp_path / "result.json").read_text() == "earlier"
    with pytest.raises(ProcessLookupError):
        os.killpg(run.pid, 0)


def test_a_full_disk_gives_one_line_and_keeps_the_earlier_report(
    spin_oracle, write_adapter, tmp_path
):
    write_adapter("def wigner_6j(*a):\n    return 1 / 6")
    (tmp_path / "page.html").write_text("earlier")
    before = set(os.listdir(tmp_path))
    no_room = partial(resource.setrlimit, resource.RLIMIT_FSIZE, (1000, 1000))
    options = "--adapter", "adapter.py", "--case", ONE, "--html", "page.html"
    quiet = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}
    done = spin_oracle("check", *options, preexec_fn=no_room, env=quiet)
    [complaint] = [line for line in done.stderr.splitlines() if not line.startswith("Checking")]
    assert done.returncode == 2 and "cannot write page.html" in complaint
    assert (tmp_path / "page.html").read_text() == "earlier"
    assert set(os.listdir(tmp_path)) == before


def test_a_bad_path_is_refused_before_the_implementation_is_loaded(
    spin_oracle, write_adapter, tmp_path
):
    write_adapter("open('loaded', 'w')")
    done = spin_oracle("check", "--adapter", "adapter.py", "--html", "no/such/page.html")
    assert done.returncode == 2 and done.stderr.count("\n") == 1 and "cannot write" in done.stderr
    assert not (tmp_path / "loaded").exists()


def test_an_endless_line_costs_its_case_and_names_the_limit(entry):
    code = "def wigner_6j(*a):\n    return [0.0] * 9999 if a == (1,) * 6 else right.wigner_6j(*a)"
    with limits(line_bytes=10_000):
        found = entry(code)
    assert found.cases > 700 and found.data["faults"]["crash"] == found.data["failures"] <= 3
    assert "limit line_bytes" in found.failure.message
    assert "--limit line_bytes=10000" in found.failure.reproducer


def test_each_restart_loads_the_implementation_afresh(entry, tmp_path):
    found = entry(f"""
        print(file=open({str(tmp_path / "loads")!r}, "a"))
        is_spoilt = []
        def wigner_6j(*a):
            assert not is_spoilt
            if a[:4] == (1, 1, 1, 1):
                is_spoilt.append(print("last words", flush=True))
                os.abort()
            return right.wigner_6j(*a)
    """)
    crashes = found.data["faults"]["crash"]
    assert 9 <= crashes == found.data["failures"] <= len((tmp_path / "loads").read_text())
    assert "signal 6" in found.failure.message and "last words" in found.failure.message


def test_the_number_of_jobs_changes_nothing(check):
    code = "wigner_6j = right.racah_w\ngaunt = right.gaunt\nwigner_3j = right.wigner_3j"
    assert check(code, jobs=1) == check(code, jobs=2)


@pytest.mark.parametrize("no_color", [{}, {"NO_COLOR": "1"}])
def test_a_terminal_shows_a_bar_and_colour_unless_told_not_to(write_adapter, tmp_path, no_color):
    write_adapter("wigner_6j = right.wigner_6j")
    ours, theirs = pty.openpty()
    environment = {k: v for k, v in os.environ.items() if k != "NO_COLOR"} | no_color
    run = subprocess.Popen(
        CHECK, cwd=tmp_path, stdout=theirs, stderr=theirs, env=environment | {"TERM": "xterm"}
    )
    os.close(theirs)
    shown = b""
    with suppress(OSError), open(ours, "rb", buffering=0) as terminal:
        while text := terminal.read(4096):
            shown += text
    assert run.wait() == 0
    assert b"Checking functions" in shown and b"\x1b[2K" in shown and b"PASS" in shown
    assert (b"32m" in shown) == (not no_color)
