"""The one place where users' files become text, and that text becomes JSON."""

import codecs
import json
import os
import re
from decimal import Decimal
from typing import Any

from gmpy2 import mpz

from oracle.bounds import limit, require_within
from oracle.errors import InputError, LimitError
from oracle.exact.language.typography import quoted as quoted

FilePath = str | os.PathLike[str]

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "UTF-32-LE",
    codecs.BOM_UTF32_BE: "UTF-32-BE",
    codecs.BOM_UTF16_LE: "UTF-16-LE",
    codecs.BOM_UTF16_BE: "UTF-16-BE",
}
_NOT_TEXT = {
    b"PK\x03\x04": "a zip archive (.npz, .ods), or a workbook that is cut off, piped in or "
    "out of place here; save one table as CSV",
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook; save it as .xlsx or CSV",
    b"\x1f\x8b": "compressed; unpack it first",
    b"\x93NUMPY": "a NumPy array, where text is needed",
    b"\x89HDF": "an HDF5 file; export it as text",
    b"MATLAB 5.0 MAT": "a MAT-file that is cut off or out of place here; use writematrix",
    b"MATLAB 7.3 MAT": "a MAT-file; export it with writematrix",
    b"%PDF-": "a PDF, not text",
    b"{\\rtf": "rich text; save it as plain text",
}
# Bytes that are not UTF-8 are read as Windows-1252. A wrong guess can only garble a title or a
# comment: the digits, signs and separators are ASCII in every code page.
_LEGACY = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(0x80, 0x100)}
_CONTROL = re.compile("[\x00-\x08\x0e-\x1a\x1c-\x1f]")
_LINE_END = re.compile("\r\r\n|\r\n?")
_FENCED = re.compile(r"(\s*+)```\w*+[ \t]*+(\n.*\n)```\s*+", re.DOTALL)
_JSON_STRING = r'"(?:[^"\\]++|\\.)*+"'
_JSON_BRACKET = re.compile(rf"{_JSON_STRING}?|([\[{{])|([\]}}])", re.DOTALL)


def at_line(source: FilePath, line: int, cause: object) -> InputError:
    """A refusal that names a line. A passed limit stays a LimitError."""
    kind = LimitError if isinstance(cause, LimitError) else InputError
    return kind(f"{source}, line {line}: {cause}")


def in_part(part: str, error: InputError) -> InputError:
    """The same refusal, narrowed to a column or entry."""
    return (LimitError if isinstance(error, LimitError) else InputError)(f"in {part}, {error}")


