"""A matrix in brackets, as MATLAB, Julia, Mathematica and Python write it."""

import re
from dataclasses import dataclass, field

from oracle.files.delimited import DELIMITERS, SPACES, Record, is_comment, split_line, trial_cells
from oracle.files.matrices.grids import is_numeric
from oracle.files.matrices.printouts import Printout
from oracle.files.text import FilePath, at_line, line_of, quoted

# What may stand around a literal without changing it: `A = np.array(` and `, dtype=complex);`.
_OPENING = re.compile(
    r"^[ \t]*+(?:\w++ *+(?::?=|<-) *+)?"
    r"(?:(?:\w++\.)?(?:array|asarray|matrix|Matrix|Qobj)\( *+|(?:Complex|Float|Int)\w*+)?"
    r"(?!\[(?:,[0-9]+|[0-9]+,)\])(?=[\[{])",  # but [,1] and [1,] are R's labels
    re.MULTILINE,
)
_CLOSING = re.compile(
    r"\s*+(?:(?:,\s*+dtype *= *[\w.'\"]++\s*+)?\))?\s*+"
    r"(?:// *(?:Matrix|Table|Input|Full)Form)?;?\s*+"
)
_COMMENT = re.compile(r"^[ \t]*+(?://|!).*|(?<!\S)[#%].*|\(\*.{0,500}?\*\)", re.MULTILINE)
_BRACKET = re.compile(r"(?<=[A-Za-z])(\[)|[\[\]{}]")
_FACTOR_BEFORE = re.compile(
    r"^(?:[ \t]*+\w++ *+(?::?=|<-))?[ \t]*+([^\n\[{]{0,80}?(?:Sqrt\[\w++\][^\n\[{]{0,20}?)?"
    r"(?:[*×·]|(?<=[0-9)\]]) x)|-|[-+(]*+[0-9.][0-9.e/()-]{0,40}+(?:Sqrt\[\w++\]\)?)?) *+"
    r"(?:[\w.]++\()?(?:\[[^\n]*?[;\[]|\[[^\]\n]*+$|\{\s*+\{)",
    re.MULTILINE,
)
# What Mathematica writes around or within a matrix, and the same in plain signs.
_MATHEMATICA = [
    (re.compile(pattern, re.MULTILINE), plain)
    for pattern, plain in (
        (r"^[ \t]*+(?:In|Out)\[[0-9]++\](?://\w++)?:?=", ""),
        (r"(?s)\A(?>(.*?)\b(?:Matrix|Table|Input|Full)Form\[)(.*)\]", r"\1\2"),
        (r"\bList\[", "["),
        (r"\\\[Imaginary[IJ]\]", " I"),
        (r"\\\[ExponentialE\]", " E"),
        (r"\\\[Pi\]", " Pi"),
    )
]
_DEEPEST = 3  # rows, entries, and the two parts of a complex entry


def plain_code(printout: Printout) -> str:
    """The text without its comments, which are noted as they go. Lines stay where they were."""
    text = "\n".join(printout.lines)
    line, position = 1, 0

    def removed(comment: re.Match[str]) -> str:
        nonlocal line, position
        line, position = line + text.count("\n", position, comment.start()), comment.start()
        if not is_comment(printout.lines[line - 1]):
            printout.skipped.add_text(comment[0], line)
        return ""

    text = _COMMENT.sub(removed, text)
    for pattern, plain in _MATHEMATICA:
        text = pattern.sub(plain, text)
    return text


def literal_rows(printout: Printout) -> list[Record] | None:
    """The rows of cells between the brackets, or None if the matrix is not in brackets."""
    if not any("[" in line or "{" in line for line in printout.lines):
        return None
    text, source = plain_code(printout), printout.source
    if factor := _FACTOR_BEFORE.search(text):
        cause = f"multiply the factor {quoted(factor[1])} into the entries, and remove it"
        raise at_line(source, line_of(text, factor.start()), cause)
    if not (opening := _OPENING.search(text)):
        return None
    rows = _literal(text, opening.end(), source)
    printout.read_remarks(line_of(text, opening.start()) - 1)
    return rows


@dataclass
class _Group:
    """What stands between one pair of brackets: `text` is the part outside the inner groups."""

    line: int
    closing: str
    text: list[str] = field(default_factory=list)
    inner: list["_Group"] = field(default_factory=list)


