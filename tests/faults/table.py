"""`make faults`: seed each fault, and write which law caught it. It fails if one got past.

The sampled cases are among those of a default `verify`, which shows that they hold without a fault.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

from oracle.files.output import write_whole
from oracle.laws.registry import all_laws
from tests.faults.catalogue import all_faults
from tests.forking import import_anew_with, in_fork

_SYSTEMS = ("1/2", "1/2,1", "1/2,1/2,1/2")
_HEAD = """# Seeded faults

Each of these {faults} faults was put into the engine in turn, and every law named beside it was
refuted by a wrong value, not by an exception. Other laws were not asked. Each of the {laws} laws
catches at least one. `make faults` writes this table from
[the catalogue](../tests/faults/catalogue).

| Module | Fault | Caught by |
|---|---|---|
"""


def _refutation(module, source, law, proved_on):
    import_anew_with(module, source)
    read = import_module("oracle.cli.systems").read_system
    chosen = import_module("oracle.laws.registry").chosen_laws([law])
    if proved_on:
        run = import_module("oracle.laws.proofs").prove_laws
    else:
        run = partial(import_module("oracle.laws.sampling").sample_laws, shrink=False)
    for spins in [proved_on] if proved_on else _SYSTEMS[: 1 if chosen[0].given else None]:
        if failure := run(chosen, [read(spins)])[law].failure:
            return failure.message, failure.system and spins
    return "", None


def catch(fault, law):
    """How the law caught the fault. Raises LookupError if it did not."""
    source = Path(find_spec(f"oracle.{fault.module}").origin).read_text()
    if fault.right not in source:
        raise LookupError(f"{fault.what}: {fault.module} no longer has {fault.right!r}")
    source = source.replace(fault.right, fault.wrong)
    found = in_fork(partial(_refutation, fault.module, source, law, fault.proved_on))
    message, spins = found or ("raised on import", None)
    if not message or "raised" in message[:40]:
        raise LookupError(f"{fault.what}: {law} {message or 'held'}")
    return f"`{law}`" + (f", {'exhausted ' * bool(fault.proved_on)}on {spins}" if spins else "")


def _row(fault):
    catches = "; ".join(catch(fault, law) for law in fault.laws.split())
    return f"| `{fault.module}` | {fault.what} | {catches} |\n"


def table():
    # Loading the laws here first spares each fork the libraries that they import.
    laws, faults = all_laws(), all_faults()
    if idle := laws.keys() - {law for fault in faults for law in fault.laws.split()}:
        raise LookupError(f"no fault is seeded for {', '.join(sorted(idle))}")
    with ProcessPoolExecutor() as pool:
        return _HEAD.format(faults=len(faults), laws=len(laws)) + "".join(pool.map(_row, faults))


if __name__ == "__main__":
    try:
        write_whole(Path(sys.argv[1]), table())
    except LookupError as miss:
        sys.exit(f"not caught: {miss}")
