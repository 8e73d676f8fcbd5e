"""The text of one input file, however it was saved, or the bytes of a binary one."""

import codecs
import os
import re
from bisect import bisect_left, bisect_right
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import PurePath
from typing import Self

from qmtool.logic.errors import InputError, Location

EXPRESSION = "<expression>"
"""The path of text that is typed on the command line."""

_SAMPLE = 4096

# UTF-32's little-endian mark starts with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_ZERO_BYTES = {
    (False, True, True, True): "utf-32-le",
    (True, True, True, False): "utf-32-be",
    (False, True, False, True): "utf-16-le",
    (True, False, True, False): "utf-16-be",
}
_CONTAINERS = {
    b"PK\x03\x04": "a zip archive or an office document",
    b"\xd0\xcf\x11\xe0": "an office document",
    b"\x1f\x8b": "compressed with gzip",
    b"\xfd7zXZ": "compressed with xz",
    b"%PDF-": "a PDF document",
    b"{\\rtf": "a rich text document",
}
_CONTROLS = bytes([*range(9), *range(14, 26), *range(28, 32)])
INVISIBLE = "\xad\u200b\u200e\u200f\u2060\ufeff"
_PLAIN_FORMS = {
    "\n": "\r\x85\u2028\u2029",
    " ": "\f\v\xa0\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000",
    "-": "\u2010\u2011\u2012\u2013\u2014\u2015\u2212",
    "'": "\xb4\u02bc\u2018\u2019\u2032",
    '"': "\u201c\u201d\u201e",
    "": INVISIBLE,
}
REPLACED = frozenset("".join(_PLAIN_FORMS.values()))
"""The characters that no reader ever sees."""
_FENCED = r"(?s)\s*+(```[\w ]*+)\n.*\n *(```)"


@dataclass(frozen=True)
class Source:
    """Decoded text whose lines end in a newline alone, and the path to name in messages."""

    path: str
    text: str
    guessed_encoding: bool = False
    """Some bytes were no Unicode, and were read as Windows-1252."""
    stops_midline: bool = False
    """The file has line ends, but none after its last line."""
    saved: str = ""
    """The text before its characters were made plain, if that changed any."""
    data: bytes = b""
    """For a binary format, the whole file. Its `text` is then empty, unless it seems to be a text file."""

    @classmethod
    def of_bytes(cls, data: bytes, path: str) -> Self:
        """A file for a binary format's reader."""
        if not data:
            raise InputError(f"{_subject(path)} is empty", Location(path))
        text = ""
        if b"\n" in data[:_SAMPLE]:
            with suppress(InputError):
                decoded = decode(data, path)
                text = "" if decoded.guessed_encoding else decoded.text
        return cls(path, text if re.search("[0-9A-Za-z]", text) else "", data=data)

    @classmethod
    def of(cls, text: str, path: str) -> Self:
        """The text with plain line ends, blanks, dashes and quotes, and a last newline."""
        end = text.find("\x1a")
        if end >= 0 and not text[end:].strip("\x1a\0\r\n \t"):
            text = text[:end]
        if "\r" in text:
            text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
        saved = text = text.removeprefix("\ufeff")
        for plain, fancy in _PLAIN_FORMS.items():
            for character in fancy:
                text = text.replace(character, plain)
        saved = saved if saved != text else ""
        if "```" in text and (fenced := re.fullmatch(_FENCED, text.rstrip())):  # copied from Markdown
            text = text[: fenced.start(2)].rstrip(" ").replace(fenced[1], " " * len(fenced[1]), 1)
        if not text or text.isspace():
            raise InputError(f"{_subject(path)} is empty", Location(path))
        if "\0" in text:
            raise _not_text(path, "binary")
        if text.endswith("\n"):
            return cls(path, text, saved=saved)
        return cls(path, text + "\n", stops_midline="\n" in text, saved=saved)

    @property
    def design_name(self) -> str:
        """The name of a design that does not state one: the file's stem as one word."""
        if self.path == "-" or self.path.startswith("<"):
            return "top"
        return re.sub(r"\W", "_", as_text(PurePath(self.path).stem)) or "top"

    @property
    def subject(self) -> str:
        """What a message calls the whole text."""
        return _subject(self.path)

    @property
    def is_typed(self) -> bool:
        """Whether it is from the command line, and so was never saved, copied or cut short."""
        return self.path == EXPRESSION

    def unfinished(self, message: str, offset: int) -> InputError:
        """The error for something that is missing, as it would be from a file that is cut short."""
        return InputError(message + "; the file may be cut short" * (not self.is_typed), self.at(offset))

    def at(self, offset: int) -> Location:
        """The place of the character at this offset. A binary file is one line, with a column a byte."""
        if self.data:
            return Location(self.path, 1, offset + 1)
        start = self.text.rfind("\n", 0, offset) + 1
        end = self.text.find("\n", offset)
        line = self.text[start : end if end >= 0 else None]
        return Location(self.path, self.text.count("\n", 0, start) + 1, offset - start + 1, line)

    def as_saved(self, start: int, end: int) -> str:
        """A part of the text before it was made plain, with the invisible characters that touched it."""
        start, end = start + bisect_left(self._dropped, start), end + bisect_right(self._dropped, end)
        return (self.saved or self.text)[start:end]

    @cached_property
    def _dropped(self) -> list[int]:
        """The offset in the text at which each invisible character stood."""
        return [found.start() - k for k, found in enumerate(re.finditer(f"[{INVISIBLE}]", self.saved))]


