import warnings

import pytest

from oracle.files.matrices import read_matrix


@pytest.fixture(autouse=True)
def _quiet_about_titles():
    """Most samples have a title or a comment. The tests of that warning ask for it."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", message=".*(Text that was skipped|as a full matrix)")
        yield


@pytest.fixture
def read(tmp_path):
    """The matrix in a file of these bytes."""

    def read(data):
        (path := tmp_path / "m").write_bytes(data)
        return read_matrix(path)

    return read
