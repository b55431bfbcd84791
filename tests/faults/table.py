"""`make faults`: seed each fault, and write which law caught it. It fails if one got past.

The sampled cases are those of a default `verify`, which shows that they hold without a fault.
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

_HEAD = """# Seeded faults

Each of these {faults} faults was put into the engine in turn, and every law named beside it was
refuted by a wrong value, not by an exception. Other laws were not asked. Each of the {laws} laws
catches at least one. `make faults` writes this table from
[the catalogue](../tests/faults/catalogue).

| Module | Fault | Caught by |
|---|---|---|
"""


def _tallies(name, proved_on):
    law = import_module("oracle.laws.registry").all_laws()[name]
    if proved_on:
        systems = [import_module("oracle.cli.systems").read_system(proved_on)]
        yield import_module("oracle.laws.proofs").prove_laws([law], systems)[name]
    else:
        sampling = import_module("oracle.laws.sampling")
        for sample in sampling.samples_of(law, shrink=False):
            yield sampling.run_sample(sample, lambda _: None)


def _refutation(module, source, law, proved_on):
    """The spins on which it was refuted, if any, and else what happened."""
    import_anew_with(module, source)
    for tally in _tallies(law, proved_on):
        if tally.failure:
            system = tally.failure.system
            return system and import_module("oracle.laws.tally").spins_text(system), None
        if tally.obstacle:
            return None, tally.obstacle.message
    return None, "held"


def faulty_source(fault):
    spec = find_spec(f"oracle.{fault.module}")
    if not spec or fault.right not in (source := Path(spec.origin).read_text()):
        raise LookupError(f"{fault.what}: {fault.module} no longer has {fault.right!r}")
    return source.replace(fault.right, fault.wrong)


def catch(fault, law):
    """How the law caught the fault. Raises LookupError if it did not."""
    source = faulty_source(fault)
    found = in_fork(partial(_refutation, fault.module, source, law, fault.proved_on))
    spins, complaint = found or (None, "raised on import")
    if complaint:
        raise LookupError(f"{fault.what}: {law} {complaint}")
    how = " ".join(filter(None, [fault.proved_on and "exhausted", spins and f"on {spins}"]))
    return f"`{law}`, {how}" if how else f"`{law}`"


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
