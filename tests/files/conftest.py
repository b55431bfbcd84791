import pytest

from oracle.files.matrices import read_matrix


@pytest.fixture
def read(tmp_path):
    """The matrix in a file of these bytes."""

    def read(data):
        (path := tmp_path / "m").write_bytes(data)
        return read_matrix(path)

    return read
