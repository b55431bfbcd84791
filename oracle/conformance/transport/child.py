"""Serves a Python implementation over the line protocol, in a process of its own.

It is run as a script and imports nothing from spin-oracle, so it holds no true value.
Its first argument is JSON: a "file" or a map of "functions", and the "path" to search.
With a second argument it is a nursery, which serves each greeting from a new fork.
"""

import decimal
import json
import os
import sys
from collections.abc import Callable
from importlib import import_module, machinery, util
from typing import Any

_WIDE = decimal.Context(prec=50, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)


def _ratio_text(top: Any, bottom: Any) -> float | str:
    return format(_WIDE.divide(int(top), int(bottom)), ".49e") if top else 0.0


def _encode_real(value: Any) -> float | str:
    if isinstance(value, float):
        return value
    if hasattr(value, "numerator"):
        return _ratio_text(value.numerator, value.denominator)
    if hasattr(value, "_mpf_") and value._mpf_[1]:
        negative, mantissa, exponent, _ = map(int, value._mpf_)
        top = (-mantissa if negative else mantissa) << max(exponent, 0)
        return _ratio_text(top, 1 << max(-exponent, 0))
    try:
        return _ratio_text(*value.as_integer_ratio())
    except (AttributeError, ValueError, OverflowError):
        return float(value)


def encode(value: Any) -> Any:
    """A number or array of any library as a value of the protocol; exact ones to 50 digits."""
    if isinstance(value, float):
        return value
    if value is None or isinstance(value, bool | str | bytes | dict):
        raise TypeError(f"it returned {value!r:.60}, of type {type(value).__name__}")
    if isinstance(value, list | tuple):
        return list(map(encode, value))
    for method in ("full", "toarray", "tolist"):  # QuTiP; SciPy; NumPy, SymPy and mpmath
        if hasattr(value, method) and type(plain := getattr(value, method)()) is not type(value):
            return encode(plain)
    if hasattr(value, "to_mpmath"):
        value = value.to_mpmath(50)
    if hasattr(value, "evalf"):
        value = value.evalf(50, maxn=1000)
        real, imaginary = value.as_real_imag() if value.is_finite else (abs(value), 0)
    else:
        value = value if hasattr(value, "imag") or hasattr(value, "numerator") else complex(value)
        real, imaginary = getattr(value, "real", value), getattr(value, "imag", 0)
    if imaginary == 0:
        return _encode_real(real)
    return {"re": _encode_real(real), "im": _encode_real(imaginary)}


def _tuples(value: Any) -> Any:
    return tuple(map(_tuples, value)) if isinstance(value, list) else value


def _decode(argument: Any) -> Any:
    leaf = argument
    while isinstance(leaf, list):
        leaf = leaf[0]
    if isinstance(leaf, complex):
        import numpy

        return numpy.array(argument, dtype=complex)
    return _tuples(argument)


def _describe(error: BaseException) -> str:
    try:
        return f"{type(error).__name__}: {error}".removesuffix(": ")[:1000]
    except Exception:
        return type(error).__name__


def _answer(function: Callable[..., Any], sent: list[Any]) -> dict[str, Any]:
    arguments = list(map(_decode, sent))
    try:
        result = function(*arguments)
    except NotImplementedError as error:
        return {"unsupported": str(error)[:1000]}
    except Exception as error:
        return {"error": _describe(error)}
    try:
        reply = {"value": encode(result)}
    except Exception as error:
        return {"malformed": _describe(error).removeprefix("TypeError: ")}
    pairs = zip(arguments, sent, strict=True)
    if any(hasattr(now, "tolist") and now.tolist() != before for now, before in pairs):
        reply["changed_input"] = True
    return reply


def _load_file(path: str) -> Any:
    sys.path.insert(0, os.path.dirname(os.path.abspath(path)))
    # Its own name could be that of the library that it imports.
    loader = machinery.SourceFileLoader("spin_oracle_adapter", os.path.abspath(path))
    specification = util.spec_from_file_location(loader.name, loader.path, loader=loader)
    assert specification
    module = sys.modules[loader.name] = util.module_from_spec(specification)
    loader.exec_module(module)
    return module


def _resolve(target: str) -> Any:
    place, _, attributes = target.rpartition(":")
    found = _load_file(place) if place.endswith(".py") else import_module(place)
    for attribute in attributes.split("."):
        found = getattr(found, attribute)
    if not callable(found):
        raise TypeError(f"{target} cannot be called")
    return found


def _load(source: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """The functions, and what else the greeting can tell."""
    sys.path[:0] = source["path"]
    if "functions" in source:
        return {name: _resolve(target) for name, target in source["functions"].items()}, {}
    module = _load_file(source["file"])
    offered = {name: getattr(module, name) for name in source["names"] if hasattr(module, name)}
    functions = {name: function for name, function in offered.items() if callable(function)}
    version = getattr(module, "__version__", None)
    defined = [name for name, value in vars(module).items() if name[0] != "_" and callable(value)]
    return functions, {"version": version and str(version), "defined": defined}


def _complex_from_parts(members: dict[str, Any]) -> Any:
    return complex(members["re"], members["im"]) if "re" in members else members


def _serve(source: dict[str, Any]) -> None:
    # The protocol gets descriptors of its own, which no print() or input() can disturb.
    requests, replies = os.fdopen(os.dup(0)), os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)

    def send(message: dict[str, Any]) -> None:
        print(json.dumps(message), file=replies, flush=True)

    try:
        functions, details = _load(source)
    except Exception as error:
        send({"protocol": 1, "error": _describe(error), "missing": isinstance(error, ImportError)})
        return
    send({"protocol": 1, "functions": list(functions)} | details)
    for line in requests:
        request = json.loads(line, object_hook=_complex_from_parts)
        send({"id": request["id"]} | _answer(functions[request["function"]], request["args"]))


def _is_greeted() -> bool:
    """Unbuffered, so that nothing after the greeting's line is taken from the server."""
    while (byte := os.read(0, 1)) not in (b"", b"\n"):
        pass
    return bool(byte)


def _nurse(source: dict[str, Any]) -> None:
    """Loading NumPy is most of a restart. The library is loaded after the fork, as if afresh."""
    for name in ("numpy", "importlib.metadata"):
        import_module(name)
    os.environ["RUST_BACKTRACE"] = "0"  # Only a last line is shown, and the rest is slow to make.
    while _is_greeted():
        if not (server := os.fork()):
            return _serve(source)
        status = os.waitstatus_to_exitcode(os.waitpid(server, 0)[1])
        os.write(1, b'\n{"ended": %d}\n' % status)
    return None


if __name__ == "__main__":
    setup, *is_nursery = sys.argv[1:]
    del sys.argv[1:]
    if is_nursery:
        _nurse(json.loads(setup))
    elif _is_greeted():
        _serve(json.loads(setup))
