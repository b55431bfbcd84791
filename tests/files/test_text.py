import codecs
import os
import threading
from decimal import Decimal

import pytest

from oracle.bounds import limits
from oracle.errors import InputError, LimitError
from oracle.files.text import decode, parse_json, read_json, read_text, text_pieces

TEXT = "j1,value\n1/2,−0.5\n"


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r", "\r\r\n"])
def test_encodings_and_line_ends(mark, encoding, newline):
    assert decode((mark + TEXT.replace("\n", newline)).encode(encoding), "f") == TEXT


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_text_is_the_same_wherever_its_bytes_are_cut(encoding):
    data = "a title\r\r\n−½\r\n𝑗\r1\r\n\x1a".encode(encoding)
    for cut in range(4, len(data)):
        assert "".join(text_pieces([data[:cut], data[cut:]], "f")) == "a title\n−½\n𝑗\n1\n"


def test_a_legacy_code_page_keeps_its_signs():
    assert decode("Größe\n–½\n".encode("cp1252"), "f") == "Größe\n–½\n"


def test_one_legacy_byte_does_not_spoil_the_utf8_around_it():
    assert decode(b"caf\xe9\n" + "−1".encode(), "f") == "café\n−1"


def test_joined_files_and_the_dos_end_mark():
    assert decode(codecs.BOM_UTF8 + b"a\n" + codecs.BOM_UTF8 + b"b\n\x1a", "f") == "a\nb\n"


def test_a_markdown_fence_goes_and_line_numbers_stay():
    assert decode(b"```csv\na,b\n```\n", "f") == "\na,b\n"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"PK\x03\x04rest", "workbook"),
        (b"\x1f\x8b\x08", "compressed"),
        (b"MATLAB 5.0 MAT-file", "writematrix"),
        (b"header line\nsecond line\n\x00\x01", "line 3: the byte 0x00"),
        (b"a long header in UTF-8\n" + "1".encode("utf-16-le"), "line 2: .*two encodings"),
        ("a\nb\n".encode("utf-16")[:-1], "line 2: .*cut off"),
    ],
)
def test_what_is_not_text_is_named(data, cause):
    with pytest.raises(InputError, match=cause):
        decode(data, "f")


def test_missing_file_and_folder(tmp_path):
    for name in ("absent", "a\0b"):
        with pytest.raises(InputError, match="no such file"):
            read_text(tmp_path / name)
    with pytest.raises(InputError, match="folder"):
        read_text(tmp_path)


def fed_pipe(path, data):
    os.mkfifo(path)
    writer = threading.Thread(target=path.write_bytes, args=(data,), daemon=True)
    writer.start()
    return path


def test_a_pipe_is_read_and_limited(tmp_path):
    assert read_text(fed_pipe(tmp_path / "short", TEXT.encode("utf-16"))) == TEXT
    with limits(file_bytes=10), pytest.raises(LimitError, match="file_bytes"):
        read_text(fed_pipe(tmp_path / "long", b"x" * 11))


def test_the_size_limit_is_inclusive(tmp_path):
    (path := tmp_path / "f").write_text("12345")
    with limits(file_bytes=5):
        assert read_text(path) == "12345"
    with limits(file_bytes=4), pytest.raises(LimitError, match="file_bytes"):
        read_text(path)


def test_json_numbers_stay_as_printed_on_request(tmp_path):
    (path := tmp_path / "f").write_bytes('{"a": [0.10, 1e-400, 3, -Infinity]}'.encode("utf-16"))
    assert read_json(path) == {"a": [0.1, 0.0, 3, float("-inf")]}
    exact = read_json(path, exact=True)["a"]
    assert exact == [Decimal("0.1"), Decimal("1e-400"), 3, Decimal("-inf")]
    assert str(exact[0]) == "0.10"


def test_json_whole_numbers_pass_pythons_own_cap_on_digits():
    assert parse_json("1" + "0" * 5000, "f") == 10**5000


def test_brackets_and_keys_inside_strings_do_not_count():
    text = '{"a": "' + "[" * 500 + r'\"a\":", "b": {"a": 1}}'
    assert parse_json(text, "f")["b"] == {"a": 1}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (" \n", "f is empty"),
        ('{"a": {"b": 1},\n"b": 2,\n"\\u0061": 3}', "line 3: the key 'a' stands twice"),
        ('{"a": [1,\n2', "line 2: .*cut off"),
        ('{"a": "tex', "cut off"),
        ("[1, 2,]", "no comma before"),
        ("\n// note\n[]", "line 2: .*no comments"),
        ("{'a': 1}", "double quotes"),
        ("[1]\n[2]", "line 2: .*extra data"),
        ("\n" + "[" * 201 + "]" * 201, "line 2: .*limit nesting"),
        ("[1,\n1e99999999999999999999]", "line 2: .*limit exponent"),
        ("9" * 100_001, "limit digits"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_json_names_the_line_and_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_json(text, "f", exact=True)
