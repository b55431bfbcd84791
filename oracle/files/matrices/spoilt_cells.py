"""Blank cells and dates. They upset the reading of a whole grid, which hides them as the cause."""

from oracle.errors import InputError
from oracle.files.delimited import SPACES, is_comment, trial_cells
from oracle.files.numbers import is_date, looks_like_number
from oracle.files.text import FilePath, at_line, quoted

_SEARCHED = 100  # lines, and cells of each

_Cells = dict[tuple[int, int], str]  # by line and column, each from 1


def spoilt_cell(
    lines: list[str], delimiter: str, dimension: int | None, source: FilePath
) -> InputError | None:
    """The better refusal for a grid that could not be read, if there is one."""
    cells = {
        (number, column): cell
        for number, line in enumerate(lines[:_SEARCHED], 1)
        if not is_comment(line)
        for column, cell in enumerate(trial_cells(line, delimiter)[:_SEARCHED], 1)
    }
    numbers = {place for place, cell in cells.items() if looks_like_number(cell)}
    for line, column in sorted(numbers):
        is_beside_number = {(line, column - 1), (line, column + 1)} & numbers
        if is_beside_number and is_date(cells[line, column]):
            cause = (
                f"in entry {column}, {quoted(cells[line, column])} is a date: a spreadsheet turns "
                "a number or label such as 1/2 into one; format the cells as text and enter them "
                "again"
            )
            return at_line(source, line, cause)
    if numbers and delimiter != SPACES and (blank := _first_blank(cells, numbers, dimension)):
        cause = f"in entry {blank[1]}, a number is missing: the cell is blank; write 0 for zero"
        return at_line(source, blank[0], cause)
    return None


def _first_blank(
    cells: _Cells, numbers: set[tuple[int, int]], dimension: int | None
) -> tuple[int, int] | None:
    """Within the box around the numbers, if that could be the matrix or a part of it."""
    lines, columns = (range(min(side), max(side) + 1) for side in zip(*numbers, strict=True))
    is_within = max(len(lines), len(columns)) <= (dimension or 0)
    if len(lines) != len(columns) and not is_within:
        return None
    box = [(line, column) for line in lines for column in columns]
    for line, column in box if is_within else box[1:]:  # Labels leave the corner blank.
        if cells.get((line, column)) == "":
            return line, column
    return None
