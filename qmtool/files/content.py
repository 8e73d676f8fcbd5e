"""The bytes of a file or of standard input. The drop-in reads them without loading the formats' registry."""

import re
import sys
from io import BufferedIOBase
from pathlib import Path
from typing import cast

from qmtool.files.failure import reason
from qmtool.logic import limits
from qmtool.logic.errors import InputError, LimitError, Location

_CHUNK_BYTES = 1 << 20
_TAIL_BYTES = 16


def file_bytes(name: str) -> bytes:
    path, location = Path(name), Location(name)
    try:
        if name and path.is_dir():
            raise InputError("this is a folder, not a file; name the files in it", location)
        with open(name, "rb") as stream:  # noqa: PTH123  (to a Path, "" is the current folder)
            return _read_all(stream, name)
    except OSError as error:
        typed = isinstance(error, FileNotFoundError) and re.fullmatch(r"[^./]*[(=+&|][^./]*", name)
        hint = "; to give an expression, use -e" if typed else ""
        raise InputError(f"cannot read this file: {reason(error)}{hint}", location) from error


def standard_input_bytes(name: str, ending: re.Pattern[bytes] | None = None) -> bytes:
    """All of standard input, or as much as has come when its last few bytes match `ending`."""
    try:
        if sys.stdin is None:
            raise OSError("it is closed")
        return _read_all(cast(BufferedIOBase, sys.stdin.buffer), name, ending)
    except OSError as error:
        raise InputError(f"cannot read standard input: {reason(error)}", Location(name)) from error


def _read_all(stream: BufferedIOBase, path: str, ending: re.Pattern[bytes] | None = None) -> bytes:
    """The rest of a stream, which may be endless."""
    chunks, size, tail = [], 0, b""
    while chunk := stream.read1(_CHUNK_BYTES):
        size += len(chunk)
        if size > limits.MAX_FILE_BYTES:
            message = f"this file is past the limit of {limits.MAX_FILE_BYTES:,} bytes"
            raise LimitError(message, Location(path))
        chunks.append(chunk)
        if ending and ending.search(tail := (tail + chunk)[-_TAIL_BYTES:]):
            break
    return b"".join(chunks)
