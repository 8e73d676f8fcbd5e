import gzip
import random

import pytest

from qmtool.formats.source import Source, decode
from qmtool.logic.errors import InputError

TEXT = "# décodeur\n.i 2\n.o 1\n1- 1\n"
WIDE = ["utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "latin-1", "cp1252", "utf-16", "utf-32", *WIDE])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r", "\r\r\n"])
def test_every_encoding_and_line_end_gives_the_same_text(encoding, newline):
    assert decode(TEXT.replace("\n", newline).encode(encoding), "t").text == TEXT


@pytest.mark.parametrize("encoding", WIDE)
def test_marks_and_a_last_control_z_byte(encoding):
    assert decode(f"\ufeff{TEXT}".encode(encoding) + b"\x1a", "t").text == TEXT


@pytest.mark.parametrize("ending", ["", "\n", "\x1a", "\n\x1a\x1a\0\0", "\r\n\x1a\r\n"])
def test_endings(ending):
    assert decode((TEXT.rstrip() + ending).encode(), "t").text == TEXT


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_word_processor_characters(encoding):
    assert decode("1–\xa0—\xad “A’”".encode(encoding), "t").text == '1- - "A\'"\n'


def test_bytes_that_windows_1252_lacks():
    assert decode(b"# \x81\xe9", "t").text == "# \\x81é\n"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "the file is empty"),
        (b"\xef\xbb\xbf \r\n\x1a", "the file is empty"),
        (b"\xff\xfe", "the file is empty"),
        (b"\x7fELF\x02\x01\x01" + bytes(64), "the file is binary, not plain text"),
        (bytes(100), "the file is binary, not plain text"),
        (random.Random(1).randbytes(3000).replace(b"\0", b""), "the file is binary, not plain text"),
        (gzip.compress(b".i 1", mtime=0), "the file is binary (compressed with gzip), not plain text"),
        (".i 1".encode("utf-16")[:-1], "this UTF-16 file is cut short in the middle of a character"),
    ],
    ids=range(8),
)
def test_refusals(data, message):
    with pytest.raises(InputError) as caught:
        decode(data, "t")
    assert str(caught.value) == f"t:1:1: error: {message}"


@pytest.mark.parametrize(
    ("path", "name"), [("a/alu-2.min.pla", "alu_2_min"), ("-", "top"), ("<stdin>", "top")]
)
def test_design_name(path, name):
    assert Source.of("x", path).design_name == name
