"""Sparse listings in columns, such as row,col,value, and how they are told from dense grids."""

import re

from oracle.errors import InputError
from oracle.files.delimited import DELIMITERS, Record, trial_cells, uncommented
from oracle.files.matrices.grids import Grid
from oracle.files.matrices.labels import counts
from oracle.files.matrices.listings import Entry
from oracle.files.numbers import looks_like_number, read_number
from oracle.files.remarks import require_no_factor
from oracle.files.text import at_line, quoted

_NUMBERING = r"(?:s|index|idx|ind|id|no|number)?"
_ROLES = {
    "row": re.compile(rf"(?:i|r|i?row|zeile){_NUMBERING}"),
    "column": re.compile(rf"(?:j|c|[ij]?col|column|spalte){_NUMBERING}"),
    "value": re.compile(
        r"[vxs]|vals?|values?|data|entry|element|wert|weight|amp(?:litude)?|[a-z]ij"
        r"|(?:value)?re(?:al)?(?:part)?"
    ),
    "imaginary": re.compile(r"(?:value)?im(?:ag(?:inary)?)?(?:part)?"),
}
_ROW_NAME = re.compile(r"|index|unnamed0")
_PLAIN_INDEX = re.compile("[0-9]{1,18}")


def _key(heading: str) -> str:
    return re.sub(r"[\s_.:#]|\((?:0|1|zero|one).based\)", "", heading.lower())


def _roles(headings: list[str]) -> list[str | None]:
    keys = map(_key, headings)
    return [
        next((role for role, names in _ROLES.items() if names.fullmatch(k)), None) for k in keys
    ]


def _names_places(headings: list[str]) -> bool:
    """Whether words name a row, a column and something more; but i, j, k may label a basis."""
    roles = _roles(headings)
    is_more = "value" in roles or (len(roles) in (3, 4) and any(len(word) > 2 for word in headings))
    return {"row", "column"} <= set(roles) and is_more


def _index(cell: str) -> int | None:
    """numpy.savetxt and MATLAB write an index as they write the values: 1.000e+00."""
    if _PLAIN_INDEX.fullmatch(cell):
        return int(cell)
    try:
        value = read_number(cell, "," if "," in cell else ".").value
    except InputError:
        return None
    rational = None if value is None else value.as_rational()
    is_index = rational is not None and rational.denominator == 1 and 0 <= rational < 10**18
    return int(rational or 0) if is_index else None


def _entry(row: Record, cells: list[str]) -> Entry | None:
    i, j = _index(cells[0]), _index(cells[1])
    return None if i is None or j is None else Entry(row.line, i, j, tuple(cells[2:]))


def _header(grid: Grid) -> Record | None:
    """The line above the rows that names the columns of a listing, which may be a comment."""
    for index in reversed(range(max(0, grid.start - 20), grid.start)):
        line = uncommented(grid.printout.lines[index])
        for delimiter in (grid.delimiter, *DELIMITERS):
            headings = [cell for cell in trial_cells(line, delimiter) if _key(cell)]
            if headings and _ROW_NAME.fullmatch(_key(headings[0])):
                del headings[0]
            roles = _roles(headings)
            names_places = _names_places(headings)
            names_values = len(roles) in (3, 4) and roles[2] == "value" and len(headings[2]) > 1
            fits = grid.rows and len(grid.rows[0].cells) - len(roles) in (0, 1)
            if fits and (names_places or (names_values and delimiter == grid.delimiter)):
                is_dense = len({re.sub("[0-9]", "", _key(heading)) for heading in headings}) == 1
                if not is_dense and (names_places or not any(map(looks_like_number, headings))):
                    return Record(index + 1, line, headings)
    return None


def _no_entry(grid: Grid, row: Record) -> InputError:
    require_no_factor(row.text, row.line, grid.printout.source)
    cause = (
        f"{quoted(row.text.strip())} is not the row, column and value of an entry, with "
        "indices that count from 0 or 1; the file may be cut off"
    )
    return at_line(grid.printout.source, row.line, cause)


def declared_entries(grid: Grid) -> list[Entry] | None:
    """The entries, if a header or a program's heading says that the grid is a listing."""
    printout, header = grid.printout, _header(grid)
    if _names_places([row.cells[0] for row in grid.rows[:5]]):
        cause = (
            "this sparse listing runs across the page; give each entry a line, under row,col,value"
        )
        raise at_line(printout.source, grid.rows[0].line, cause)
    if header:
        roles = _roles(header.cells)
        if len(set(roles)) < len(roles) or set(roles) | {"imaginary"} != set(_ROLES):
            cause = (
                f"{quoted(header.text.strip())} looks like the header of a sparse listing, whose "
                "columns must be row, col, and value or re, im"
            )
            raise at_line(printout.source, header.line, cause)
        for index in printout.filled(grid.start):
            if index >= header.line:
                raise _no_entry(grid, grid.record_at(index))
        places = [roles.index(role) for role in _ROLES if role in roles]
        if not re.search("based", header.text):
            printout.lines[header.line - 1] = ""
    elif printout.count is not None and (not grid.rows or printout.kind == "sparse"):
        places = [0, 1, 2]
    else:
        return None
    printout.read_remarks(grid.start)
    # R and pandas number the lines of a listing.
    skipped = int(bool(header) and len(grid.rows[0].cells) > len(places))
    entries = []
    for row in grid.rows:
        cells = row.cells[skipped:]
        fits = len(cells) == len(places)
        if not (entry := fits and _entry(row, [cells[place] for place in places])):
            raise _no_entry(grid, row)
        entries.append(entry)
    if header and skipped and not _is_numbered(grid.rows):
        cause = "the rows have one cell more than this header; name every column"
        raise at_line(printout.source, header.line, cause)
    return entries


