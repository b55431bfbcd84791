"""Ctrl-C and SIGTERM end a run, and all that it started, even if it hears neither."""

import os
import signal
import subprocess
import sys
from contextlib import suppress

import pytest

# In place of `value`: each task starts a program in a session of its own, and then makes one call
# to GMP that would take hours, or else sleeps.
PROGRAM = """
import os, subprocess, sys, time, types
import gmpy2
from oracle import workers
from oracle.cli.main import main

def task(is_deaf, tell):
    started = subprocess.Popen(["sleep", "1000"], start_new_session=True)
    large = gmpy2.mpz(7) ** 500_000
    try:
        os.write(1, f"{started.pid}\\n".encode())
        gmpy2.powmod(3, large, large + 2) if is_deaf else time.sleep(1000)
    finally:
        started.kill()

def command(jobs: int, deaf: int):
    try:
        workers.run_all(task, [deaf] * jobs, jobs, workers.silently)
    except KeyboardInterrupt:
        time.sleep(0.1)
        print("what was finished")
        raise

sys.modules["oracle.cli.value"] = types.SimpleNamespace(command=command)
main()
"""


@pytest.fixture
def start():
    groups = []

    def started(jobs, is_deaf):
        run = subprocess.Popen(
            [sys.executable, "-c", PROGRAM, "value", str(jobs), str(int(is_deaf))],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            bufsize=0,
            start_new_session=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
        groups.append(run.pid)
        groups.extend(int(run.stdout.readline()) for _ in range(jobs))
        with suppress(subprocess.TimeoutExpired):
            run.wait(0.3)  # for the long call to begin
        return run

    yield started
    for group in groups:
        with suppress(ProcessLookupError):
            os.killpg(group, signal.SIGKILL)


def ending(run):
    """Every process of the run holds its pipes, so they close only when all have ended."""
    shown, errors = run.communicate(timeout=20)
    assert b"Traceback" not in errors
    return shown, errors


@pytest.mark.parametrize(
    ("send", "stop"), [(os.kill, signal.SIGTERM), (os.killpg, signal.SIGINT)], ids=["TERM", "INT"]
)
def test_a_run_inside_one_long_call_is_ended(start, send, stop):
    run = start(jobs=1, is_deaf=True)
    send(run.pid, stop)
    assert ending(run) == (b"", b"spin-oracle: interrupted\n") and run.returncode == 130
    with pytest.raises(ProcessLookupError):
        os.killpg(run.pid, 0)


@pytest.mark.parametrize(("jobs", "is_deaf"), [(1, False), (2, True)])
def test_a_command_that_can_hear_gets_one_interrupt_and_time_to_use_it(start, jobs, is_deaf):
    run = start(jobs, is_deaf)
    for stop in (signal.SIGINT, signal.SIGTERM, signal.SIGINT):
        os.killpg(run.pid, stop)
    assert ending(run)[0] == b"what was finished\n" and run.returncode == 130


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux ties a process to its parent")
def test_killing_the_first_process_kills_the_command():
    program = "import time; from oracle.cli.interruption import Listener; Listener().start(); "
    command = [sys.executable, "-uc", program + "print(); time.sleep(60)"]
    run = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    run.stdout.readline()
    run.kill()
    assert ending(run) == (b"", b"")


def test_a_command_that_is_killed_is_reported():
    program = "import os; from oracle.cli.interruption import Listener; Listener().start(); "
    command = [sys.executable, "-c", program + "os.kill(os.getpid(), 9)"]
    done = subprocess.run(command, capture_output=True)
    assert done.returncode == 137 and b"lack of memory" in done.stderr
