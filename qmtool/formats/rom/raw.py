"""A raw image: the ROM's bytes from address 0 on, and nothing else."""

from qmtool.formats.format import ReadOptions, WriteOptions
from qmtool.formats.rom.reading import UNLISTED_HINT, Block, address_range, design_of
from qmtool.formats.source import Source, container
from qmtool.logic.design import Design
from qmtool.logic.errors import InputError, QmtoolWarning, Warn

_FUSE_COUNT_BYTES = 4
_SHORTEST_TEXT = 32
"""Fewer bytes than this may all be letters by chance."""


def read(source: Source, options: ReadOptions, warn: Warn) -> Design:
    size = len(source.data)

    def gap_error(_start: int, end: int) -> InputError:
        if not size & (size - 1):
            message = f"the image has {size:,} byte{'s' * (size != 1)}, too few for the lines that are named"
        else:
            message = f"the image has {size:,} bytes, which is no power of two"
        missing = f"{address_range(size, end)} is missing"
        return InputError(f"{message}: {missing}; {_other_kind(source) or UNLISTED_HINT}", source.at(size))

    design = design_of(source, [Block(0, source.data, 0)], gap_error, options, warn)
    if size >= _SHORTEST_TEXT and (kind := _other_kind(source)):
        warn(QmtoolWarning(f"each byte is read as the ROM's data, but {kind}", source.at(0)))
    return design


def _other_kind(source: Source) -> str | None:
    """Words for a file that seems to be no image."""
    data = source.data
    if kind := container(data):
        return f"the file seems to be {kind}"
    fuses = int.from_bytes(data[:_FUSE_COUNT_BYTES])
    if len(data) & (len(data) - 1) and fuses > 255 and len(data) == _FUSE_COUNT_BYTES + (fuses + 7) // 8:
        return "the file seems to be a fuse map, as MAME's jedutil saves them, and those are not read"
    return "the file seems to be text" if source.text else None


def write(design: Design, options: WriteOptions, warn: Warn) -> bytes:
    from qmtool.formats.rom.writing import image_of

    return image_of(design, options, warn)
