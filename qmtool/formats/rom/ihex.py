"""An image as Intel HEX. bincopy parses and makes the records; here they get their addresses and places."""

import re
from collections.abc import Iterator, Sequence

import bincopy

from qmtool.formats.format import ReadOptions, WriteOptions
from qmtool.formats.rom.reading import UNLISTED_HINT, Block, address_range, design_of, hexadecimal
from qmtool.formats.source import Source
from qmtool.logic import limits
from qmtool.logic.design import Design
from qmtool.logic.errors import InputError, LimitError, QmtoolWarning, Warn

_PIECE = re.compile(r"(?P<record>:\w*+)|(?:[;#]|//).*|(?P<other>\S(?:(?!:[0-9A-Fa-f]{10}).)*)")
_FRAME_DIGITS = 10
"""The digits of a record beside its data: the count, the address, the type and the checksum."""
_TYPE_COLUMN = 7
_PAGE = 1 << 16
"""The addresses that a record can give by itself."""
_BYTES_IN_A_RECORD = 16
_BYTE_COUNTS = {1: 0, 2: 2, 3: 4, 4: 2, 5: 4}
"""For each type of record but data, the bytes that it holds."""
_EXTENSION_SHIFTS = {bincopy.IHEX_EXTENDED_SEGMENT_ADDRESS: 4, bincopy.IHEX_EXTENDED_LINEAR_ADDRESS: 16}

_Record = tuple[int, int, bytes, int]
"""The type, the address, the data, and the offset in the text."""


def read(source: Source, options: ReadOptions, warn: Warn) -> Design:
    if source.text.count(":") > limits.MAX_HEX_RECORDS:
        raise LimitError(f"this file is past the limit of {limits.MAX_HEX_RECORDS:,} records")
    blocks = sorted(_blocks(source, warn))
    if not blocks:
        raise InputError("the file has no data records", source.at(0))

    def gap_error(start: int, end: int) -> InputError:
        following = next((block for block in blocks if block.start > start), None)
        side, neighbour = ("before", following) if following else ("after", blocks[-1])
        missing = address_range(start, min(end, following.start) if following else end)
        message = f"there is a gap {side} this record: no data is given for {missing}; {UNLISTED_HINT}"
        return InputError(message, source.at(neighbour.offset))

    return design_of(source, _joined(source, blocks), gap_error, options, warn)


def _blocks(source: Source, warn: Warn) -> Iterator[Block]:
    """The data records at their full addresses."""
    base, segmented = 0, False
    for kind, address, data, offset in _records(source, warn):
        if kind == bincopy.IHEX_DATA:
            # Within an 8086 segment, a record that runs past the end goes on at the segment's start.
            if segmented and address + len(data) > _PAGE:
                yield Block(base, data[_PAGE - address :], offset)
                data = data[: _PAGE - address]
            if data:
                yield Block(base + address, data, offset)
        elif kind in _EXTENSION_SHIFTS:
            segmented = kind == bincopy.IHEX_EXTENDED_SEGMENT_ADDRESS
            base = int.from_bytes(data) << _EXTENSION_SHIFTS[kind]


def _records(source: Source, warn: Warn) -> Iterator[_Record]:
    """The records up to the end-of-file record. A title may stand above them, and anything else below."""
    if not re.search(":[0-9A-Fa-f]{8}", source.text):
        raise InputError("this is not Intel HEX: it has no record, such as :00000001FF", source.at(0))
    pieces = _PIECE.finditer(source.text)
    kind, data, title = None, b"", None
    for piece in pieces:
        if piece.lastgroup == "record":
            kind, _, data, _ = record = _record(source, piece)
            if kind == bincopy.IHEX_END_OF_FILE:
                break
            yield record
        elif piece["other"] and (kind is not None or re.search("[0-9A-Fa-f]{12}", piece[0])):
            raise InputError("expected a record, which starts with ':'", source.at(piece.start()))
        elif piece["other"] and title is None:
            title = piece.start()
    for piece in pieces:
        if re.match(":(?!00)[0-9A-Fa-f]{10}", piece[0]):
            raise InputError("this record comes after the end-of-file record", source.at(piece.start()))
    if title is not None:
        warn(QmtoolWarning("the text before the first record is skipped", source.at(title)))
    if data:  # CP/M's tools end a file with a data record that is empty
        end = source.at(len(source.text.rstrip()))
        warn(QmtoolWarning("the file has no end-of-file record; it may be cut short", end))


def _record(source: Source, piece: re.Match[str]) -> _Record:
    try:
        kind, address, count, data = bincopy.unpack_ihex(piece[0])
    except (bincopy.Error, ValueError):
        raise _fault(source, piece) from None
    if kind != bincopy.IHEX_DATA and count != _BYTE_COUNTS.get(kind):
        raise _fault(source, piece)
    return kind, address, bytes(data), piece.start()


def _fault(source: Source, piece: re.Match[str]) -> InputError:
    """What is wrong with a record that is not taken, and at which character."""
    text, start = piece[0], piece.start()
    if stray := re.search("[^:0-9A-Fa-f]", text):
        return InputError(f"'{stray[0]}' is not a hexadecimal digit", source.at(start + stray.start()))
    digits, needed = len(text) - 1, _FRAME_DIGITS + 2 * int(text[1:3].ljust(2, "0"), 16)
    if digits != needed:
        message = f"this record has {digits} digits, but its byte count calls for {needed}"
        if digits < needed and source.text[piece.end() :].isspace():
            return source.unfinished(message, piece.end())
        return InputError(message, source.at(start + 1 + min(digits, needed)))
    *fields, checksum = bytes.fromhex(text[1:])
    if (right := -sum(fields) % 256) != checksum:
        message = f"the checksum is {checksum:02X}, but this record's bytes give {right:02X}"
        return InputError(message, source.at(piece.end() - 2))
    kind = text[_TYPE_COLUMN : _TYPE_COLUMN + 2]
    if int(kind, 16) not in _BYTE_COUNTS:
        return InputError(f"{kind} is no type of record; use 00 to 05", source.at(start + _TYPE_COLUMN))
    return InputError(
        f"a record of type {kind} cannot have a byte count of {text[1:3]}", source.at(start + 1)
    )


def _joined(source: Source, blocks: Sequence[Block]) -> list[Block]:
    """Sorted blocks, with those that touch made one. Two may give the same address only if they agree."""
    runs: list[tuple[int, bytearray, int]] = []
    run, end = bytearray(), -1
    for start, data, offset in blocks:
        if start > end:
            run, end = bytearray(), start
            runs.append((start, run, offset))
        elif start < end:
            for address, was, becomes in zip(range(start, end), run[start - end :], data, strict=False):
                if was != becomes:
                    earlier = next(block for block in blocks if block.start <= address < block.end)
                    raise _clash(source, address, (earlier.offset, was), (offset, becomes))
            data = data[end - start :]
        run += data
        end += len(data)
    return [Block(start, bytes(run), offset) for start, run, offset in runs]


def _clash(source: Source, address: int, *offsets_and_bytes: tuple[int, int]) -> InputError:
    (first, was), (second, becomes) = sorted(offsets_and_bytes)
    message = f"the byte at {hexadecimal(address)} is {becomes:02X} here but {was:02X} on line"
    return InputError(f"{message} {source.at(first).line}", source.at(second))


def write(design: Design, options: WriteOptions, warn: Warn) -> str:
    from qmtool.formats.rom.writing import image_of

    image = bincopy.BinFile()
    image.add_binary(image_of(design, options, warn))
    return str(image.as_ihex(number_of_data_bytes=_BYTES_IN_A_RECORD))
