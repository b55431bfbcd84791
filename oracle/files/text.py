"""The one place where users' files become text, and that text becomes JSON."""

import codecs
import json
import os
import re
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import chain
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
    **dict.fromkeys(
        (b"MATLAB 7.0 MAT", b"MATLAB 7.3 MAT"), "a MAT-file; export it with writematrix"
    ),
    b"%PDF-": "a PDF, not text",
    b"{\\rtf": "rich text; save it as plain text",
}
# Bytes that are not UTF-8 are read as Windows-1252. A wrong guess can only garble a title or a
# comment: the digits, signs and separators are ASCII in every code page.
_LEGACY = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(0x80, 0x100)}
_CONTROL = re.compile("[\x00-\x08\x0e-\x1a\x1c-\x1f]")
_LINE_END = re.compile("\r\r\n|\r\n?")
_OPENING_FENCE = re.compile(r"(\s*+)```\w*+[ \t]*+(?=\n)")
_CLOSING_FENCE = re.compile(r"^```\s*+\Z", re.MULTILINE)
_CHUNK_BYTES = 2**18
_NEXT_SIGN = re.compile(r"\s*+(.?)")
_JSON_STRING = r'"(?>(?:[^"\\]++|\\.)*)"'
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


def byte_chunks(path: FilePath) -> Iterator[bytes]:
    """The content of a file or pipe, never read far past the limit `file_bytes`."""
    if "\0" in os.fspath(path):
        raise InputError(f"cannot read {quoted(os.fspath(path))}: there is no such file")
    if os.path.isdir(path):
        raise InputError(f"cannot read {path}: it is a folder")
    size = 0
    try:
        with open(path, "rb") as file:
            require_within("file_bytes", os.fstat(file.fileno()).st_size, f"the size of {path}")
            while chunk := file.read(_CHUNK_BYTES):
                size += len(chunk)
                require_within("file_bytes", size, f"the size of {path} so far")
                yield chunk
    except FileNotFoundError:
        raise InputError(f"cannot read {path}: there is no such file") from None
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from None


def read_bytes(path: FilePath) -> bytes:
    return b"".join(byte_chunks(path))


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


def _decoded(chunks: Iterator[bytes], source: FilePath) -> Iterator[str]:
    first = next(chunks, b"")
    for magic, what in _NOT_TEXT.items():
        if first.startswith(magic):
            raise InputError(f"cannot read {source}: it is {what}")
    wide = _wide_encoding(first)
    decoder = codecs.getincrementaldecoder(wide or "utf-8")("strict" if wide else "surrogateescape")
    line, held = 1, ""
    for chunk in chain([first], chunks, [b""]):
        try:
            text = held + decoder.decode(chunk, final=not chunk)
        except UnicodeDecodeError as error:
            line += error.object[: error.start].decode(error.encoding, "replace").count("\n")
            raise at_line(source, line, f"the {wide} text is damaged or cut off") from None
        # DOS tools end a file with Ctrl-Z. That, and a carriage return, wait for what follows.
        end = len(text.removesuffix("\x1a"))
        if chunk:
            end = len(text[:end].removesuffix("\r").removesuffix("\r"))
        text, held = text[:end], text[end:]
        if not text.isascii():
            text = text.translate(_LEGACY).replace("\ufeff", "")  # Joined files keep their marks.
        text = _LINE_END.sub("\n", text)
        if control := _CONTROL.search(text):
            raise at_line(
                source,
                line + text.count("\n", 0, control.start()),
                f"the byte {ord(control[0]):#04x} is not text: the file is binary, damaged or in "
                "two encodings; save it as UTF-8",
            )
        line += text.count("\n")
        yield text


def text_pieces(chunks: Iterable[bytes], source: FilePath) -> Iterator[str]:
    """Text with plain newlines and no byte-order marks. `source` names it in messages."""
    pieces = _decoded(iter(chunks), source)
    first = next(pieces)
    if fence := _OPENING_FENCE.match(first):  # pasted from Markdown
        whole = fence[1] + first[fence.end() :] + "".join(pieces)
        return iter([_CLOSING_FENCE.sub("", whole)])
    return chain([first], pieces)


def decode(data: bytes, source: FilePath) -> str:
    return "".join(text_pieces([data], source))


def read_text(path: FilePath) -> str:
    """The text of a file in UTF-8, UTF-16, UTF-32 or a legacy code page, with plain newlines."""
    return decode(read_bytes(path), path)


