"""From a design to the bytes of the ROM that holds its truth table."""

from collections.abc import Sequence
from dataclasses import replace

from qmtool.formats.common.names import listed
from qmtool.formats.common.points import value_columns
from qmtool.formats.format import WriteOptions
from qmtool.formats.rom.lines import ADDRESS, DATA, DROPPED, given_lines, is_name, numbered, word_bytes
from qmtool.logic import limits
from qmtool.logic.collapse import as_function
from qmtool.logic.design import Design
from qmtool.logic.errors import InputError, LimitError, QmtoolWarning, Warn
from qmtool.logic.function import DONT_CARE, ON

_BIT_OF_MARK = bytes(byte == ord(ON) for byte in range(256))


def image_of(design: Design, options: WriteOptions, warn: Warn) -> bytes:
    address, data = _wiring(design, options, warn)
    word = word_bytes(len(data))
    if word << len(address) > limits.MAX_IMAGE_BYTES:
        raise LimitError(
            f"an image with {len(address):,} address lines and {len(data):,} data lines is past the limit "
            f"of {limits.MAX_IMAGE_BYTES:,} bytes"
        )
    if design.latches:
        warn(QmtoolWarning("an image cannot hold latches; their signals become address and data lines"))
    function = as_function(design)
    cubes = function.cubes.widen(len(address), [address.index(name) for name in function.inputs])
    line_of = {name: line for line, name in enumerate(reversed(data))}
    # Each lane is one byte of every word, as an integer, so that a shift moves a whole column to its bit.
    lanes, has_dont_cares = [0] * word, False
    columns = value_columns(replace(function, inputs=tuple(address), cubes=cubes))
    for name, column in zip(function.outputs, columns, strict=True):
        if name in line_of:
            lane, bit = divmod(line_of[name], 8)
            lanes[lane] |= int.from_bytes(column.encode().translate(_BIT_OF_MARK)) << bit
            has_dont_cares |= DONT_CARE in column
    if has_dont_cares:
        warn(QmtoolWarning("an image cannot hold don't-cares, and has 0 for them"))
    image = bytearray(word << len(address))
    for lane, bits in enumerate(lanes):
        image[lane::word] = bits.to_bytes(1 << len(address))
    return bytes(image)


def _wiring(design: Design, options: WriteOptions, warn: Warn) -> tuple[list[str], list[str]]:
    """The port on each address line and on each data line. An entry that is no port is an unused line."""
    inputs, outputs = design.logic.inputs, design.logic.outputs
    if not outputs:
        raise InputError("an image needs at least one output")
    address, data = given_lines(options)
    if address is None:
        address = _own_lines(inputs, numbered(ADDRESS, len(inputs)))
    elif missing := [name for name in inputs if name not in address]:
        raise InputError(f"--address-lines has no line for {listed(missing)}; every input needs one")
    else:
        _check_names(address, inputs, "--address-lines", "input", warn)
    if data is None:
        word = word_bytes(len(outputs))
        data = _own_lines(outputs, numbered(DATA, 8 * word))
        if word > 1:
            message = f"the {len(outputs)} outputs take {word} bytes a word, the least significant first"
            warn(QmtoolWarning(f"{message}; to read the image, name them in --data-lines"))
    else:
        _check_names(data, outputs, "--data-lines", "output", warn)
    return address, data


def _own_lines(ports: Sequence[str], lines: list[str]) -> list[str]:
    """Ports that are all called like lines go on those. Others go on the lowest lines, in their order."""
    if set(ports) <= set(lines):
        return [line if line in ports else DROPPED for line in lines]
    return list(ports)


def _check_names(entries: Sequence[str], ports: Sequence[str], flag: str, kind: str, warn: Warn) -> None:
    if unknown := [entry for entry in entries if is_name(entry) and entry not in ports]:
        warn(
            QmtoolWarning(f"{flag} names {listed(unknown)}, but there is no such {kind}; the line is unused")
        )
