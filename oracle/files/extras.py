"""The optional libraries that read other programs' formats."""

from importlib.util import find_spec

from oracle.errors import InputError
from oracle.files.text import FilePath


def require_library(name: str, what: str, source: FilePath) -> None:
    """Refuse a file that is `what`, as in "a MAT-file", if the library `name` is missing."""
    if find_spec(name) is None:
        raise InputError(
            f"cannot read {source}: it is {what}, which needs the library {name}; "
            'install it with: pip install "spin-oracle[formats]"'
        )