def as_text(word: str) -> str:
    """A word of the command line, read as UTF-8 if it is that, whatever the locale took it for."""
    try:
        return os.fsencode(word).decode()
    except UnicodeError:
        return word


def container(data: bytes) -> str | None:
    """Words for the kind of archive or document that these bytes start, if any."""
    return next((kind for magic, kind in _CONTAINERS.items() if data.startswith(magic)), None)


def decode(data: bytes, path: str) -> Source:
    """Read bytes as UTF-8, UTF-16 or UTF-32, with or without a mark, or else as Windows-1252."""
    if kind := container(data):
        raise _not_text(path, f"binary ({kind})")
    encoding = _wide_encoding(data)
    text, guessed = (_decode_wide(data, encoding, path), False) if encoding else _decode_narrow(data, path)
    sample = text[:_SAMPLE].rstrip("\0").encode(errors="replace")
    if len(sample.translate(None, _CONTROLS)) < 0.95 * len(sample):
        raise _not_text(path, "binary")
    return replace(Source.of(text, path), guessed_encoding=guessed)


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, by its mark or by where the zero bytes of its ASCII characters fall."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    lanes = [data[start:_SAMPLE:4] for start in range(4)]
    first, second, third, fourth = (2 * lane.count(0) > len(lane) for lane in lanes)
    return _ZERO_BYTES.get((first, second, third, fourth))


def _decode_wide(data: bytes, encoding: str, path: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        if data[error.start :] == b"\x1a":
            return data[: error.start].decode(encoding)
        fault = "is cut short in the middle of a character" if error.end == len(data) else "is damaged"
        line = data[: error.start].decode(encoding).count("\n") + 1
        raise InputError(f"this {encoding[:6].upper()} file {fault}", Location(path, line)) from None


def _decode_narrow(data: bytes, path: str) -> tuple[str, bool]:
    """The text, and whether any of it is a guess. A few stray bytes leave the rest of a file UTF-8."""
    try:
        return data.decode("utf-8-sig"), False
    except UnicodeDecodeError:
        pass
    text, length = codecs.utf_8_decode(data, "surrogateescape", False)
    sound = data[:length].decode(errors="ignore")
    strays, signs = len(text) - len(sound), len(sound) - len(sound.encode("ascii", "ignore"))
    if length < len(data) and signs and not strays:
        message = "this UTF-8 file is cut short in the middle of a character"
        raise InputError(message, Location(path, text.count("\n") + 1))
    if signs >= max(strays, 1):
        letters = {0xDC00 + k: bytes([k]).decode("cp1252", "backslashreplace") for k in range(128, 256)}
        return data.decode(errors="surrogateescape").translate(letters), True
    return data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="backslashreplace"), True


def _subject(path: str) -> str:
    return "the expression" if path == EXPRESSION else "the file"


def _not_text(path: str, kind: str) -> InputError:
    return InputError(f"{_subject(path)} is {kind}, not plain text", Location(path))
