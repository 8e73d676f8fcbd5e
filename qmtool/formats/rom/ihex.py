"""An image as Intel HEX. hexrec parses and makes the records; here they get their addresses and places."""

import re
from collections.abc import Iterator, Sequence

from hexrec.formats.ihex import IhexRecord, IhexTag

from qmtool.formats.format import ReadOptions, WriteOptions
from qmtool.formats.rom.reading import UNLISTED_HINT, Block, design_of, hexadecimal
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


def read(source: Source, options: ReadOptions, warn: Warn) -> Design:
    if source.text.count(":") > limits.MAX_HEX_RECORDS:
        raise LimitError(f"this file is past the limit of {limits.MAX_HEX_RECORDS:,} records")
    blocks = sorted(_blocks(source, warn))
    if not blocks:
        raise InputError("the file has no data records", source.at(0))
    _check_overlaps(source, blocks)

    def gap_error(start: int, end: int) -> InputError:
        following = next((block for block in blocks if block.start > start), None)
        side, neighbour = ("before", following) if following else ("after", blocks[-1])
        last = min(end, following.start) - 1 if following else end - 1
        missing = hexadecimal(start) + (f" to {hexadecimal(last)}" if last > start else "")
        message = f"there is a gap {side} this record: no data is given for {missing}; {UNLISTED_HINT}"
        return InputError(message, source.at(neighbour.offset))

    return design_of(source, blocks, gap_error, options, warn)


def _blocks(source: Source, warn: Warn) -> Iterator[Block]:
    """The data records at their full addresses."""
    base, segmented = 0, False
    for record, offset in _records(source, warn):
        data = bytes(record.data)
        if record.tag == IhexTag.DATA:
            # Within an 8086 segment, a record that runs past the end goes on at the segment's start.
            room = _PAGE - record.address if segmented else len(data)
            if data:
                yield Block(base + record.address, data[:room], offset)
            if data[room:]:
                yield Block(base, data[room:], offset)
        elif record.tag in (IhexTag.EXTENDED_SEGMENT_ADDRESS, IhexTag.EXTENDED_LINEAR_ADDRESS):
            segmented = record.tag == IhexTag.EXTENDED_SEGMENT_ADDRESS
            base = int.from_bytes(data) << (4 if segmented else 16)


def _records(source: Source, warn: Warn) -> Iterator[tuple[IhexRecord, int]]:
    """Each record with its offset in the text. A title may stand above them, and anything else below."""
    if not re.search(":[0-9A-Fa-f]{8}", source.text):
        raise InputError("this is not Intel HEX: it has no record, such as :00000001FF", source.at(0))
    record, title = None, None
    for piece in _PIECE.finditer(source.text):
        if record is not None and record.tag == IhexTag.END_OF_FILE:
            if re.match(":[0-9A-Fa-f]{10}", piece[0]) and _record(source, piece).data:
                raise InputError("this record comes after the end-of-file record", source.at(piece.start()))
        elif piece["record"]:
            record = _record(source, piece)
            yield record, piece.start()
        elif piece["other"] and (record is not None or re.search("[0-9A-Fa-f]{12}", piece[0])):
            raise InputError("expected a record, which starts with ':'", source.at(piece.start()))
        elif piece["other"] and title is None:
            title = piece.start()
    if title is not None:
        warn(QmtoolWarning("the text before the first record is skipped", source.at(title)))
    # CP/M's tools end a file with a data record that is empty.
    if record is not None and record.data and record.tag != IhexTag.END_OF_FILE:
        end = source.at(len(source.text.rstrip()))
        warn(QmtoolWarning("the file has no end-of-file record; it may be cut short", end))


def _record(source: Source, piece: re.Match[str]) -> IhexRecord:
    try:
        record = IhexRecord.parse(piece[0].encode())
    except ValueError:
        raise _fault(source, piece) from None
    if record.after:
        raise _fault(source, piece)
    return record


def _fault(source: Source, piece: re.Match[str]) -> InputError:
    """What is wrong with a record that hexrec does not take, and at which character."""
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
    if int(kind, 16) > max(IhexTag):
        return InputError(f"{kind} is no type of record; use 00 to 05", source.at(start + _TYPE_COLUMN))
    return InputError(
        f"a record of type {kind} cannot have a byte count of {text[1:3]}", source.at(start + 1)
    )


def _check_overlaps(source: Source, blocks: Sequence[Block]) -> None:
    """Two records may give one address only if they agree. The blocks are in the order of their starts."""
    furthest = blocks[0]
    for block in blocks:
        earlier = furthest.data[block.start - furthest.start :]
        for index, (one, other) in enumerate(zip(earlier, block.data, strict=False)):
            if one != other:
                (first, was), (second, becomes) = sorted([(furthest.offset, one), (block.offset, other)])
                raise InputError(
                    f"the byte at {hexadecimal(block.start + index)} is {becomes:02X} here "
                    f"but {was:02X} on line {source.at(first).line}",
                    source.at(second),
                )
        if block.end > furthest.end:
            furthest = block


def write(design: Design, options: WriteOptions, warn: Warn) -> str:
    from qmtool.formats.rom.writing import image_of

    image, lines = image_of(design, options, warn), []
    for start in range(0, len(image), _BYTES_IN_A_RECORD):
        page, address = divmod(start, _PAGE)
        if page and not address:
            lines.append(_line(IhexRecord.create_extended_linear_address(page)))
        lines.append(_line(IhexRecord.create_data(address, image[start : start + _BYTES_IN_A_RECORD])))
    return "".join(lines) + _line(IhexRecord.create_end_of_file())


def _line(record: IhexRecord) -> str:
    return record.to_bytestr(b"\n").decode()
