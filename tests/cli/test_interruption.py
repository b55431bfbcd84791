"""A signal to stop ends a run, and all that it started, even if it does not hear it."""

import os
import select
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


# Each task waits for a hung adapter, which holds the pipe `held` open for as long as it lives.
WITH_ADAPTERS = """
import math, os, sys, types
from oracle import workers
from oracle.cli.main import main
from oracle.conformance.transport.pipes import Child

def task(held, tell):
    child = Child(["sh", "-c", f"exec 9> {held}; sleep 1000 & sleep 0.2; echo $$ >&9; wait"])
    try:
        child.receive(math.inf)
    finally:
        child.close()

def command(jobs: int, held: str):
    workers.run_all(task, [held] * jobs, jobs, workers.silently)

sys.modules["oracle.cli.value"] = types.SimpleNamespace(command=command)
main() if sys.argv[1] == "value" else command(int(sys.argv[2]), sys.argv[3])
"""


def hearing_all(ignored=None):
    for stop in (signal.SIGINT, signal.SIGHUP, signal.SIGQUIT):
        signal.signal(stop, signal.SIG_IGN if stop == ignored else signal.SIG_DFL)


@pytest.fixture
def start():
    groups = []

    def started(jobs, is_deaf, ignored=None):
        run = subprocess.Popen(
            [sys.executable, "-c", PROGRAM, "value", str(jobs), str(int(is_deaf))],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            bufsize=0,
            start_new_session=True,
            preexec_fn=lambda: hearing_all(ignored),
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


@pytest.mark.parametrize(("stop", "jobs"), [(signal.SIGHUP, 2), (signal.SIGQUIT, 1)])
def test_losing_the_terminal_or_quitting_is_an_interrupt(start, stop, jobs):
    run = start(jobs, is_deaf=False)
    os.killpg(run.pid, stop)
    assert ending(run)[0] == b"what was finished\n" and run.returncode == 130


def test_the_status_is_that_of_an_interrupt_though_no_one_can_be_told(start):
    run = start(jobs=1, is_deaf=False)
    run.stderr.close()
    os.killpg(run.pid, signal.SIGHUP)
    assert run.wait(20) == 130
    run.stdout.close()


def test_a_run_under_nohup_outlives_its_terminal(start):
    run = start(jobs=2, is_deaf=False, ignored=signal.SIGHUP)
    os.killpg(run.pid, signal.SIGHUP)
    with pytest.raises(subprocess.TimeoutExpired):
        run.wait(0.5)
    run.terminate()
    assert ending(run)[0] == b"what was finished\n"


@pytest.mark.parametrize(
    ("way", "jobs", "send", "stop"),
    [
        ("value", 1, os.killpg, signal.SIGHUP),
        ("value", 1, os.killpg, signal.SIGKILL),
        ("as a library", 2, os.kill, signal.SIGHUP),
    ],
)
def test_a_hung_adapter_never_outlives_the_run(way, jobs, send, stop, tmp_path):
    os.mkfifo(held := tmp_path / "held")
    command = [sys.executable, "-c", WITH_ADAPTERS, way, str(jobs), held]
    run = subprocess.Popen(command, start_new_session=True, preexec_fn=hearing_all)
    with open(held, "rb", buffering=0) as pipe:
        groups = [run.pid, *(int(pipe.readline()) for _ in range(jobs))]
        try:
            send(run.pid, stop)
            assert select.select([pipe], [], [], 20)[0] and pipe.read() == b""
        finally:
            for group in groups:
                with suppress(ProcessLookupError):
                    os.killpg(group, signal.SIGKILL)
            run.wait()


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
