"""Run one law with a fault patched into a module as it loads: seeded.py MODULE RIGHT WRONG LAW."""

import sys
from importlib.machinery import SourceFileLoader

module, right, wrong, name = sys.argv[1:]
load = SourceFileLoader.get_code


def load_with_fault(loader, fullname):
    if fullname != f"oracle.{module}":
        return load(loader, fullname)
    source = loader.get_source(fullname)
    if right not in source:
        sys.exit(f"the fault no longer applies to {module}")
    return compile(source.replace(right, wrong), loader.path, "exec")


def main():
    from oracle.laws.registry import chosen_laws
    from oracle.laws.sampling import sample_laws
    from oracle.operators.system import SpinSystem

    systems = [SpinSystem("1/2"), SpinSystem("1/2", 1), SpinSystem("1/2", "1/2", "1/2")]
    failure = sample_laws(chosen_laws([name]), systems, shrink=False)[name].failure
    print(f"refuted: {failure.message}" if failure else "held")


SourceFileLoader.get_code = load_with_fault
main()
