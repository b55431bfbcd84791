"""`make api`: docs/api.md, from the docstrings of everything that is public."""

import inspect
import re
import sys
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import oracle
import oracle.testing
from oracle.files.output import write_whole
from oracle.laws import coefficients_strategies, strategies

MODULES = (oracle, oracle.arrays, oracle.testing, strategies, coefficients_strategies)
_HEAD = """# API reference

`make api` writes this page from the docstrings, whose examples run as tests after `import oracle`.
The [tutorial](tutorial.md) is the way in. [Conventions](conventions.md) has the signs and norms.
"""
_SECTION = re.compile(r"^([A-Z][\w ]+)\n-{3,}\n", re.MULTILINE)
_WITH_TERMS = ("Parameters", "Returns", "Yields", "Raises", "Attributes", "See Also")


class Documented(NamedTuple):
    """`same_as` names an earlier entry that is the very same method."""

    name: str
    thing: object
    same_as: str | None = None


def _members(name, kind, seen):
    for member in (each for each in dir(kind) if each[0] != "_" or each == "__call__"):
        value = inspect.getattr_static(kind, member)
        thing = getattr(value, "__func__", value)
        owner = next(base for base in kind.__mro__ if member in vars(base))
        is_code = inspect.isfunction(thing) or isinstance(thing, property | cached_property)
        if is_code and owner.__module__.startswith("oracle"):
            # An override with no docstring of its own keeps the promise of the method above it.
            bases = (vars(base).get(member) for base in kind.__mro__)
            thing = next(
                (t for b in bases if b and (t := getattr(b, "__func__", b)).__doc__), thing
            )
            yield Documented(f"{name}.{member}", thing, seen.get(id(thing)))
            seen.setdefault(id(thing), f"{name}.{member}")


def documented(module, seen):
    for name in sorted(module.__all__, key=str.lower):
        thing, full = getattr(module, name), f"{module.__name__}.{name}"
        if not inspect.ismodule(thing):
            yield Documented(full, thing)
        if inspect.isclass(thing):
            yield from _members(full, thing, seen)


def everything():
    seen = {}
    return [each for module in MODULES for each in documented(module, seen) if not each.same_as]


def sections(thing):
    """The text of each section of a docstring, with the opening under the title ""."""
    opening, *rest = _SECTION.split(inspect.cleandoc(thing.__doc__ or "") + "\n")
    return {"": opening} | dict(zip(rest[::2], rest[1::2], strict=True))


def _prose(text):
    """What reStructuredText writes in double backticks or indents is code; the rest stays text."""
    blocks = []
    for block in text.strip("\n").split("\n\n"):
        if block.startswith((" ", ">>>")):
            blocks.append(f"```text\n{inspect.cleandoc(chr(10) + block)}\n```")
            continue
        pieces = re.split(r"(`+[^`]+`+)", block.replace("::\n", ":\n").removesuffix("::"))
        escaped = (
            p.replace("``", "`") if p[:1] == "`" else re.sub(r"([*_<|\[\\$])", r"\\\1", p)
            for p in pieces
        )
        blocks.append("".join(escaped) + ":" * block.endswith("::"))
    return "\n\n".join(blocks)


def _section(title, text):
    if title == "Examples":
        body = f"```text\n{text.strip()}\n```"
    elif title in _WITH_TERMS:
        items = (item.partition("\n") for item in re.split(r"\n(?=\S)", text.strip()))
        body = "\n".join(
            f"- `{term}` {_prose(' '.join(said.split()))}".rstrip() for term, _, said in items
        )
    else:
        body = _prose(text)
    return f"**{title}**\n\n{body}" if title else body


def _signature(each):
    if not callable(each.thing) or (
        inspect.isclass(each.thing) and issubclass(each.thing, Exception)
    ):
        return ""
    parameters = inspect.signature(each.thing).parameters.values()
    bare = [p.replace(annotation=p.empty) for p in parameters if p.name not in ("self", "cls")]
    return (
        ""
        if inspect.isclass(each.thing) and "Parameters" not in sections(each.thing)
        else str(inspect.Signature(bare))
    )


def page():
    blocks, seen = [_HEAD], {}
    for module in MODULES:
        entries = list(documented(module, seen))
        depth = module.__name__.count(".") + 1
        tops = [each.name for each in entries if each.name.count(".") == depth]
        links = (f"[{name.rpartition('.')[2]}](#{_anchor(name)})" for name in tops)
        blocks += [f"## `{module.__name__}`", ", ".join(links)]
        for each in entries:
            level = "###" if each.name in tops else "####"
            blocks.append(
                f'{level} <a id="{_anchor(each.name)}"></a>`{each.name}{_signature(each)}`'
            )
            if each.same_as:
                blocks.append(f"As [`{each.same_as}`](#{_anchor(each.same_as)}).")
            else:
                blocks += [_section(*item) for item in sections(each.thing).items()]
    return "\n\n".join(block.strip("\n") for block in blocks) + "\n"


def _anchor(name):
    """Anchors lose their case on GitHub, and d is not D."""
    return re.sub(r"[A-Z]", lambda capital: f"-{capital[0].lower()}", name).replace(".", "-")


if __name__ == "__main__":
    write_whole(Path(sys.argv[1]), page())