def _groups(text: str, start: int, source: FilePath) -> list[_Group]:
    """The outermost groups from `start` on. The brackets of Sqrt[2] stay part of the text."""
    line = line_of(text, start)
    stack, calls = [_Group(line, "")], 0
    tail = text[start:]
    position = 0
    for bracket in _BRACKET.finditer(tail):
        if bracket[1] or (calls and bracket[0] == "]"):
            calls += 1 if bracket[1] else -1
            continue
        between, position = tail[position : bracket.start()], bracket.end()
        stack[-1].text.append(between)
        line += between.count("\n")
        if bracket[0] in "[{":
            if len(stack) > _DEEPEST:
                raise at_line(source, line, "the brackets are nested too deep for a matrix")
            stack.append(_Group(line, "]" if bracket[0] == "[" else "}"))
            stack[-2].inner.append(stack[-1])
        elif stack.pop().closing != bracket[0]:
            raise at_line(source, line, f"this {bracket[0]} closes nothing")
    if len(stack) > 1:
        raise at_line(source, stack[-1].line, "a bracket is not closed; the file may be cut off")
    if not _CLOSING.fullmatch(rest := tail[position:]):
        line += line_of(rest, len(rest) - len(rest.lstrip())) - 1
        cause = f"cannot apply {quoted(rest.strip())} to the matrix"
        raise at_line(source, line, f"{cause}; work any factor or transposition into the entries")
    return _members(stack[0], source)


def _members(group: _Group, source: FilePath) -> list[_Group]:
    for between in group.text:
        if stray := between.strip(",; \t\n"):
            raise at_line(source, group.line, f"{quoted(stray)} stands between the brackets")
    return group.inner


def split_entries(text: str) -> list[str]:
    text = text.replace("\\\n", "").replace("\n", " ").strip().removesuffix(",")
    text = text.replace('"', "")
    cells, start, depth = [], 0, 0
    for sign in re.finditer(r"([(\[])|([)\]])|,", text):
        depth += bool(sign[1]) - bool(sign[2])
        if sign[0] == "," and depth <= 0:
            cells.append(text[start : sign.start()])
            start = sign.end()
    cells = [*cells, text[start:]] if cells else split_line(text, SPACES)
    return [cell.strip().strip("'") for cell in cells]


def _literal(text: str, start: int, source: FilePath) -> list[Record]:
    for number, line in enumerate(text[:start].split("\n")[:-1], 1):
        if any(is_numeric(trial_cells(line, delimiter)) for delimiter in DELIMITERS):
            raise at_line(source, number, "these numbers stand outside the matrix's brackets")
    groups = _groups(text, start, source)
    if len(groups) == 1 and not groups[0].inner:
        return _matlab_rows(groups[0])
    if len(groups) == 1:
        outer, groups = groups[0], _members(groups[0], source)
        apart = all(between.strip() for between in outer.text[1:-1])
        if not apart and any("," in "".join(row.text) for row in groups):
            # Julia reads [[1, 2] [3, 4]] as columns.
            raise at_line(source, outer.line, "put commas between the rows")
    return [Record(row.line, "", _row_entries(row, source)) for row in groups]


def _row_entries(row: _Group, source: FilePath) -> list[str]:
    # NumPy pads the real part of a complex number, as in `0. +0.5j`.
    text = re.sub(r"(?<=[0-9.]) ++(?=[-+] *+[0-9.e+-]++j)", "", row.text[0])
    for pair, after in zip(row.inner, row.text[1:], strict=True):
        parts = split_entries(pair.text[0])
        if len(parts) != 2:
            raise at_line(source, pair.line, "an entry in brackets must be [real, imaginary]")
        text += f"complex({parts[0]},{parts[1]}){after}"
    return split_entries(text)


def _matlab_rows(group: _Group) -> list[Record]:
    """[1 2; 3 4], where a line break also ends a row unless `...` stands before it."""
    rows, carried = [], ""
    for number, line in enumerate(group.text[0].split("\n"), group.line):
        if line.rstrip().endswith("..."):
            carried += line.rstrip()[:-3] + " "
            continue
        rows += [Record(number, "", split_entries(row)) for row in (carried + line).split(";")]
        carried = ""
    rows.append(Record(group.line, "", split_entries(carried)))
    return [row for row in rows if row.cells]
