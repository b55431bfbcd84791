"""What programs print around a matrix: its size, a common factor, dots for zeros, and blocks."""

import re
from dataclasses import dataclass, field

from oracle.errors import InputError
from oracle.exact.scalar import Scalar
from oracle.files.delimited import is_comment, is_empty
from oracle.files.matrices.blocks import join_blocks
from oracle.files.matrices.entries import require_square
from oracle.files.numbers import read_number
from oracle.files.remarks import Skipped, plain_words, require_harmless_title
from oracle.files.text import FilePath, at_line, line_of, quoted


@dataclass
class Printout:
    """The lines of a file, with those that were understood made empty, and what they said."""

    source: FilePath
    lines: list[str]
    skipped: Skipped
    factor: Scalar | None = None
    size: int | None = None
    dims: list[list[int]] = field(default_factory=list)  # QuTiP's, of the rows and the columns
    count: int | None = None  # of the entries that a sparse listing must have
    first_index: int | None = None
    kind: str = ""  # the program's own word for how the matrix is stored
    remarks: dict[int, str] = field(default_factory=dict)  # the titles and comments, by line

    def filled(self, end: int | None = None) -> list[int]:
        """The indices of the lines that are neither empty nor comments."""
        lines = enumerate(self.lines[:end])
        return [index for index, line in lines if not is_empty(line) and not is_comment(line)]

    def take_factor(self, end: int) -> None:
        """MATLAB's and Octave's `1.0e+03 *`, or `1/2 x`, on the last line above `lines[end]`."""
        for index in self.filled(end)[-1:]:
            if self.factor is None and (factor := _factor_in(self.lines[index])):
                self.factor, self.lines[index] = factor, ""
            elif _COMPONENT_IS.match(line := self.lines[index]):
                require_harmless_title(line.partition("=")[2], index + 1, self.source)

    def read_remarks(self, end: int) -> None:
        """Skip the titles above `lines[end]`, where the entries start, and every comment."""
        self.take_factor(end)
        for index, line in enumerate(self.lines):
            if (index < end or is_comment(line)) and not _OUR_DIRECTION.fullmatch(line):
                self.skipped.add_line(line, index + 1, self.source)
                self.remarks[index + 1] = line


_N = "[0-9]{1,18}"
_SHAPE = rf"(?P<rows>{_N}) ?(?:[x×]|-by-) ?(?P<columns>{_N})"
_COUNT = rf"(?P<count>{_N})"
# Each program's heading, and the index that it gives to the first row.
_HEADINGS = [
    (re.compile(rf"^[ \t]*+(?:{pattern})[ \t]*+$", re.MULTILINE), first_index)
    for pattern, first_index in (
        # SciPy, from version 1.14 and before it
        (
            rf"<(?P<kind>[\w ]{{1,40}}) sparse \w++ of dtype '\w++'\s++with {_COUNT} stored "
            rf"elements (?:\([\w =]++\) )?and shape \((?P<rows>{_N}), (?P<columns>{_N})\)>"
            r"(?:\s++Coords\s++Values)?",
            0,
        ),
        (
            rf"<{_SHAPE} sparse \w++ of type '[^\n]{{1,60}}\s++with {_COUNT} stored elements "
            r"(?:\([\w =]++\) )?in (?P<kind>[\w ]{1,40}) format>",
            0,
        ),
        (r"Coords\s++Values", 0),
        # Armadillo
        (rf"\[matrix size: {_SHAPE}; n_nonzero: {_COUNT};[^\]\n]*+\]", 0),
        (rf"ARMA_MAT_TXT_\w++\n(?P<rows>{_N}) (?P<columns>{_N})", None),
        # MATLAB
        (rf"{_SHAPE} sparse [a-z ]{{1,30}} \({_COUNT} nonzeros?\)", 1),
        (rf"All zero sparse: {_SHAPE}(?P<count>)", 1),
        # Octave, as shown and as saved
        (
            rf"(?:\w++ = )?Compressed Column Sparse \(rows = (?P<rows>{_N}), "
            rf"cols = (?P<columns>{_N}),\s++nnz = {_COUNT}[^)\n]*+\)",
            1,
        ),
        (
            rf"# type: (?P<kind>sparse) (?:\w++ )?matrix\n# nnz: {_COUNT}\n"
            rf"# rows: (?P<rows>{_N})\n# columns: (?P<columns>{_N})",
            1,
        ),
        (
            rf"# type: (?:float )?(?:complex )?matrix\n# rows: (?P<rows>{_N})\n"
            rf"# columns: (?P<columns>{_N})",
            None,
        ),
        # Julia, whose type may say Adjoint although the entries shown are the final ones
        (rf"{_SHAPE} [\w.]++[{{(][^\n]{{1,300}}? with {_COUNT} stored entr(?:y|ies):?", 1),
        (rf"{_SHAPE} [\w.]++[{{(][^\n]{{1,300}}:", None),
        # R's Matrix
        (
            rf'{_SHAPE} (?:\w++ )?Matrix of class "(?P<kind>\w++)"(?: \(unitriangular\))?'
            rf"(?:, with {_COUNT} entries)?",
            1,
        ),
        # QuTiP
        (
            r"Quantum object: dims ?= ?(?:\[\[(?P<dims>[0-9, ]++)\], ?\[(?P<more>[0-9, ]++)\])?"
            r"[^\n]*+",
            None,
        ),
        # pandas, below a wide table
        (rf"\[(?P<rows>{_N}) rows x (?P<columns>{_N}) columns\]", None),
        # Eigen prints its storage, and then the whole matrix
        (
            r"Nonzero entries:\n[^\n]*+\s++Outer pointers:\n[0-9 ]*+\$"
            r"(?:\s++Inner non zeros:\n[0-9 ]*+\$)?",
            None,
        ),
    )
]
_FACTOR = re.compile(
    r"(?:(?!(?:[jsi]|spin)\b)\w++ ?= ?)?(?P<before>[^=]+?) ?(?:\*|(?<=[0-9)] |.[0-9)])x|times)"
    r"|common scale factor(?: is)?:? (?P<named>.+)"
)
_OUR_DIRECTION = re.compile(r"# [01]-based\s*+")
# Books print "Sx = hbar/2" before the bracket of a matrix.
_COMPONENT_IS = re.compile(r"\s*+[IJLS]_?[xyz] ?=")
_LIOUVILLE = re.compile(
    r"Quantum object: dims ?= ?(?:\[\[\[|[^\n]{0,500}?type ?= ?'?(?:super|operator-))"
)
_SUM = re.compile(r"^[^(].*(?<![e^(])[+-]")
_FLATTENED_POWER = re.compile("10(?:[1-9]|1[0-9])")  # 10³, once pasted without its superscript
_STRUCTURAL_ZERO = {False: re.compile(r"(?<!\S)[⋅·](?!\S)"), True: re.compile(r"(?<!\S)\.(?!\S)")}
_PADDING = re.compile(r"(?<=[0-9][+-]) ++(?=[0-9.e+-]++[ij]\b)")  # R and pandas print 1+  2i
_GAP = re.compile(
    r"[⋮⋱⋯\u2800-\u28ff]|^[ \t]*+(?::[ \t]++:|(?>(?:\.{2,3}+[ \t]*+)+)|…)[ \t]*+$"
    r"|suppressing [0-9]+ (?:rows|columns)|reached getOption|<<[0-9]+>>",
    re.MULTILINE,
)
_GAP_IN_ROW = re.compile(r" (?:\.\.\.|…) ")


