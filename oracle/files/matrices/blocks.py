"""A wide matrix that a program printed in blocks of columns, one below the other."""

import re
from itertools import pairwise

from oracle.files.delimited import SPACES, is_comment, is_empty, split_line
from oracle.files.text import FilePath, at_line

_N = "[0-9]{1,18}"
_COLUMNS = re.compile(rf"\s*+Columns? {_N}(?: ?(?:through|and|to|-) ?{_N})?:?\s*+")
_NO_CONTINUATION = "these columns do not continue the rows above; a part is missing or added"
_MOST_HEADINGS = 2  # lines above a block; pandas gives the name of the index a line of its own


def join_blocks(lines: list[str], source: FilePath) -> None:
    """Append the rows of later blocks to those of the first, and leave their lines empty."""
    filled = [k for k, line in enumerate(lines) if not is_empty(line) and not is_comment(line)]
    if starts := [place for place, k in enumerate(filled) if _COLUMNS.fullmatch(lines[k])]:
        _join_numbered(lines, [filled[a:b] for a, b in pairwise([*starts, len(filled)])], source)
    elif blocks := _labelled_blocks(lines, filled):
        _join_labelled(lines, blocks, source)


def _join_numbered(lines: list[str], blocks: list[list[int]], source: FilePath) -> None:
    """MATLAB and Octave write `Columns 1 through 4` above each block."""
    rows, width = blocks[0][1:], 0
    for heading, *block in blocks:
        first = int(re.findall(_N, lines[heading])[0])
        if first != width + 1 or len(block) != len(rows):
            raise at_line(source, heading + 1, _NO_CONTINUATION)
        for row, more in zip(rows, block, strict=True):
            if more != row:
                lines[row], lines[more] = f"{lines[row]}  {lines[more]}", ""
        lines[heading], width = "", len(split_line(lines[rows[0]], SPACES)) if rows else 0


def _cells(line: str) -> list[str]:
    return split_line(line.rstrip().removesuffix("\\"), SPACES)  # pandas marks a block that goes on


def _labelled_blocks(lines: list[str], filled: list[int]) -> list[list[int]]:
    """R and pandas repeat the labels of the rows in each block, below headings that differ.

    Each block is the line of its headings, and then those of its rows.
    """
    labels = [lines[k].split(maxsplit=1)[0] for k in filled]
    # The last label also ends the block before, and may stand in a heading or two.
    periods = [n for n in range(3, len(labels) // 2 + 1) if labels[-1 - n] == labels[-1]]
    for period in periods[: 1 + _MOST_HEADINGS]:
        for height in range(period - 1, max(period - 1 - _MOST_HEADINGS, 1), -1):
            blocks: list[list[int]] = []
            end = len(filled)
            while end >= period and labels[end - period + 1 : end] == labels[1 - period :]:
                blocks.append([filled[end - period], *filled[end - height : end]])
                end -= period
            if len(set(labels[-height:])) == height and _are_blocks(lines, blocks):
                return blocks[::-1]
    return []


def _are_blocks(lines: list[str], blocks: list[list[int]]) -> bool:
    headings: list[str] = []
    for top, *rows in blocks:
        widths = {len(_cells(lines[row])) - 1 for row in rows}
        above = _cells(lines[top])
        if len(widths) != 1 or not (width := widths.pop()) or len(above) - width not in (0, 1):
            return False
        # Without a margin or a name in its corner, the top line is one more row of entries.
        if not (lines[top][0].isspace() if len(above) == width else above[0][:1].isalpha()):
            return False
        headings += above[-width:]
    return len(blocks) > 1 and len(set(headings)) == len(headings) < len(blocks[0])


def _join_labelled(lines: list[str], blocks: list[list[int]], source: FilePath) -> None:
    first, *later = blocks
    for block in later:
        width, done = (len(_cells(lines[each[1]])) - 1 for each in (block, first))
        numbered = re.match(rf"\s*+\[,({_N})\]", lines[block[0]])  # as R numbers its columns
        if numbered and int(numbered[1]) != done + 1:
            raise at_line(source, block[0] + 1, _NO_CONTINUATION)
        for row, more in zip(first, block, strict=True):
            cells = [*_cells(lines[row]), *_cells(lines[more])[-width:]]
            lines[row] = "  ".join(f'"{cell}"' if " " in cell else cell for cell in cells)
        for index in range(block[0], block[-1] + 1):
            lines[index] = lines[index] if is_comment(lines[index]) else ""
