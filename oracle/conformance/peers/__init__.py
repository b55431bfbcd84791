"""Built-in adapters. Each is an ordinary adapter file, NAME_adapter.py, run in a child process."""

import re
from pathlib import Path

_FOLDER, _SUFFIX = Path(__file__).parent, "_adapter.py"
PEERS = tuple(sorted(file.name.removesuffix(_SUFFIX) for file in _FOLDER.glob(f"*{_SUFFIX}")))


def peer_file(name: str) -> Path:
    return _FOLDER / f"{name}{_SUFFIX}"


def install_command(name: str) -> str:
    """The file's `INSTALL`. It is read as text, being needed when the file cannot be loaded."""
    [command] = re.findall(r'^INSTALL = "(.+)"$', peer_file(name).read_text("utf-8"), re.MULTILINE)
    return str(command)