def _take_heading(printout: Printout, text: str) -> str:
    for pattern, first_index in _HEADINGS:
        if heading := pattern.search(text):
            said = heading.groupdict()
            if "rows" in said:
                printout.size = int(said["rows"])
                require_square(printout.size, int(said["columns"]), printout.source)
            if said.get("count") is not None:
                printout.count = int(said["count"] or 0)
            printout.dims = [
                list(map(int, re.findall(_N, said.get(side) or ""))) for side in ("dims", "more")
            ]
            printout.first_index, printout.kind = first_index, said.get("kind", "")
            rest = text[heading.end() :]
            if second := pattern.search(rest):
                line = line_of(text, heading.end() + second.start())
                raise at_line(printout.source, line, "a second matrix starts here; keep one")
            return text[: heading.start()] + "\n" * heading[0].count("\n") + rest
    return text


def _factor_in(line: str) -> Scalar | None:
    if not (found := _FACTOR.fullmatch(plain_words(line))):
        return None
    if re.search("[IJj]", line.rpartition("=")[2]):
        return None  # here these are more likely a spin or a coupling than the imaginary unit
    amount = found["before"] or found["named"]
    if _FLATTENED_POWER.fullmatch(amount):
        return None
    try:
        return None if _SUM.match(amount) else read_number(amount).value
    except InputError:
        return None


def read_printout(text: str, source: FilePath, skipped: Skipped) -> Printout:
    printout = Printout(source, [], skipped)
    if found := _LIOUVILLE.search(text):
        cause = "QuTiP's heading shows a superoperator or an operator-ket, not an operator of spins"
        raise at_line(source, line_of(text, found.start()), cause)
    text = _take_heading(printout, text)
    is_from_r = printout.kind.endswith("Matrix") or "[1,] " in text
    # A single raised dot in a file with no heading is a times sign.
    if is_from_r or text.count("⋅") + text.count("·") > (printout.size is None):
        text = _STRUCTURAL_ZERO[is_from_r].sub("0", text)
    text = _PADDING.sub("", text)
    printout.lines = text.split("\n")
    for number, line in enumerate(printout.lines, 1):
        gap = _GAP.search(line) or (printout.size and _GAP_IN_ROW.search(line))
        if gap and not is_comment(line):
            cause = (
                f"{quoted(gap[0].strip())} stands for entries that the program left out of its "
                "printout; save the whole matrix to a file instead"
            )
            raise at_line(source, number, cause)
    join_blocks(printout.lines, source)
    return printout
