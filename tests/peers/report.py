"""Checks every built-in adapter, confirms each fault, and writes the report on them all."""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

from oracle.conformance.peers import PEERS
from oracle.conformance.search.run import greet
from oracle.conformance.search.settings import Settings
from oracle.conformance.transport import source
from oracle.files.output import write_whole
from oracle.reporting.saved import load
from tests.peers.confirmation import confirm
from tests.peers.page import judged, render

_POSTULATES = "linearity,reality,normalisation,traciality,covariance,band_limit"
_SYSTEMS = ("1/2,1/2", "1/2,1/2,1/2", "1,1")


def _run(file, *arguments):
    command = [sys.executable, "-m", "oracle", *arguments, "--json", file]
    if subprocess.run(command).returncode not in (0, 1):
        sys.exit(f"no verdict from spin-oracle {' '.join(arguments)}")


def _confirmed(file):
    report, mark = load(file), file.with_suffix(".confirmed")
    if not mark.exists() or mark.stat().st_mtime < file.stat().st_mtime:
        confirm(report)
        mark.touch()
    return report


def checks_of(peer, folder):
    """The results saved as PEER.*.json, and a new one for the functions that they lack."""
    reports = list(map(_confirmed, sorted(folder.glob(f"{peer}.*.json"))))
    done = {entry.id for report in reports for entry in judged(report)}
    offered = greet(source.chosen(peer, None, None, None), Settings()).functions
    if missing := [name for name in offered if name not in done]:
        file = folder / f"{peer}.{missing[0]}.json"
        _run(file, "check", peer, *["--only", ",".join(missing)] * bool(done))
        reports.append(_confirmed(file))
    return reports


def laws_of_qutip(spins, folder):
    if not (file := folder / f"laws.{spins.replace('/', '_')}.json").exists():
        _run(file, "verify", "qutip", "--only", _POSTULATES, "--spins", spins)
    return load(file)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("page", type=Path)
    parser.add_argument("--saved", type=Path, help="a folder that keeps results for the next run")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        (folder := options.saved or Path(temporary)).mkdir(parents=True, exist_ok=True)
        checks = {peer: checks_of(peer, folder) for peer in PEERS}
        laws = {spins: laws_of_qutip(spins, folder) for spins in _SYSTEMS}
    write_whole(options.page, render(checks, laws))


if __name__ == "__main__":
    main()
