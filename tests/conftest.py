import ctypes.util
import os
import shutil
import subprocess
import sys
from functools import cache
from importlib.util import find_spec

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


# What some tests need beyond Python: how to see that it is there, and its Debian packages.
_NEEDS = {
    "cc": (lambda: shutil.which("cc"), "gcc"),
    "chromium": (lambda: shutil.which("chromium") or shutil.which("chromium-browser"), "chromium"),
    "gsl": (lambda: ctypes.util.find_library("gsl"), "libgsl-dev"),
    "node": (lambda: shutil.which("node"), "nodejs"),
    "wigxjpf": (lambda: find_spec("pywigxjpf"), "gcc"),  # `make test` builds it if it can
}


@cache
def _is_there(name):
    return bool(_NEEDS[name][0]())


def pytest_runtest_setup(item):
    for mark in item.iter_markers("needs"):
        if missing := [name for name in mark.args if not _is_there(name)]:
            pytest.skip(f"needs {', '.join(missing)}")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome, report.longrepr = (
            "failed",
            f"no test may be skipped in CI: {report.longrepr}",
        )
    return report


def pytest_terminal_summary(terminalreporter):
    if skipped := terminalreporter.stats.get("skipped"):
        terminalreporter.section("skipped for want of a program")
        for report in skipped:
            terminalreporter.line(
                f"{report.nodeid}: {report.longrepr[2].removeprefix('Skipped: ')}"
            )
        packages = sorted({package for name, (_, package) in _NEEDS.items() if not _is_there(name)})
        terminalreporter.line(f"To run them: sudo apt-get install {' '.join(packages)}")
