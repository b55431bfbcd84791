"""Telling the form of a matrix by the content of its file."""

import math
import re
import warnings
from collections.abc import Sequence

from oracle.errors import InputError, LimitError
from oracle.files.delimited import uncommented
from oracle.files.matrices.binary import NPY_MARK, is_mat_file, mat_matrix, npy_matrix
from oracle.files.matrices.entries import Matrix, dense_matrix
from oracle.files.matrices.grids import Grid, grid_matrix, is_numeric, read_grid
from oracle.files.matrices.json_matrices import is_json_matrix, json_matrix
from oracle.files.matrices.labels import require_no_other_order
from oracle.files.matrices.listings import listed_matrix, pair_entries
from oracle.files.matrices.literals import literal_rows
from oracle.files.matrices.market import MARKET_BANNER, market_matrix
from oracle.files.matrices.octave import octave_matrix
from oracle.files.matrices.printouts import Printout, read_printout
from oracle.files.matrices.sparse_calls import called_entries
from oracle.files.matrices.spoilt_cells import spoilt_cell
from oracle.files.matrices.triplets import (
    bare_entries,
    could_list,
    declared_entries,
    looks_listed,
    places_fit,
    settled,
)
from oracle.files.remarks import Skipped, SkippedTextWarning, require_no_factor
from oracle.files.text import FilePath, at_line, decode, line_of, parse_json, read_bytes
from oracle.files.workbooks import Sheet, is_workbook_data, workbook_sheets

_LINES_SEARCHED = 20  # for the cause, when no row was found


def read_matrix(path: FilePath, sizes: Sequence[int] | None = None) -> Matrix:
    """The rows of the square matrix in a file, with each spin's m running from J to -J.

    Text and the cells of a workbook mean what they spell (0.1 is 1/10); a float in a .npy or .mat
    file means its binary value. `sizes` has the number of states of each spin that the matrix is
    meant for. It gives a sparse listing its size, and labels are checked against it. The caller
    still has to check the size of the result. What was skipped is told in a `SkippedTextWarning`.
    """
    data, skipped = read_bytes(path), Skipped()
    if data.startswith(NPY_MARK):
        matrix = npy_matrix(data, path)
    elif is_mat_file(data):
        matrix = mat_matrix(data, path, skipped)
    elif is_workbook_data(data):
        sheet = _sheet_of_numbers(workbook_sheets(data, path), path, skipped)
        matrix = _text_matrix(sheet.text, sheet.source, sizes, skipped)
    else:
        matrix = _text_matrix(decode(data, path), path, sizes, skipped)
    _warn_of(skipped, path)
    return matrix


def parse_matrix(text: str, source: FilePath, sizes: Sequence[int] | None = None) -> Matrix:
    """As `read_matrix`, from text. `source` names it in messages."""
    matrix = _text_matrix(text, source, sizes, skipped := Skipped())
    _warn_of(skipped, source)
    return matrix


def _warn_of(skipped: Skipped, source: FilePath) -> None:
    for note in skipped.notes():
        warnings.warn(f"{source}: {note}", SkippedTextWarning, stacklevel=3)


def _sheet_of_numbers(sheets: list[Sheet], source: FilePath, skipped: Skipped) -> Sheet:
    filled = []
    for sheet in sheets if len(sheets) > 1 else ():
        if any(is_numeric(line.split("\t")) for line in sheet.text.split("\n")):
            filled.append(sheet)
        else:
            skipped.add_lines(sheet.text, sheet.source)
    if len(filled) > 1:
        raise InputError(f"{source} has numbers on {len(filled)} sheets; keep the matrix alone")
    return (filled or sheets)[0]