def _is_numbered(rows: list[Record]) -> bool:
    return counts([row.cells[0] for row in rows])


def bare_entries(grid: Grid) -> list[Entry] | None:
    """The entries, if three or four columns with no header could be a listing."""
    rows = grid.rows
    width = len(rows[0].cells)
    if width not in (3, 4) or grid.printout.size:
        return None
    entries = []
    for row in rows:
        if len(row.cells) != width or not (entry := _entry(row, row.cells)):
            return None
        if row.cells[0].isdigit() != row.cells[1].isdigit():
            return None
        entries.append(entry)
    listed = _without_last_zero(entries)
    is_each_once = len({(entry.row, entry.column) for entry in listed}) == len(listed)
    return entries if is_each_once or _states_size(entries) else None


def _is_zero(entry: Entry) -> bool:
    return all(_index(part) == 0 for part in entry.parts)


def _without_last_zero(entries: list[Entry]) -> list[Entry]:
    """A last 0 on the diagonal only gives the size of the matrix."""
    last = entries[-1]
    return entries[:-1] if _is_zero(last) and last.row == last.column > 0 else entries


def _count_zeros(entries: list[Entry]) -> int:
    return sum(map(_is_zero, _without_last_zero(entries)))


def _states_size(entries: list[Entry]) -> bool:
    """Whether the first line looks like `rows columns count`, which goes before some listings."""
    (_, rows, columns, parts), *rest = entries
    is_count = len(parts) == 1 and _PLAIN_INDEX.fullmatch(parts[0])
    return bool(
        rest and is_count and rows == columns >= max(max(e.row, e.column) for e in rest) > 0
    )


def _places(entries: list[Entry]) -> tuple[list[tuple[int, int]], list[tuple[int, int]]]:
    """Each entry's row and column, and the same turned round."""
    return [entry[1:3] for entry in entries], [(entry.column, entry.row) for entry in entries]


def _has_sizes(entries: list[Entry]) -> bool:
    return _states_size(entries) and int(entries[0].parts[0]) == len(entries) - 1


def _are_whole(entries: list[Entry]) -> bool:
    return all(part.lstrip("-").isdigit() for entry in entries for part in entry.parts)


def places_fit(entries: list[Entry], size: int) -> bool:
    """Whether the places are all different, and lie in a matrix of that size."""
    if _has_sizes(entries):
        return entries[0].row == size
    places = {entry[1:3] for entry in entries}
    indices = {index for place in places for index in place}
    is_within = max(indices) < size or (max(indices) == size and 0 not in indices)
    return is_within and len(places) == len(entries)


def could_list(entries: list[Entry], size: int) -> bool:
    """Whether the places fit a matrix of that size, in an order in which a program lists them."""
    places, turned = _places(entries)
    is_tidy = places == sorted(places) or turned == sorted(turned) or set(places) == set(turned)
    return places_fit(entries, size) and (is_tidy or _has_sizes(entries))


def looks_listed(entries: list[Entry], size: int) -> bool:
    """Whether a grid that is a dense matrix is as likely a listing of a matrix of that size.

    Small whole numbers could list one by chance, so theirs must be symmetric or reach every row.
    So could a ladder operator or a permutation, but most of the values listed would then be 0.
    """
    places, turned = _places(entries)
    reaches_all = len(dict(places)) == len(dict(turned)) == size
    zeros = _count_zeros(entries)
    if 2 * zeros > len(entries) and not reaches_all:
        return False
    if any(_index(part.lstrip("-")) is None for entry in entries for part in entry.parts):
        return could_list(entries, size) or (reaches_all and places_fit(entries, size))
    is_regular = reaches_all or set(places) == set(turned) or _has_sizes(entries)
    return (is_regular or not (zeros or _are_whole(entries))) and could_list(entries, size)


def settled(grid: Grid, entries: list[Entry], dimension: int | None) -> list[Entry] | None:
    """The entries of a grid that is no dense matrix of the size expected, unless it is in doubt."""
    printout, rows = grid.printout, grid.rows
    height, width = len(rows), len(rows[0].cells)
    may_be_cut = height < width and dimension in (None, width)
    may_be_labelled = (
        height == width - 1 == dimension
        and _is_numbered(rows)
        and (rows[0].text.startswith('"') or _are_whole(entries))
    )
    above = [grid.record_at(index) for index in printout.filled(grid.start)[-1:]]
    has_other_header = any(len(record.cells) == width for record in above)
    may_be_two_entries = height == 2 and _has_sizes(entries)
    is_in_doubt = may_be_cut or may_be_labelled or may_be_two_entries or has_other_header
    if is_in_doubt or _count_zeros(entries):
        return None
    printout.read_remarks(grid.start)
    if _states_size(entries):
        printout.size, printout.count = entries[0].row, int(entries[0].parts[0])
        return entries[1:]
    return entries