def line_of(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def read_bytes(path: FilePath) -> bytes:
    """The content of a file or pipe, read once and never far past the limit `file_bytes`."""
    if "\0" in os.fspath(path):
        raise InputError(f"cannot read {quoted(os.fspath(path))}: there is no such file")
    if os.path.isdir(path):
        raise InputError(f"cannot read {path}: it is a folder")
    chunks, size = [], 0
    try:
        with open(path, "rb") as file:
            require_within("file_bytes", os.fstat(file.fileno()).st_size, f"the size of {path}")
            while chunk := file.read(2**20):
                size += len(chunk)
                require_within("file_bytes", size, f"the size of {path} so far")
                chunks.append(chunk)
    except FileNotFoundError:
        raise InputError(f"cannot read {path}: there is no such file") from None
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from None
    return b"".join(chunks)


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, told by its mark or by where the zero bytes of ASCII characters fall."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    sample = data[:4096]
    lanes = [sample[offset::4] for offset in range(4)]
    zeros = tuple(2 * lane.count(0) > len(lane) for lane in lanes)
    return {
        (False, True, True, True): "UTF-32-LE",
        (True, True, True, False): "UTF-32-BE",
        (False, True, False, True): "UTF-16-LE",
        (True, False, True, False): "UTF-16-BE",
    }.get((zeros[0], zeros[1], zeros[2], zeros[3]))


def decode(data: bytes, source: FilePath) -> str:
    """Text with plain newlines and no byte-order marks. `source` names it in messages."""
    for magic, what in _NOT_TEXT.items():
        if data.startswith(magic):
            raise InputError(f"cannot read {source}: it is {what}")
    encoding = _wide_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            line = data[: error.start].decode(encoding, "replace").count("\n") + 1
            raise at_line(source, line, f"the {encoding} text is damaged or cut off") from None
        text = data.decode("utf-8", "surrogateescape").translate(_LEGACY)
    # Files joined end to end keep their marks; DOS tools end a file with Ctrl-Z.
    text = _LINE_END.sub("\n", text.replace("\ufeff", "")).removesuffix("\x1a")
    if control := _CONTROL.search(text):
        raise at_line(
            source,
            line_of(text, control.start()),
            f"the byte {ord(control[0]):#04x} is not text: the file is binary, damaged or in "
            "two encodings; save it as UTF-8",
        )
    fenced = _FENCED.fullmatch(text)  # pasted from Markdown
    return fenced[1] + fenced[2] if fenced else text


def read_text(path: FilePath) -> str:
    """The text of a file in UTF-8, UTF-16, UTF-32 or a legacy code page, with plain newlines."""
    return decode(read_bytes(path), path)


def _check_structure(text: str, source: FilePath) -> None:
    """Refuse deep nesting before the recursive decoder meets it."""
    depth, allowed = 0, limit("nesting")
    for match in _JSON_BRACKET.finditer(text):
        depth += bool(match[1]) - bool(match[2])
        if depth > allowed:
            try:
                require_within("nesting", depth, "the depth of brackets")
            except LimitError as error:
                raise at_line(source, line_of(text, match.start()), error) from None


def _repeated_key(text: str) -> tuple[int, str]:
    """The position and name of the first key that stands twice in one object."""
    open_objects: list[set[str]] = []
    for match in re.finditer(rf"({_JSON_STRING})(\s*:)?|[{{}}]", text):
        if match[0] == "{":
            open_objects.append(set())
        elif match[0] == "}":
            open_objects.pop()
        elif match[2]:
            key = json.loads(match[1])
            if key in open_objects[-1]:
                return match.start(), key
            open_objects[-1].add(key)
    raise AssertionError("the decoder met a repeated key")


def _json_cause(error: json.JSONDecodeError) -> str:
    rest = error.doc[error.pos :]
    if not rest.strip() or error.msg.startswith("Unterminated"):
        return "the JSON ends too early; the file is cut off"
    if "trailing comma" in error.msg or (
        rest[0] in "]}" and error.doc[: error.pos].rstrip().endswith(",")
    ):
        return "JSON allows no comma before a closing bracket; remove it"
    if rest.startswith(("//", "/*", "#")):
        return "JSON allows no comments; remove this one"
    if rest[0] in "'‘’“”":
        return 'JSON needs straight double quotes (")'
    found = quoted(rest[:20].partition("\n")[0])
    return (
        f"not valid JSON at column {error.colno}, {found}: {error.msg.removesuffix(' at').lower()}"
    )


def parse_json(text: str, source: FilePath, *, exact: bool = False) -> Any:
    """JSON from text. With `exact`, a number with a point or exponent is a Decimal, as printed."""

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        members = dict(pairs)
        if len(members) < len(pairs):
            position, key = _repeated_key(text)
            raise at_line(source, line_of(text, position), f"the key {quoted(key)} stands twice")
        return members

    def within(name: str, size: int, what: str, literal: str) -> None:
        try:
            require_within(name, size, what)
        except LimitError as error:
            raise at_line(source, line_of(text, text.find(literal)), error) from None

    def whole(literal: str) -> int:
        if len(literal) < 20:
            return int(literal)
        within("digits", len(literal), "the length of a number", literal)
        return int(mpz(literal))

    def decimal(literal: str) -> Decimal:
        within("digits", len(literal), "the length of a number", literal)
        exponent = literal.lower().partition("e")[2].lstrip("+-")
        within("exponent", int(mpz(exponent or 0)), "the exponent of a number", literal)
        return Decimal(literal)

    if not text.strip():
        raise InputError(f"{source} is empty")
    _check_structure(text, source)
    try:
        return json.loads(
            text,
            object_pairs_hook=unique,
            parse_int=whole,
            parse_float=decimal if exact else float,
            parse_constant=Decimal if exact else float,
        )
    except json.JSONDecodeError as error:
        raise at_line(source, error.lineno, _json_cause(error)) from None
    except RecursionError:
        raise LimitError(f"{source} is nested deeper than Python can read") from None


def read_json(path: FilePath, *, exact: bool = False) -> Any:
    """The JSON in a file. A key that stands twice is refused, since one value would be lost."""
    return parse_json(read_text(path), path, exact=exact)
