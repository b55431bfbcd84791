"""Sparse matrices written as code: Mathematica's SparseArray and rules, and sparse(I, J, V)."""

import re
from itertools import pairwise

from oracle.files.matrices.entries import require_square
from oracle.files.matrices.listings import Entry
from oracle.files.matrices.literals import plain_code, split_entries
from oracle.files.matrices.printouts import Printout
from oracle.files.text import at_line, line_of

_N = "[0-9]{1,18}"
_START = re.compile(r"SparseArray\[|\bsparse\(|\{\s*+\{[0-9, _]++\}\s*+(?:->|→)")
_NAME = re.compile(r"\s*+(?:\w++\s*+:?=\s*+)?")
_SHAPE = rf"(?P<rows>{_N}), ?(?P<columns>{_N})"
_ZERO = r"0\.?0*+"
_RULE = re.compile(rf"\{{({_N}),({_N})\}}(?:->|→)((?>(?:[^{{}},\[]|\[[^{{}}\]]*+\])+))")
_RULES = rf"\{{(?P<rules>(?>(?:{_RULE.pattern},?)*))(?:\{{_,_\}}(?:->|→){_ZERO})?\}}"
_LISTED = re.compile(
    rf"(?P<call>SparseArray\[)?{_RULES}(?(call)(?:,\{{{_SHAPE}\}}(?:,{_ZERO})?)?\])"
)
_COMPRESSED = re.compile(
    rf"SparseArray\[Automatic,\{{{_SHAPE}\}},{_ZERO},\{{1,\{{\{{(?P<starts>[0-9,]++)\}},"
    rf"\{{(?P<places>(?>(?:\{{{_N}\}},?)*))\}}\}},\{{(?P<values>[^{{}}]*+)\}}\}}\]"
)
_VECTOR = r"\w*+\[([^\[\]]*+)\]"
_TRIPLES = re.compile(rf"sparse\({_VECTOR}, ?{_VECTOR}, ?{_VECTOR}(?:, ?{_SHAPE})?\)")


def _entries(found: re.Match[str], line: int) -> list[Entry] | None:
    if found.re is _LISTED:
        rules = _RULE.findall(found["rules"])
        return [Entry(line, int(i), int(j), (value,)) for i, j, value in rules]
    if found.re is _COMPRESSED:
        starts = list(map(int, re.findall(_N, found["starts"])))
        columns, values = re.findall(_N, found["places"]), split_entries(found["values"])
        if starts != sorted(starts) or starts[:1] != [0] or starts[-1] != len(values):
            return None
        rows = [str(i) for i, (a, b) in enumerate(pairwise(starts), 1) for _ in range(a, b)]
    else:
        rows, columns, values = (
            split_entries(part.replace(";", ",")) for part in found.groups()[:3]
        )
    are_whole = all(re.fullmatch(_N, index) for index in (*rows, *columns))
    if not are_whole or not len(rows) == len(columns) == len(values):
        return None
    triples = zip(rows, columns, values, strict=True)
    return [Entry(line, int(i), int(j), (value,)) for i, j, value in triples]


def called_entries(printout: Printout) -> list[Entry] | None:
    """The entries of such code, all of which counts from 1; None if the file holds none."""
    if not _START.search("\n".join(printout.lines)):
        return None
    text = plain_code(printout)
    if not (start := _START.search(text)):
        return None
    line = line_of(text, start.start())
    code = " ".join(text[start.start() :].replace("\\\n", "").split()).removesuffix(";")
    tight = re.sub(r"(?<=[^\w.\])]) | (?=[^\w(])", "", code)
    found = _LISTED.fullmatch(tight) or _COMPRESSED.fullmatch(tight) or _TRIPLES.fullmatch(code)
    stands_alone = _NAME.fullmatch(text[: start.start()].rpartition("\n")[2])
    entries = _entries(found, line) if found and stands_alone else None
    if not found or entries is None:
        cause = (
            "this sparse matrix is abbreviated, cut off, or has a factor, pattern or default "
            "value; save it in full, as Normal[A], Matrix(A) or full(A) gives it"
        )
        raise at_line(printout.source, line, cause)
    if found["rows"]:
        printout.size = int(found["rows"])
        require_square(printout.size, int(found["columns"]), printout.source)
    printout.first_index = 1
    printout.read_remarks(line - 1)
    return entries
