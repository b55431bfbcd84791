"""Writing files so that a failure leaves whatever was there before."""

import os
import stat
import tempfile
from contextlib import suppress
from pathlib import Path

from oracle.errors import InputError


def _is_stream(path: Path) -> bool:
    """Pipes and devices, /dev/stdout among them, are written to and never replaced."""
    return path.exists() and not path.is_file() and not path.is_dir()


def _refusal(path: Path, error: OSError) -> InputError:
    return InputError(f"cannot write {path}: {error.strerror or error}")


def require_writable(path: Path) -> None:
    """Refuse a bad output path now, before the work that would fill it."""
    try:
        if path.is_dir():
            raise InputError(f"cannot write {path}: it is a folder")
        if path.exists() and not os.access(path, os.W_OK):
            raise InputError(f"cannot write {path}: it is read-only")
        if not _is_stream(path):
            folder = path.resolve().parent
            if not folder.is_dir():
                raise InputError(f"cannot write {path}: there is no folder {path.parent}")
            tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise _refusal(path, error) from None


def write_whole(path: Path, content: str | bytes) -> None:
    data = content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
    try:
        if _is_stream(path):
            path.write_bytes(data)
        else:
            _replace(path.resolve(), data)
    except OSError as error:
        raise _refusal(path, error) from None


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".{os.urandom(8).hex()}.part")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            draft.chmod(stat.S_IMODE(target.stat().st_mode))
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()
