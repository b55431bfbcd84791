"""Excel workbooks (.xlsx), each sheet as the text that a reader of tables or matrices expects."""

import io
import os
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any, NamedTuple

from oracle.bounds import require_within
from oracle.errors import InputError
from oracle.files.extras import require_library
from oracle.files.text import FilePath, quoted

ZIP_MARK = b"PK\x03\x04"
_MOST_ROWS = 2**20  # of an Excel sheet
_BYTES_PER_CELL = 8  # what a cell, even an empty one, counts towards the limit `file_bytes`
_ONE_CELL = str.maketrans("".join(map(chr, range(32))), " " * 32, '"')


class Sheet(NamedTuple):
    """`text` has one line a row, and tabs between cells. `source` names it in messages."""

    source: FilePath
    text: str


def _holds_workbook(file: FilePath | io.BytesIO) -> bool:
    try:
        with zipfile.ZipFile(file) as archive:
            return "xl/workbook.xml" in archive.namelist()
    except (OSError, ValueError, NotImplementedError, zipfile.BadZipFile):
        return False


def is_workbook(path: FilePath) -> bool:
    """Whether a file is an .xlsx workbook, by its content. A pipe is left unread, and is none."""
    return os.path.isfile(path) and _holds_workbook(path)


def is_workbook_data(data: bytes) -> bool:
    return data.startswith(ZIP_MARK) and _holds_workbook(io.BytesIO(data))


def _cell_text(cell: Any) -> str:
    """`repr` of a double is the shortest decimal that reads back as the same bits."""
    value = cell.value
    if cell.data_type == "f":
        return str(getattr(value, "text", value) or "=").translate(_ONE_CELL)
    if value is None:
        return ""
    return repr(value) if type(value) is float else str(value).translate(_ONE_CELL).strip()


def _rows(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # the size that a sheet declares may be wrong, and would cut rows off
    for number, row in enumerate(sheet.iter_rows()):
        if number == _MOST_ROWS:
            raise ValueError("too many rows")
        yield row


def _grids(data: bytes, source: FilePath) -> dict[str, list[list[str]]]:
    """A formula gives the value saved with it. If there is none it stays, to be refused."""
    import openpyxl

    def sheets(data_only: bool) -> Any:
        stream = io.BytesIO(data)
        book = openpyxl.load_workbook(stream, read_only=True, data_only=data_only, keep_links=False)
        return book.worksheets

    grids: dict[str, list[list[str]]] = {}
    size, values = 0, None
    for index, sheet in enumerate(sheets(data_only=False)):
        grid = grids[sheet.title] = []
        formulas: dict[int, list[int]] = {}
        for number, row in enumerate(_rows(sheet)):
            size += _BYTES_PER_CELL * len(row)
            require_within("file_bytes", size, f"the size of the cells of {source} so far")
            grid.append(list(map(_cell_text, row)))
            size += sum(map(len, grid[-1]))
            if columns := [k for k, cell in enumerate(row) if cell.data_type == "f"]:
                formulas[number] = columns
        if formulas:
            values = values or sheets(data_only=True)
            for number, row in enumerate(_rows(values[index])):
                for column in formulas.get(number, ()):
                    if row[column].value is not None or row[column].data_type == "str":
                        grid[number][column] = _cell_text(row[column])
    return grids


def _text(grid: list[list[str]], source: FilePath) -> str:
    for row in grid:
        while row and not row[-1]:
            row.pop()
    width = max(map(len, grid), default=0)
    cells = width * sum(map(bool, grid))
    require_within("file_bytes", _BYTES_PER_CELL * cells, f"the size of the cells of {source}")
    return "".join("\t".join(row) + "\t" * (width - len(row)) * bool(row) + "\n" for row in grid)


def workbook_sheets(data: bytes, source: FilePath) -> list[Sheet]:
    """The sheets that hold anything, hidden ones too. There is at least one."""
    require_library("openpyxl", "an Excel workbook", source)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(member.file_size for member in archive.infolist())
        require_within("file_bytes", size, f"the unpacked size of {source}")
        with warnings.catch_warnings(action="ignore"):
            grids = _grids(data, source)
    except InputError:
        raise
    except Exception:  # openpyxl passes on whatever its zip and XML readers raise
        raise InputError(f"cannot read {source}: the workbook is damaged; save it again") from None
    texts = {name: text for name, grid in grids.items() if (text := _text(grid, source)).strip()}
    if not texts:
        raise InputError(f"cannot read {source}: the workbook is empty")
    return [
        Sheet(source if len(texts) == 1 else f"{source}, sheet {quoted(name)}", text)
        for name, text in texts.items()
    ]
