"""Ending a run within two seconds of Ctrl-C, SIGTERM, SIGHUP or SIGQUIT, whatever it is doing.

Python hears a signal only between calls, and one call to GMP or FLINT can take minutes. So the
command runs in a fork, and the first process only waits for it. On a signal the command gets a
`KeyboardInterrupt` and a moment to clean up; if it is still there then, it is killed.
"""

import os
import signal
import sys
import threading
from contextlib import suppress
from time import monotonic

INTERRUPTED = 130

_FROM_THE_TERMINAL = ("SIGINT", "SIGHUP", "SIGQUIT")  # by name, as Windows has only the first
_SECONDS_TO_CLEAN_UP = 1.25
_SET_PARENT_DEATH_SIGNAL, _SET_CHILD_SUBREAPER = 1, 36  # options of Linux's prctl
_CLEAR_LINE_AND_SHOW_CURSOR = "\r\x1b[2K\x1b[?25h"


class Listener:
    """Raises `KeyboardInterrupt` for the first signal alone, so that cleaning up is not cut."""

    def __init__(self) -> None:
        self.has_heard = False
        self.is_listening = True

    def __call__(self, *_: object) -> None:
        if self.is_listening:
            self.has_heard, self.is_listening = True, False
            raise KeyboardInterrupt

    def start(self) -> None:
        """Return only in the process that is to run the command."""
        stops = [signal.SIGTERM]
        for stop in signal.Signals:
            # A background job ignores the keyboard, and nohup the loss of its terminal.
            if stop.name in _FROM_THE_TERMINAL and signal.getsignal(stop) is not signal.SIG_IGN:
                stops.append(stop)
        for stop in stops:
            signal.signal(stop, self)
        sys.unraisablehook = _unless_interrupt
        # A program that has threads, or has captured our output, would lose them in a fork.
        if hasattr(os, "fork") and threading.active_count() == 1 and sys.stdout is sys.__stdout__:
            held = signal.pthread_sigmask(signal.SIG_BLOCK, stops)
            try:
                _fork_and_watch(stops)
            finally:
                signal.pthread_sigmask(signal.SIG_SETMASK, held)


def _unless_interrupt(unraisable: "sys.UnraisableHookArgs") -> None:
    """One that falls in a finaliser is lost, and would be printed with a traceback."""
    if unraisable.exc_type is not KeyboardInterrupt:
        sys.__unraisablehook__(unraisable)


def _ask_linux(option: int, value: int) -> None:
    if sys.platform == "linux":
        with suppress(ImportError):
            import ctypes

            ctypes.CDLL(None).prctl(option, ctypes.c_ulong(value), 0, 0, 0)


def _fork_and_watch(stops: list[signal.Signals]) -> None:
    for stream in filter(None, (sys.stdout, sys.stderr)):
        stream.flush()
    signal.signal(
        signal.SIGCHLD, signal.SIG_DFL
    )  # If it is ignored, there is no status to wait for.
    _ask_linux(_SET_CHILD_SUBREAPER, 1)
    watcher = os.getpid()
    try:
        command = os.fork()
    except OSError:  # With no room for another process, the command runs unwatched.
        return
    if command:
        os._exit(_watch(command, stops))
    _ask_linux(_SET_PARENT_DEATH_SIGNAL, signal.SIGKILL)
    if os.getppid() != watcher:
        os._exit(INTERRUPTED)


def _watch(command: int, stops: list[signal.Signals]) -> int:
    """The exit status of the run."""
    is_stopping = False
    killed: list[int] = []

    def pass_on(*_: object) -> None:
        nonlocal is_stopping
        if not is_stopping:
            is_stopping = True
            deadline = monotonic() + _SECONDS_TO_CLEAN_UP
            with suppress(ProcessLookupError):
                os.kill(command, signal.SIGTERM)
            from oracle.workers import kill_with_descendants  # Most runs never need it.

            signal.signal(signal.SIGALRM, lambda *_: killed.extend(kill_with_descendants(command)))
            signal.setitimer(signal.ITIMER_REAL, max(deadline - monotonic(), 0.001))

    for stop in stops:
        signal.signal(stop, pass_on)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, [*stops, signal.SIGALRM])
    while (ended := os.wait())[0] != command:  # The others are orphans that fell to this process.
        pass
    signal.pthread_sigmask(signal.SIG_BLOCK, [*stops, signal.SIGALRM])
    for process in killed:
        with suppress(ChildProcessError):
            os.waitpid(process, 0)
    if (status := os.waitstatus_to_exitcode(ended[1])) >= 0:
        return status
    if is_stopping:
        return _say("interrupted", INTERRUPTED)
    guess = ", perhaps for lack of memory" if -status == signal.SIGKILL else ""
    return _say(f"ended by signal {-status} ({signal.strsignal(-status)}){guess}", 128 - status)


def _say(message: str, status: int) -> int:
    """In place of a command that was killed, perhaps while it drew a progress bar."""
    tidy = _CLEAR_LINE_AND_SHOW_CURSOR * (os.isatty(2) and os.environ.get("TERM") != "dumb")
    with suppress(OSError):
        os.write(2, f"{tidy}spin-oracle: {message}\n".encode())
    return status
