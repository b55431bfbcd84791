"""What a release promises to keep. A line of public_api.txt may be added, but never changed."""

import inspect
from pathlib import Path

import sympy
from typer.main import get_command

import oracle
import oracle.testing
from oracle.cli.main import _application
from oracle.laws import coefficients_strategies, strategies

# The default was one route, and is now the cheapest. Every route gives the same answer.
FORMER_DEFAULTS = [
    "oracle.WignerFunction.star method='algebraic' at 2",
    "oracle.moyal_rhs method='algebraic' by name",
    "oracle.taylor_coefficients method='phase-space' at 4",
]


def parameters(name, function):
    """One line for each, so that a new optional one changes no earlier line."""
    yield name
    listed = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    for place, each in enumerate(listed, 1):
        position = "by name" if each.kind is each.KEYWORD_ONLY else f"at {place}"
        yield f"{name} {each.replace(annotation=each.empty)} {position}"


def members(name, thing):
    for member in (each for each in dir(thing) if each[0] != "_" or each == "__call__"):
        value = inspect.getattr_static(thing, member)
        is_method = inspect.isfunction(value) or isinstance(value, classmethod)
        full = f"{name}.{member}"
        yield from parameters(full, getattr(thing, member)) if is_method else [full]


def python_names():
    for module in oracle, oracle.arrays, oracle.testing, strategies, coefficients_strategies:
        for name in module.__all__:
            value, full = getattr(module, name), f"{module.__name__}.{name}"
            if inspect.ismodule(value):
                yield full
            elif not inspect.isclass(value):
                yield from parameters(full, value)
            else:
                yield full
                yield from [] if issubclass(value, Exception) else members(full, value)
    spin = oracle.SpinSystem("1/2").operator("Iz")
    certified, closed = (oracle.evolve(*[oracle.wigner(spin)] * 2, t) for t in (1, sympy.Dummy()))
    results = {
        "husimi()": oracle.husimi(spin),
        "wigner_grid()": oracle.wigner_grid([[1]], 0, 0),
        "evolve(number)": certified,
        "evolve(number).operator()": certified.operator(),
        "evolve(symbol)": closed,
        "evolve(symbol).operator()": closed.operator(),
    }
    for name, result in results.items():
        yield from members(f"oracle.{name}", result)


def flags():
    for name, command in get_command(_application([])).commands.items():
        options = (option for each in command.params for option in each.opts)
        yield from (f"spin-oracle {name} {option}" for option in options if option[0] == "-")


def test_names_arguments_and_flags_are_those_promised():
    promised = Path(__file__).with_name("public_api.txt").read_text(encoding="utf-8").splitlines()
    assert sorted([*python_names(), *flags(), *FORMER_DEFAULTS]) == promised
