"""The pytest plugin. It adds a marker and options.

pytest loads it into every run, so it stands outside the package and never imports `oracle`:
the project under test may have a module of that name.
"""

import pytest


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("spin-oracle", "tests made by oracle.testing.conformance_tests")
    group.addoption("--spin-oracle-max-j", metavar="J", help="Replace each test's max_j.")
    group.addoption("--spin-oracle-seed", metavar="N", type=int, help="Replace each test's seed.")
    group.addoption(
        "--spin-oracle-effort", metavar="X", type=float, help="Replace each test's effort."
    )


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "spin_oracle: a conformance test made by spin-oracle")


def pytest_terminal_summary(terminalreporter: "pytest.TerminalReporter") -> None:
    """What a passing conformance test did not cover."""
    passed = terminalreporter.stats.get("passed", [])
    notes = [
        text
        for each in passed
        for name, text in getattr(each, "user_properties", ())
        if name == "spin-oracle"
    ]
    if notes:
        terminalreporter.section("spin-oracle")
        for note in dict.fromkeys(notes):
            terminalreporter.line(str(note))
