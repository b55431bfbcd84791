"""Serves a Python implementation over the line protocol, in a process of its own.

It is run as a script and imports nothing from spin-oracle, so it holds no true value.
Its first argument is JSON: a "file" or a map of "functions", the "path" to search, and the
"names" of our functions with their parameters.
With a second argument it is a nursery, which serves each greeting from a new fork.
"""

import ast
import decimal
import dis
import inspect
import json
import math
import os
import sys
import threading
import traceback
from base64 import b64decode, b64encode
from collections.abc import Callable, Iterator
from importlib import import_module, machinery, util
from types import CodeType
from typing import Any

_GREETING = b'{"protocol": 1}\n'
_THREADS = 8
_DECLARATIONS = {
    "ALSO_CHECK": "also_check",
    "CALL_SHAPES": "call_shapes",
    "PROMISED_J": "promised_j",
    "PROMISED_RTOL": "promised_rtol",
    "REPORT_NOTES": "notes",
}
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
        return float(value)
    if isinstance(value, complex):
        return {"re": float(value.real), "im": float(value.imag)}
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


def _decode(argument: Any) -> Any:
    if type(argument) is list:
        return tuple(map(_decode, argument))
    if type(argument) is dict:
        import numpy

        numbers = numpy.frombuffer(b64decode(argument["doubles"]), complex)
        return numbers.reshape(argument["shape"]).copy()
    return argument


def _describe(error: BaseException) -> str:
    try:
        return f"{type(error).__name__}: {error}".removesuffix(": ")[:300]
    except Exception:
        return type(error).__name__


def _refusal(error: Exception) -> dict[str, Any]:
    if isinstance(error, NotImplementedError):
        return {"unsupported": str(error)[:300]}
    frames = [(f.f_code.co_filename, line) for f, line in traceback.walk_tb(error.__traceback__)]
    places = [(file, line) for file, line in frames if file != __file__]
    if not places:
        return {"error": _describe(error)}
    file, line = places[-1]
    # Reports hold no path of the machine.
    short = file.rpartition("-packages/")[2] if "-packages/" in file else os.path.basename(file)
    return {"error": f"{_describe(error)} (at {short}:{line})"}


def _reply(result: Any) -> dict[str, Any]:
    try:
        if hasattr(result, "error_estimate"):
            return _reply(result.value) | {"error_estimate": float(result.error_estimate)}
        if hasattr(result, "full") and hasattr(result, "isket"):  # QuTiP's kets are columns.
            result = result.full().ravel() if result.isket else result.full()
        if type(result).__name__ == "ndarray" and result.ndim and result.dtype.char in "fdFD":
            doubles = b64encode(result.astype(complex).tobytes()).decode()
            return {"doubles": doubles, "shape": result.shape}
        return {"value": encode(result)}
    except Exception as error:
        return {"malformed": _describe(error).removeprefix("TypeError: ")}


def _answer(function: Callable[..., Any], sent: list[Any]) -> dict[str, Any]:
    arguments = list(map(_decode, sent))
    try:
        result = function(*arguments)
    except Exception as error:
        return _refusal(error)
    reply = {"value": result} if isinstance(result, float) else _reply(result)
    for now, before in zip(arguments, sent, strict=True):
        if type(before) is dict and now.tobytes() != b64decode(before["doubles"]):
            reply["changed_input"] = True
    return reply


