"""The files of one design as slang holds them, and the way back from its places to ours."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from pathlib import Path

from pyslang import SourceBuffer, SourceLocation, SourceManager

from qmtool.formats.common import lookalikes, nesting
from qmtool.formats.source import Source, decode
from qmtool.formats.verilog.respelling import SKIPPED, for_slang
from qmtool.logic import limits
from qmtool.logic.errors import InputError, LimitError, Location

_WORD = r"[A-Za-z_][\w$]*"

Bracket = tuple[int, str]
"""One that is added to the main file, at an offset of the bytes that slang has without it."""


class Sources:
    """The main file and the `others` that it needs, which are known by their resolved paths."""

    def __init__(self, main: Source, others: dict[Path, Source], brackets: Sequence[Bracket] = ()) -> None:
        self.manager = SourceManager()
        self._main = main
        self._sources: dict[int, Source] = {}
        self._known = others
        # slang takes an included file from these, which are decoded, before it looks on the disk.
        self.others = {path: self._add(str(path), source) for path, source in others.items()}
        self.main = self.manager.assignText(_bracketed(for_slang(main.text), brackets))
        self._added = [offset + count for count, (offset, _) in enumerate(brackets)]
        self._sources[self.main.id.id] = main
        self.characters = sum(len(source.text) for source in self._sources.values())

    def newly_included(self) -> dict[Path, Source]:
        """The files that slang has read from the disk by itself."""
        found = {}
        for buffer in self.manager.getAllBuffers():
            start = SourceLocation(buffer, 0)
            if self.manager.isFileLoc(start) and (includer := self.manager.getIncludedFrom(buffer)):
                path = self.manager.getFullPath(buffer)
                if path in self._known:
                    self._sources[buffer.id] = self._known[path]
                elif path not in found:
                    found[path] = load(path, self.at(includer))
        return found

    def at(self, location: SourceLocation) -> Location:
        """Text from a macro is placed where the macro is used, and text of our own at the file's start."""
        location = self.manager.getFullyExpandedLoc(location)
        source = self._sources.get(location.buffer.id)
        if source is None:
            return self._main.at(0)
        offset = location.offset - (bisect_left(self._added, location.offset) if source is self._main else 0)
        before = for_slang(source.text).encode()[:offset]
        lines = source.text.rstrip("\n").split("\n")
        number, width = before.count(b"\n"), len(before) - before.rfind(b"\n") - 1
        if number >= len(lines):
            return source.at(len(source.text.rstrip()))
        line = lines[number]
        column = bisect_left(range(len(line)), width, key=lambda end: len(for_slang(line[:end]).encode()))
        return Location(source.path, number + 1, column + 1, line)

    def _add(self, path: str, source: Source) -> SourceBuffer:
        buffer = self.manager.assignText(path, for_slang(source.text))
        self._sources[buffer.id.id] = source
        return buffer


def load(path: Path, wanted_at: Location) -> Source:
    """A further file, decoded as any input is."""
    shown = str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path)
    try:
        if not path.is_file():
            raise InputError(f"'{shown}' is not a plain file", wanted_at)
        if path.stat().st_size > limits.MAX_FILE_BYTES:
            raise LimitError(f"'{shown}' is past the limit of {limits.MAX_FILE_BYTES:,} bytes", wanted_at)
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read '{shown}': {error.strerror}", wanted_at) from None
    return checked(decode(data, shown)) if data.strip() else Source(shown, "\n")


def checked(source: Source) -> Source:
    """The source, if it is within the limits and spells no name in two ways."""
    if len(source.text) > limits.MAX_VERILOG_CHARACTERS:
        message = f"this Verilog is past the limit of {limits.MAX_VERILOG_CHARACTERS:,} characters"
        raise LimitError(message, Location(source.path))
    nesting.check_brackets(source, SKIPPED)
    lookalikes.refuse((source, _escaped_names(source.text)))
    digits = rf"[0-9](?<![\w?'$][0-9])[0-9_]{{{limits.MAX_DIGITS}}}"
    if re.search(digits, source.text):
        for found in re.finditer(rf"{SKIPPED}|'[sS]?[bBoOhH]\s*\w+|(?P<long>{digits})", source.text):
            if found["long"]:
                message = f"this number is past the limit of {limits.MAX_DIGITS:,} digits"
                raise LimitError(message, source.at(found.start()))
    return source


def _bracketed(text: str, brackets: Sequence[Bracket]) -> str:
    if not brackets:
        return text
    data, parts, start = text.encode(), list[bytes](), 0
    for offset, bracket in brackets:
        parts += data[start:offset], bracket.encode()
        start = offset
    return b"".join([*parts, data[start:]]).decode()


def _escaped_names(text: str) -> Iterator[lookalikes.Occurrence]:
    """Each escaped name, which alone can hold any character, and its uses without the escape."""
    words = [found for found in re.finditer(rf"{SKIPPED}|{_WORD}", text) if found[0][0] not in '/"']
    escaped = {word[0][1:] for word in words if word[0][0] == "\\"}
    for word in words:
        if (name := word[0].removeprefix("\\")) in escaped:
            yield name, word.end() - len(name)
