"""Excel workbooks (.xlsx), each sheet as the text that a reader of tables or matrices expects."""

import io
import os
import warnings
import zipfile
from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

from oracle.bounds import require_within
from oracle.errors import InputError
from oracle.files.extras import require_library
from oracle.files.text import FilePath, quoted

ZIP_MARK = b"PK\x03\x04"
_MOST_ROWS = 2**20  # of an Excel sheet
_BYTES_PER_CELL = 8  # what a cell, even an empty one, counts towards the limit `file_bytes`
_LEFT_TO_COMPUTE = {
    "fullCalcOnLoad": ("1", "true"),
    "calcCompleted": ("0", "false"),
    "calcOnSave": ("0", "false"),
}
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


def _may_be_uncomputed(archive: zipfile.ZipFile) -> bool:
    """Whether the writer left its formulas for a spreadsheet to compute, and stored 0 for each.

    openpyxl cannot tell, since it fills in its own settings where the file has none.
    """
    from openpyxl.xml.functions import fromstring

    settings = fromstring(archive.read("xl/workbook.xml")).find("{*}calcPr")
    return settings is not None and any(
        settings.get(name) in values for name, values in _LEFT_TO_COMPUTE.items()
    )


def _lines(data: bytes, may_be_uncomputed: bool, source: FilePath) -> dict[str, list[str]]:
    """A formula gives the value saved with it. If there is none it stays, to be refused."""
    import openpyxl

    @cache
    def sheets(data_only: bool) -> Any:
        stream = io.BytesIO(data)
        book = openpyxl.load_workbook(stream, read_only=True, data_only=data_only, keep_links=False)
        return book.worksheets

    def saved_rows(index: int) -> Iterator[tuple[int, Any]]:
        yield from enumerate(_rows(sheets(data_only=True)[index]))

    def is_computed(cell: Any) -> bool:
        is_saved = cell.value is not None or cell.data_type == "str"
        return bool(cell.value) or (is_saved and not may_be_uncomputed)

    found: dict[str, list[str]] = {}
    size = 0
    for index, sheet in enumerate(sheets(data_only=False)):
        lines, saved = found.setdefault(sheet.title, []), saved_rows(index)
        for number, row in enumerate(_rows(sheet)):
            if any(cell.data_type == "f" for cell in row):
                values = next(cells for place, cells in saved if place == number)
                pairs = zip(row, values, strict=True)
                row = [value if is_computed(value) else cell for cell, value in pairs]
            lines.append("\t".join(map(_cell_text, row)).rstrip("\t"))
            size += _BYTES_PER_CELL * len(row) + len(lines[-1])
            require_within("file_bytes", size, f"the size of the cells of {source} so far")
    return found


def _text(lines: list[str], source: FilePath) -> str:
    while lines and not lines[-1]:
        lines.pop()
    tabs = max((line.count("\t") for line in lines), default=0)
    cells = (tabs + 1) * len(lines)
    require_within("file_bytes", _BYTES_PER_CELL * cells, f"the size of the cells of {source}")
    padded = (line + "\t" * (tabs - line.count("\t")) for line in lines)
    return "\n".join(padded) + "\n"


def workbook_sheets(data: bytes, source: FilePath) -> list[Sheet]:
    """The sheets that hold anything, hidden ones too. There is at least one."""
    require_library("openpyxl", "an Excel workbook", source)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(member.file_size for member in archive.infolist())
            require_within("file_bytes", size, f"the unpacked size of {source}")
            may_be_uncomputed = _may_be_uncomputed(archive)
        with warnings.catch_warnings(action="ignore"):
            sheets = _lines(data, may_be_uncomputed, source)
    except InputError:
        raise
    except Exception:  # openpyxl passes on whatever its zip and XML readers raise
        raise InputError(f"cannot read {source}: the workbook is damaged; save it again") from None
    texts = {name: text for name, each in sheets.items() if (text := _text(each, source)).strip()}
    if not texts:
        raise InputError(f"cannot read {source}: the workbook is empty")
    return [
        Sheet(source if len(texts) == 1 else f"{source}, sheet {quoted(name)}", text)
        for name, text in texts.items()
    ]
