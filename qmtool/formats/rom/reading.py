"""From the bytes that a file puts at its addresses to a table with a row for each address."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from qmtool.formats.common.names import listed
from qmtool.formats.common.points import every_point
from qmtool.formats.format import ReadOptions
from qmtool.formats.rom.lines import ADDRESS, DATA, DROPPED, HELD, given_lines, is_name, numbered, word_bytes
from qmtool.formats.source import Source
from qmtool.logic import limits
from qmtool.logic.cover import Cover, interleave
from qmtool.logic.design import Design
from qmtool.logic.errors import InputError, LimitError, Location, QmtoolWarning, Warn
from qmtool.logic.function import DONT_CARE, OFF, ON, SILENT, Function, check_size

UNLISTED_HINT = "pass --unlisted zero, one or dont-care to say what the missing bytes are"
_ONES = b"\xff"


class Block(NamedTuple):
    """Bytes at consecutive addresses."""

    start: int
    data: bytes
    offset: int
    """Where the file gives them."""

    @property
    def end(self) -> int:
        return self.start + len(self.data)


def design_of(
    source: Source,
    blocks: Sequence[Block],
    gap_error: Callable[[int, int], InputError],
    options: ReadOptions,
    warn: Warn,
) -> Design:
    """The design in these blocks, which are in order and apart. `gap_error` describes missing bytes."""
    address_lines, data_lines = given_lines(options)
    word = word_bytes(len(data_lines or ()))
    base, width = _window(blocks, word, address_lines, options)
    if address_lines is None:
        address_lines = numbered(ADDRESS, width)
    address = dict(enumerate(reversed([DROPPED] * (width - len(address_lines)) + address_lines)))
    while width and address[width - 1] in HELD:  # these need no memory, however high the addresses are
        width -= 1
        base += (int(address.pop(width)) * word) << width
    if word << width > limits.MAX_IMAGE_BYTES:
        message = f"an image of {word << width:,} bytes is past the limit of {limits.MAX_IMAGE_BYTES:,}"
        raise LimitError(message, Location(source.path))
    image = _Image.of(source, blocks, base, width, word)
    for line, entry in address.items():
        if entry in HELD:
            image.hold(line, int(entry))
    data = dict(enumerate(reversed(data_lines or numbered(DATA, 8))))
    if varying := [f"{DATA}{line}" for line in range(8 * word) if line not in data and image.varies(line)]:
        message = (
            f"--data-lines leaves out {listed(varying[::-1])}, where the data is not constant; "
            f"its last entry is line 0, and a {DROPPED} drops a line without this warning"
        )
        warn(QmtoolWarning(message, Location(source.path)))
    if options.unlisted != "dont-care":
        image.fill_gaps(options.unlisted, gap_error)
    if base and options.address_lines is None:
        message = (
            f"there is no data below {hexadecimal(base)}, so that is read as address 0 of a ROM of "
            f"{word << width:,} byte{'s' * (word << width > 1)}; pass --address-lines to choose"
        )
        warn(QmtoolWarning(message, source.at(blocks[0].offset)))
    outputs = {line: data[line] for line in reversed(data) if is_name(data[line])}
    for line in reversed(address):
        if address[line] == DROPPED:
            image.drop(line, outputs)
    inputs = [address[line] for line in reversed(image.lines)]
    if both := [name for name in inputs if name in outputs.values()]:
        raise InputError(f"an address line and a data line are both called {listed(both)}")
    return Design(source.design_name, image.function(inputs, outputs), from_image=True)


def _window(
    blocks: Sequence[Block], word: int, address_lines: list[str] | None, options: ReadOptions
) -> tuple[int, int]:
    """The address of the ROM's first byte, and its number of address lines.

    A HEX file often places a ROM where a processor sees it, such as 8 KiB at 0xE000. So the ROM is the
    smallest aligned range that holds all the data. With --unlisted, what lies below that is a gap.
    """
    first, last = blocks[0].start // word, (blocks[-1].end - 1) // word
    width = max((first ^ last).bit_length(), len(address_lines or ()))
    if address_lines is None and options.unlisted and word << last.bit_length() <= limits.MAX_IMAGE_BYTES:
        width = last.bit_length()
    return (first >> width << width) * word, width


@dataclass
class _Image:
    """The words of a ROM, for the address lines that are left of it."""

    data: bytes
    """Each word has its least significant byte first. A gap holds 0."""
    known: bytes
    """0xFF for each byte that the file gives, and 0 for each gap."""
    word: int
    base: int
    """The file's address of the first byte."""
    lines: list[int]
    """The number of each address line, from the least significant."""
    path: str

    @classmethod
    def of(cls, source: Source, blocks: Sequence[Block], base: int, width: int, word: int) -> "_Image":
        size = word << width
        data, known = bytearray(size), bytearray(size)
        for block in blocks:
            start, end = max(block.start - base, 0), min(block.end - base, size)
            if start < end:
                data[start:end] = block.data[base + start - block.start : base + end - block.start]
                known[start:end] = _ONES * (end - start)
        return cls(bytes(data), bytes(known), word, base, list(range(width)), source.path)

    def hold(self, line: int, level: int) -> None:
        """Keep the half in which an address line has this level."""
        self.data, self.known = (self._half(each, line, level) for each in (self.data, self.known))
        self.base += (level * self.word) << line
        self.lines.remove(line)

    def fill_gaps(self, unlisted: str | None, gap_error: Callable[[int, int], InputError]) -> None:
        if not (gap := re.search(b"\0+", self.known)):
            return
        if unlisted is None:
            raise gap_error(self._address(gap.start()), self._address(gap.end() - 1) + 1)
        if unlisted == "one":
            gaps = _number(self.known.translate(_ONES + bytes(255)))
            self.data = (_number(self.data) | gaps).to_bytes(len(self.data), "little")
        self.known = _ONES * len(self.data)

    def drop(self, line: int, outputs: dict[int, str]) -> None:
        """Lay the halves of an address line over each other. They must agree in these data lines."""
        low, high, low_known, high_known = (
            _number(self._half(each, line, level)) for each in (self.data, self.known) for level in (0, 1)
        )
        size = len(self.data) // 2
        kept = sum(1 << each for each in outputs).to_bytes(self.word, "little") * (size // self.word)
        self.lines.remove(line)
        if differences := (low ^ high) & low_known & high_known & _number(kept):
            index, data_line = divmod((differences & -differences).bit_length() - 1, 8 * self.word)
            address = self._address(index * self.word)
            raise InputError(
                f"address line {line} is dropped, but '{outputs[data_line]}' depends on it: it differs "
                f"between {hexadecimal(address)} and {hexadecimal(address + (self.word << line))}; "
                "name the line in --address-lines, or hold it with 0 or 1",
                Location(self.path),
            )
        self.data = (low | high).to_bytes(size, "little")
        self.known = (low_known | high_known).to_bytes(size, "little")

    def varies(self, data_line: int) -> bool:
        column = self._column(data_line, OFF, SILENT)
        return ON in column and OFF in column

    def function(self, inputs: Sequence[str], outputs: dict[int, str]) -> Function:
        """A row for each word that is known. `outputs` names the data lines that are kept."""
        count, whole = len(self.data) // self.word, 0 not in self.known
        check_size(len(inputs), len(outputs), count)
        marks = interleave([self._column(line, SILENT if whole else OFF, SILENT) for line in outputs])
        cubes = every_point(len(inputs))
        if not whole:
            runs = [found.span() for found in re.finditer(b"[^\0]+", self._known_words())]
            cells = "".join(cubes.cells[start * cubes.width : end * cubes.width] for start, end in runs)
            marks = "".join(marks[start * len(outputs) : end * len(outputs)] for start, end in runs)
            cubes = Cover(cubes.width, len(marks) // len(outputs), cells)
        rest = (OFF if whole else DONT_CARE) * len(outputs)
        return Function(tuple(inputs), tuple(outputs.values()), cubes, marks, rest)

    def _known_words(self) -> bytes:
        """A byte for each word, which is 0 if all of the word is a gap."""
        flags = 0
        for lane in range(self.word):
            flags |= _number(self.known[lane :: self.word])
        return flags.to_bytes(len(self.known) // self.word, "little")

    def _column(self, data_line: int, zero: str, gap: str) -> str:
        """A data line's mark in each word."""
        lane, bit = divmod(data_line, 8)
        data, known = self.data[lane :: self.word], self.known[lane :: self.word]
        if 0 not in known:
            return data.translate(bytes(ord(ON if byte >> bit & 1 else zero) for byte in range(256))).decode()
        # Each byte becomes 0 for a gap, 1 for a known 0 and 2 for a known 1.
        codes = _number(data.translate(bytes(1 + (byte >> bit & 1) for byte in range(256)))) & _number(known)
        return codes.to_bytes(len(data), "little").translate((gap + zero + ON).encode().ljust(256)).decode()

    def _half(self, whole: bytes, line: int, level: int) -> bytes:
        """The bytes at which an address line has this level. They come in runs of equal length."""
        run = self.word << self.lines.index(line)
        if run * run >= len(whole):
            return b"".join(whole[start : start + run] for start in range(level * run, len(whole), 2 * run))
        half = bytearray(len(whole) // 2)
        for index in range(run):  # with many short runs, it is quicker to take one byte of each at a time
            half[index::run] = whole[level * run + index :: 2 * run]
        return bytes(half)

    def _address(self, index: int) -> int:
        """The file's address of a byte of this image."""
        row, lane = divmod(index, self.word)
        words = sum((row >> place & 1) << line for place, line in enumerate(self.lines))
        return self.base + words * self.word + lane


def _number(data: bytes) -> int:
    """Bytes as one integer, so that a bitwise operator works on all of them at once."""
    return int.from_bytes(data, "little")


def hexadecimal(address: int) -> str:
    return f"0x{address:04X}"


def address_range(start: int, end: int) -> str:
    """The addresses from `start` up to `end`, for a message."""
    return hexadecimal(start) + (f" to {hexadecimal(end - 1)}" if end - start > 1 else "")
