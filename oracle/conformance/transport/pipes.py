"""A child process that is spoken to in lines, and that can neither block nor outlive us."""

import os
import selectors
import signal
import subprocess
from collections.abc import Iterable, Sequence
from contextlib import suppress
from time import monotonic

from oracle.bounds import require_within
from oracle.errors import InputError

_ERROR_BYTES_KEPT = 2000
_SECONDS_TO_EXIT = 1.0
_SECONDS_BETWEEN_LOOKS = 0.5


def _guard(group: int) -> "subprocess.Popen[bytes] | None":
    """Kills the group when its own input ends, as that does even if we are killed outright."""
    script, nowhere = f"read line; kill -s KILL -- -{group}", subprocess.DEVNULL
    with suppress(OSError):  # With no room for another process, the group goes unguarded.
        return subprocess.Popen(
            ["/bin/sh", "-c", script],
            stdin=subprocess.PIPE,
            stdout=nowhere,
            stderr=nowhere,
            start_new_session=True,
        )
    return None


class Child:
    def __init__(self, argv: Sequence[str]) -> None:
        if os.name != "posix":
            raise InputError("running a program needs Linux, macOS or WSL; use --results here")
        pipe = subprocess.PIPE
        try:
            # In a session of its own, whatever it starts can be ended with it.
            self._process = subprocess.Popen(
                argv, stdin=pipe, stdout=pipe, stderr=pipe, bufsize=0, start_new_session=True
            )
        except OSError as error:
            raise InputError(f"cannot run {argv[0]}: {error.strerror or error}") from None
        self._guard = _guard(self._process.pid)
        assert self._process.stdin and self._process.stdout and self._process.stderr
        self._streams = (self._process.stdin, self._process.stdout, self._process.stderr)
        self._input, self._output, self._errors = (stream.fileno() for stream in self._streams)
        os.set_blocking(self._input, False)
        self._selector = selectors.PollSelector()
        self._selector.register(self._output, selectors.EVENT_READ)
        self._selector.register(self._errors, selectors.EVENT_READ)
        self._unsent, self._last_errors = bytearray(), b""
        self._unread = bytearray()
        self._searched = 0

    def send(self, lines: Iterable[str]) -> None:
        for line in lines:
            self._unsent += line.encode()
            self._unsent += b"\n"
        self._last_errors = b""
        self._write()

    def _write(self) -> None:
        try:
            del self._unsent[: os.write(self._input, self._unsent)]
        except BlockingIOError:
            pass
        except BrokenPipeError:  # The end of its output will tell the reader.
            self._unsent.clear()
        waiting = self._input in self._selector.get_map()
        if self._unsent and not waiting:
            self._selector.register(self._input, selectors.EVENT_WRITE)
        elif waiting and not self._unsent:
            self._selector.unregister(self._input)

    def receive(self, deadline: float, room: int = 0) -> str:
        """The next line, of which `room` bytes are expected and do not count towards the limit.

        Raises TimeoutError, EOFError with how the child ended, or LimitError.
        """
        while (end := self._unread.find(b"\n", self._searched)) < 0:
            self._searched = len(self._unread)
            require_within("line_bytes", self._searched - room, "the length of a line so far")
            self._exchange(deadline)
        require_within("line_bytes", end - room, "the length of a line")
        line = self._unread[:end].decode("utf-8", "replace")
        del self._unread[: end + 1]
        self._searched = 0
        return line

    def _exchange(self, deadline: float) -> None:
        if (seconds := deadline - monotonic()) <= 0:
            raise TimeoutError
        has_ended = self._process.returncode is not None
        ready = self._selector.select(min(seconds, _SECONDS_BETWEEN_LOOKS))
        # Something that it started may hold the pipes open after it has ended.
        if not ready and self._process.poll() is not None and has_ended:
            raise EOFError(self._ending())
        for key, _ in ready:
            if key.fd == self._input:
                self._write()
            elif key.fd == self._errors:
                self._read_errors()
            elif data := os.read(self._output, 1 << 16):
                self._unread += data
            else:
                raise EOFError(self._ending())

    def _read_errors(self) -> None:
        if data := os.read(self._errors, 1 << 16):
            self._last_errors = (self._last_errors + data)[-_ERROR_BYTES_KEPT:]
        else:
            self._selector.unregister(self._errors)

    def _ending(self) -> str:
        try:
            status = self._process.wait(_SECONDS_TO_EXIT)
        except subprocess.TimeoutExpired:
            return "it closed its output"
        return self.describe_ending(status)

    def describe_ending(self, status: int) -> str:
        if any(key.fd == self._errors for key, _ in self._selector.select(0)):
            self._read_errors()
        ending = f"it exited with status {status}"
        if status < 0:
            ending = f"it was ended by signal {-status} ({signal.strsignal(-status)})"
        last_words = self._last_errors.decode("utf-8", "replace").strip().splitlines()[-1:]
        return " after printing ".join([ending, *(repr(line[:200]) for line in last_words)])

    def close(self, *, patient: bool = False) -> None:
        """End it and all that it started. If `patient`, first let it see the end of its input."""
        try:
            self._streams[0].close()
            if patient:
                with suppress(subprocess.TimeoutExpired):
                    self._process.wait(_SECONDS_TO_EXIT)
        finally:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL)
            if self._guard:
                with self._guard:
                    self._guard.kill()
            self._process.wait()
            self._selector.close()
            for stream in self._streams:
                stream.close()
