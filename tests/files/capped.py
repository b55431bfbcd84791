"""Running refusals in a child process whose memory and processor time are capped."""

import os
import subprocess
import sys

_PRELUDE = """
import resource
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
from oracle.errors import InputError

def attempt(function, *arguments):
    try:
        function(*arguments)
        print("accepted")
    except InputError as error:
        print(error)
"""


def refusals_under_cap(script, folder):
    """One line for each `attempt(function, *arguments)` in the script."""
    done = subprocess.run(
        [sys.executable, "-c", _PRELUDE + script],
        capture_output=True,
        encoding="utf-8",
        cwd=folder,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1", "PYTHONUTF8": "1"},
    )
    assert done.returncode == 0, (done.stdout, done.stderr)
    return done.stdout.splitlines()
