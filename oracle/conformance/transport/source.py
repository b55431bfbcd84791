"""The ways of naming an implementation, each of which ends as a program to run."""

import hashlib
import json
import re
import shlex
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from oracle.conformance.functions import FUNCTIONS, function_named
from oracle.conformance.peers import PEERS, install_command, peer_file
from oracle.errors import InputError
from oracle.files.text import quoted, read_bytes

_CHILD = str(Path(__file__).with_name("child.py"))


@dataclass(frozen=True)
class Source:
    """`options` name it on the command line; `digest` tells two states of an adapter apart."""

    name: str
    options: tuple[str, ...]
    argv: tuple[str, ...] = ()
    install: str | None = None
    timeout: float | None = None
    digest: str = ""

    @property
    def is_ours(self) -> bool:
        """Whether our own child serves it, which takes arrays as bytes."""
        return _CHILD in self.argv

    @property
    def nursery(self) -> tuple[str, ...] | None:
        """The program for quick restarts, where there is one. Elsewhere a fork may not be safe."""
        return (*self.argv, "nursery") if self.is_ours and sys.platform == "linux" else None


def _python(path: Sequence[str], **what: Any) -> tuple[str, ...]:
    names = {name: function.parameters for name, function in FUNCTIONS.items()}
    setup = json.dumps(what | {"path": list(path), "names": names})
    # -P keeps our modules from shadowing theirs, and -B leaves no caches in their folders.
    return sys.executable, "-P", "-B", _CHILD, setup


def _peer(name: str) -> Source:
    by_package = {install_command(peer).split()[-1].lower(): peer for peer in PEERS}
    key = name.lower() if name.lower() in PEERS else by_package.get(name.lower())
    if key is None:
        raise InputError(
            f"there is no built-in adapter {quoted(name)}; there are {', '.join(PEERS)}. "
            "For your own code use --adapter, --function, --command or --results"
        )
    argv = _python((), file=str(peer_file(key)))
    # They are known to finish, though one compiles on first use and another is slow at large j.
    return Source(key, (key,), argv, install_command(key), timeout=300)


def _adapter(file: Path, path: Sequence[str]) -> Source:
    digest = hashlib.sha256(read_bytes(file)).hexdigest()
    return Source(file.name, ("--adapter", str(file)), _python(path, file=str(file)), digest=digest)


def _functions(assignments: Sequence[str], path: Sequence[str]) -> Source:
    targets: dict[str, str] = {}
    for assignment in assignments:
        if not (match := re.fullmatch(r"([^=]+)=\s*(.+:[\w.]+)", assignment.strip())):
            raise InputError(
                f"a function is given as wigner_6j=package.module:name, not {quoted(assignment)}"
            )
        name = function_named(match[1]).name
        if name in targets:
            raise InputError(f"the function {name} is given twice")
        targets[name] = match[2]
    places = dict.fromkeys(target.rpartition(":")[0] for target in targets.values())
    options = [word for item in targets.items() for word in ("--function", "=".join(item))]
    return Source(", ".join(places), tuple(options), _python(path, functions=targets))


def _program(command: str) -> Source:
    try:
        argv = shlex.split(command)
    except ValueError as error:
        raise InputError(f"cannot split the command {quoted(command)}: {error}") from None
    if not argv:
        raise InputError("the command is empty")
    return Source(command, ("--command", command), tuple(argv))


def chosen(
    name: str | None,
    adapter: Path | None,
    functions: Sequence[str] | None,
    command: str | None,
    path: Sequence[str] = ("",),
) -> Source:
    """The one that is given. Imports look in `path` first: by default, the working folder."""
    if name:
        return _peer(name)
    if adapter:
        return _adapter(adapter, path)
    return _functions(functions, path) if functions else _program(command or "")


def table(file: Path) -> Source:
    return Source(file.name, ("--results", str(file)))