def _check_structure(text: str, start: int, source: FilePath) -> None:
    """Refuse a value that starts at `start` and is nested too deep."""
    depth, allowed = 0, limit("nesting")
    for match in _JSON_BRACKET.finditer(text, start):
        depth += bool(match[1]) - bool(match[2])
        if depth <= 0:
            return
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


class JsonCursor:
    """A place in a JSON text, so that a long list can be taken one item at a time.

    With `exact`, a number with a point or exponent is a Decimal, as printed.
    """

    def __init__(self, text: str, source: FilePath, *, exact: bool = False) -> None:
        self.text, self.position, self._source = text, 0, source
        self._decoder = json.JSONDecoder(
            object_pairs_hook=self._unique,
            parse_int=self._whole,
            parse_float=self._decimal if exact else float,
            parse_constant=Decimal if exact else float,
        )
        if not self.next_sign():
            raise InputError(f"{source} is empty")

    def next_sign(self) -> str:
        """The next character that is no space, to which the cursor moves. Empty at the end."""
        found = _NEXT_SIGN.match(self.text, self.position)
        assert found
        self.position = found.start(1)
        return found[1]

    def value(self) -> Any:
        if self.next_sign() in ("[", "{"):  # before the recursive decoder meets it
            _check_structure(self.text, self.position, self._source)
        try:
            value, self.position = self._decoder.raw_decode(self.text, self.position)
        except json.JSONDecodeError as error:
            raise self._refusal(error.msg, error.pos) from None
        except RecursionError:
            raise LimitError(f"{self._source} is nested deeper than Python can read") from None
        return value

    def items(self) -> Iterator[Any]:
        """The values in the list that starts here."""
        return (self.value() for _ in self._parts("]"))

    def member_names(self) -> Iterator[str]:
        """The keys of the object that starts here. The caller takes the value after each."""
        seen = set()
        for _ in self._parts("}"):
            if self.next_sign() != '"':
                raise self._refusal("Expecting a name in double quotes", self.position)
            if (name := self.value()) in seen:
                raise self._twice()
            seen.add(name)
            self._pass(":")
            yield name

    def require_end(self) -> None:
        if self.next_sign():
            raise self._refusal("Extra data", self.position)

    def _parts(self, closing: str) -> Iterator[None]:
        self.next_sign()
        self.position += 1
        if self.next_sign() != closing:
            yield
            while self.next_sign() != closing:
                self._pass(",")
                yield
        self.position += 1

    def _pass(self, sign: str) -> None:
        if self.next_sign() != sign:
            raise self._refusal(f"Expecting {sign!r} delimiter", self.position)
        self.position += 1

    def _refusal(self, message: str, position: int) -> InputError:
        error = json.JSONDecodeError(message, self.text, position)
        return at_line(self._source, error.lineno, _json_cause(error))

    def _twice(self) -> InputError:
        position, key = _repeated_key(self.text)
        cause = f"the key {quoted(key)} stands twice"
        return at_line(self._source, line_of(self.text, position), cause)

    def _unique(self, pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        members = dict(pairs)
        if len(members) < len(pairs):
            raise self._twice()
        return members

    def _within(self, name: str, size: int, what: str, literal: str) -> None:
        try:
            require_within(name, size, what)
        except LimitError as error:
            line = line_of(self.text, self.text.find(literal))
            raise at_line(self._source, line, error) from None

    def _whole(self, literal: str) -> int:
        if len(literal) < 20:
            return int(literal)
        self._within("digits", len(literal), "the length of a number", literal)
        return int(mpz(literal))

    def _decimal(self, literal: str) -> Decimal:
        self._within("digits", len(literal), "the length of a number", literal)
        if exponent := literal.lower().partition("e")[2].lstrip("+-"):
            self._within("exponent", int(mpz(exponent)), "the exponent of a number", literal)
        return Decimal(literal)


def parse_json(text: str, source: FilePath, *, exact: bool = False) -> Any:
    cursor = JsonCursor(text, source, exact=exact)
    value = cursor.value()
    cursor.require_end()
    return value


def read_json(path: FilePath, *, exact: bool = False) -> Any:
    """The JSON in a file. A key that stands twice is refused, since one value would be lost."""
    return parse_json(read_text(path), path, exact=exact)
