import subprocess
import sys

import pytest


@pytest.fixture
def spin_oracle(tmp_path):
    """Run the real command in an empty folder, and insist that it shows no traceback."""

    def run(*arguments, **options):
        command = [sys.executable, "-m", "oracle", *map(str, arguments)]
        done = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, **options)
        assert "Traceback" not in done.stderr, done.stderr
        return done

    return run