def _text_matrix(
    text: str, source: FilePath, sizes: Sequence[int] | None, skipped: Skipped
) -> Matrix:
    if not text.strip():
        raise at_line(source, 1, "the file is empty")
    if MARKET_BANNER.match(text):
        return market_matrix(text, source, skipped)
    if is_json_matrix(text):
        return json_matrix(parse_json(text, source, exact=True), source, sizes, skipped)
    if banner := re.search("%%MatrixMarket", text, re.IGNORECASE):
        cause = "the banner of a Matrix Market file must stand first; remove what is before it"
        raise at_line(source, line_of(text, banner.start()), cause)
    printout = read_printout(text, source, skipped)
    matrix = _printed_matrix(printout, sizes)
    if printout.size not in (None, len(matrix)):
        cause = f"the heading says {printout.size} rows, but the matrix below has {len(matrix)}"
        raise at_line(source, 1, cause)
    for number, line in printout.remarks.items():
        require_no_other_order(uncommented(line).strip(), number, len(matrix), source)
    for side in printout.dims:
        if sizes and len(side) > 1 and side != list(sizes):
            cause = f"the heading has the dims {side}, but the spins have {list(sizes)}"
            raise at_line(source, 1, cause)
    if printout.factor is None:
        return matrix
    return [[printout.factor * entry for entry in row] for row in matrix]


def _printed_matrix(printout: Printout, sizes: Sequence[int] | None) -> Matrix:
    dimension = math.prod(sizes) if sizes else None
    if matrix := octave_matrix(printout):
        return matrix
    for sparse_entries in (called_entries, pair_entries):
        if (entries := sparse_entries(printout)) is not None:
            return listed_matrix(printout, entries, dimension)
    if rows := literal_rows(printout):
        return dense_matrix(rows, printout.source)
    grid, lines = read_grid(printout), printout.lines.copy()
    if (entries := declared_entries(grid)) is not None:
        return listed_matrix(printout, entries, dimension)
    try:
        matrix = _dense_or_listed(grid, sizes, dimension)
    except LimitError:
        raise
    except InputError as error:
        raise spoilt_cell(lines, grid.delimiter, dimension, printout.source) or error from None
    is_other_size = dimension not in (None, len(matrix))
    if is_other_size and (spoilt := spoilt_cell(lines, grid.delimiter, dimension, printout.source)):
        raise spoilt
    return matrix


def _dense_or_listed(grid: Grid, sizes: Sequence[int] | None, dimension: int | None) -> Matrix:
    """Three columns with no header may be a 3 x 3 matrix, or rows, columns and values."""
    printout = grid.printout
    if not grid.rows:
        for number, line in enumerate(printout.lines[:_LINES_SEARCHED], 1):
            require_no_factor(line, number, printout.source)
        raise at_line(printout.source, 1, "found no rows of numbers")
    if (entries := bare_entries(grid)) is None:
        return grid_matrix(grid, sizes)
    try:
        dense = grid_matrix(grid, sizes)
    except LimitError:
        raise
    except InputError:
        if (listed := settled(grid, entries, dimension)) is None:
            raise
        return listed_matrix(printout, listed, dimension)
    if dimension and dimension != len(dense):
        listed = settled(grid, entries, dimension) if could_list(entries, dimension) else None
        return dense if listed is None else listed_matrix(printout, listed, dimension)
    is_hermitian = all(
        entry == dense[column][row].conjugate()
        for row, entries_of_row in enumerate(dense)
        for column, entry in enumerate(entries_of_row)
    )
    is_likely = looks_listed(entries, len(dense))
    if is_likely and not is_hermitian:
        cause = (
            f"this may be a dense {len(dense)} x {len(dense)} matrix or a sparse listing; put a "
            "dense matrix between [ and ], or the header row,col,value above a listing"
        )
        raise at_line(printout.source, grid.rows[0].line, cause)
    if is_likely or (places_fit(entries, len(dense)) and not is_hermitian):
        printout.skipped.add_doubt(
            "The numbers were read as a full matrix. If they list rows, columns and values, put "
            "the header row,col,value above them."
        )
    return dense