def _retyped(sent: list[Any], whole: list[type], other: type) -> list[Any]:
    """The types depend on the call alone, so that it can be repeated. Half the calls mix them."""
    pattern = int(sum(2 * abs(x) * k for k, x in enumerate(sent, 1) if type(x) in (int, float)))

    def typed(value: Any, place: int) -> Any:
        if type(value) is list:
            return [typed(item, place + k) for k, item in enumerate(value)]
        if type(value) is int:
            return whole[(pattern // 4 >> place) % len(whole) if pattern // 2 % 2 else 0](value)
        return other(value) if type(value) is float else value

    return [typed(value, place) for place, value in enumerate(sent)]


def _as_floats(function: Callable[..., Any], calls: list[Any]) -> list[dict[str, Any]]:
    return [_answer(function, _retyped(call, [float, int], float)) for call in calls]


def _as_numpy_integers(function: Callable[..., Any], calls: list[Any]) -> list[dict[str, Any]]:
    import numpy

    whole: list[type] = [numpy.int64, numpy.int32, int]
    return [_answer(function, _retyped(call, whole, numpy.float64)) for call in calls]


def _as_numpy_floats(function: Callable[..., Any], calls: list[Any]) -> list[dict[str, Any]]:
    import numpy

    whole: list[type] = [numpy.float64, float, int]
    return [_answer(function, _retyped(call, whole, numpy.float64)) for call in calls]


def _in_one_array_call(function: Callable[..., Any], calls: list[Any]) -> list[dict[str, Any]]:
    import numpy

    try:
        result = function(*map(numpy.array, zip(*calls, strict=True)))
        results = numpy.asarray(result.value if hasattr(result, "error_estimate") else result)
    except Exception as error:
        return [_refusal(error)] * len(calls)
    if results.shape != (len(calls),):
        wrong = f"arrays of {len(calls)} arguments gave the shape {results.shape}"
        return [{"malformed": wrong}] * len(calls)
    return list(map(_reply, results))


def _as_arrays(function: Callable[..., Any], calls: list[Any]) -> list[dict[str, Any]]:
    replies = _in_one_array_call(function, calls)
    if "unsupported" in replies[0] and len(calls) > 1:
        # One call outside its domain must not keep the others from being tried together.
        replies = [_in_one_array_call(function, [call])[0] for call in calls]
        if kept := [k for k, reply in enumerate(replies) if "unsupported" not in reply]:
            together = _in_one_array_call(function, [calls[k] for k in kept])
            for k, reply in zip(kept, together, strict=True):
                replies[k] = reply
    return replies


def _from_threads(function: Callable[..., Any], calls: list[Any]) -> list[dict[str, Any]]:
    replies: list[dict[str, Any]] = [{"error": "its thread ended early"}] * len(calls)
    start = threading.Barrier(_THREADS)

    def work(first: int) -> None:
        start.wait()
        for k in range(first, len(calls), _THREADS):
            replies[k] = _answer(function, calls[k])

    sys.setswitchinterval(1e-6)
    threads = [threading.Thread(target=work, args=(k,)) for k in range(_THREADS)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    return replies


SHAPES = {
    "floats": _as_floats,
    "numpy-integers": _as_numpy_integers,
    "numpy-floats": _as_numpy_floats,
    "arrays": _as_arrays,
    "threads": _from_threads,
}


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
    body = ast.parse(module.__loader__.get_source(module.__name__)).body
    uses = _uses(body)
    reached = {name: _reached(name, uses) for name in functions}
    outlines = {
        name: _fit(function, source["names"][name])
        | {"users": [user for user in functions if name in reached[user]]}
        for name, function in functions.items()
    }
    details = {
        "version": version and str(version),
        "defined": defined,
        "own": _own(module, body),
        "outlines": outlines,
    }
    declared = {
        key: vars(module)[name] for name, key in _DECLARATIONS.items() if name in vars(module)
    }
    return functions, details | json.loads(json.dumps(declared, default=sorted))


def _fit(function: Callable[..., Any], parameters: list[str]) -> dict[str, bool]:
    """How its parameters compare with ours."""
    try:
        # A wrapper may take other arguments than the function whose name it has copied.
        outer = inspect.signature(function, follow_wrapped=False)
    except (TypeError, ValueError):  # It is compiled, or is behind a cache.
        outer = None
    try:
        names = [name.lower() for name in inspect.signature(function).parameters]
    except (TypeError, ValueError):
        names = []
    try:
        takes_ours = outer is None or bool(outer.bind(*parameters))
    except TypeError:
        takes_ours = False
    ours = [name.lower() for name in parameters]
    return {"takes_ours": takes_ours, "has_our_names": names[: len(ours)] == ours}


def _globals(code: CodeType) -> Iterator[tuple[str, bool]]:
    """The module's names in the code, but no local ones, and whether each is bound there."""
    for instruction in dis.get_instructions(code):
        if instruction.opname in ("LOAD_NAME", "LOAD_GLOBAL", "STORE_NAME", "STORE_GLOBAL"):
            yield instruction.argval, instruction.opname.startswith("STORE")
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _globals(constant)


def _uses(body: list[ast.stmt]) -> dict[str, set[str]]:
    """For each name that the file binds, the names that the statements which bind it use."""
    uses: dict[str, set[str]] = {}
    for statement in body:
        code = compile(ast.Module([statement], []), "", "exec")
        names = list(_globals(code))
        for bound in (name for name, is_bound in names if is_bound):
            uses.setdefault(bound, set()).update(name for name, is_bound in names if not is_bound)
    return uses


def _reached(start: str, uses: dict[str, set[str]]) -> set[str]:
    reached, waiting = set[str](), {start}
    while waiting:
        reached |= waiting
        waiting = {used for name in waiting for used in uses.get(name, ())} - reached
    return reached


def _own(module: Any, body: list[ast.stmt]) -> list[str]:
    """The names that the file itself defines or assigns, and does not merely import."""
    targets = (target for node in body if isinstance(node, ast.Assign) for target in node.targets)
    assigned = {target.id for target in targets if isinstance(target, ast.Name)}
    return [
        name
        for name, value in vars(module).items()
        if not isinstance(value, type)
        and (name in assigned or getattr(value, "__module__", None) == module.__name__)
    ]


def _serve(source: dict[str, Any]) -> None:
    # The protocol gets descriptors of its own, which no print() or input() can disturb.
    requests, replies = os.fdopen(os.dup(0)), os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)

    def send(message: dict[str, Any]) -> None:
        value = message.get("value")
        if isinstance(value, float) and len(message) == 2 and math.isfinite(value):
            replies.write(f'{{"id": {message["id"]}, "value": {float(value)!r}}}\n')
        else:
            replies.write(json.dumps(message) + "\n")
        replies.flush()

    try:
        functions, details = _load(source)
    except Exception as error:
        send({"protocol": 1, "error": _describe(error), "missing": isinstance(error, ImportError)})
        return
    send({"protocol": 1, "functions": list(functions), "batches": True} | details)
    for line in requests:
        request = json.loads(line)
        function = functions[request["function"]]
        if "shape" in request:
            answers = SHAPES[request["shape"]](function, request["calls"])
            for offset, answer in enumerate(answers):
                send({"id": request["id"] + offset} | answer)
        else:
            send({"id": request["id"]} | _answer(function, request["args"]))


def _is_greeted() -> bool:
    """Skip the requests that an ended fork left unread. Nothing follows a greeting unasked."""
    tail = b""
    while data := os.read(0, 1 << 16):
        if (tail := (tail + data)[-len(_GREETING) :]) == _GREETING:
            return True
    return False


def _nurse(source: dict[str, Any]) -> None:
    """Loading NumPy is most of a restart. The library is loaded after the fork, as if afresh."""
    for name in ("numpy", "importlib.metadata"):
        import_module(name)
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
