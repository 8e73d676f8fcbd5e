"""Finding a point that one row of a table makes ON and another OFF.

Nothing is complemented. A big table is split on its inputs into blocks of rows that can still
meet, and within a block a row is tested against all the others at once, as bits of an integer.
"""

import sys
from collections import Counter
from collections.abc import Iterator
from itertools import compress
from typing import NamedTuple

from qmtool.logic.cover import Cover
from qmtool.logic.function import OFF, ON, Function

BLOCK_ROWS = 2048
"""A block of up to this many rows is not split further."""

_TABLE_INPUTS = 24
_IS_ONE = bytes(byte == ord("1") for byte in range(256))
_IS_NOT = {symbol: bytes(byte != ord(symbol) for byte in range(256)) for symbol in "01"}
_DIGITS = {symbol: bytes(b"01"[byte == ord(symbol)] for byte in range(256)) for symbol in "01"}
_OTHER = {"0": "1", "1": "0"}


class Clash(NamedTuple):
    output: int
    on_row: int
    off_row: int
    point: str
    """The inputs' values at one point that both rows hold."""


def find_clash(function: Function) -> Clash | None:
    """Two rows that contradict each other, if there are any."""
    cubes = function.cubes
    if ON not in function.marks or OFF not in function.marks or _are_distinct_minterms(cubes):
        return None
    rows = [cube + function.row_marks(row) for row, cube in enumerate(cubes)]
    for block in _blocks(list(dict.fromkeys(rows)), cubes.width):
        if found := _clash_within(block, cubes.width):
            output, on, off = found
            point = "".join("1" if "1" in pair else "0" for pair in zip(on[: cubes.width], off, strict=False))
            return Clash(output, rows.index(on), rows.index(off), point)
    return None


def _are_distinct_minterms(cubes: Cover) -> bool:
    """A quick yes for a plain truth table, without an object a row. A no decides nothing."""
    if cubes.width > _TABLE_INPUTS or len(cubes) <= BLOCK_ROWS or "-" in cubes.cells:
        return False
    words = bytearray(4 * len(cubes))
    for lane, start in enumerate(range(0, cubes.width, 8)):
        columns = range(start, min(start + 8, cubes.width))
        bits = (int.from_bytes(cubes.column(k).encode().translate(_IS_ONE)) << (k - start) for k in columns)
        words[lane if sys.byteorder == "little" else 3 - lane :: 4] = sum(bits).to_bytes(len(cubes))
    seen = bytearray(1 << cubes.width)
    for minterm in memoryview(words).cast("I"):
        seen[minterm] = 1
    return seen.count(1) == len(cubes)


def _blocks(rows: list[str], inputs: int) -> Iterator[list[str]]:
    """Groups of rows such that any two rows that meet are together in one."""
    pending = [rows]
    while pending:
        block = pending.pop()
        column = _parting_column(block, inputs) if len(block) > BLOCK_ROWS else None
        if column is None:
            yield block
        else:
            pending += [list(compress(block, column.translate(_IS_NOT[symbol]))) for symbol in "01"]


def _parting_column(block: list[str], inputs: int) -> bytes | None:
    """The cells of the input that leaves the fewest pairs of rows together, if it is worth a split."""
    cells, width = "".join(block).encode(), len(block[0])
    best, fewest = None, 0.95 * len(block) ** 2
    for index in range(inputs):
        column = cells[index::width]
        pairs = sum((len(block) - column.count(symbol)) ** 2 for symbol in b"01")
        if pairs < fewest:
            best, fewest = column, pairs
            if pairs < 0.55 * len(block) ** 2:
                break
    return best


def _clash_within(block: list[str], inputs: int) -> tuple[int, str, str] | None:
    """An output, with a row that makes it ON and a row that makes it OFF at a common point."""
    copies = Counter(row[:inputs] for row in block)
    # A minterm that is listed once can only meet a wider cube, and is found from that cube's side.
    suspects = [row for row in block if "-" in (cube := row[:inputs]) or copies[cube] > 1]
    if not suspects:
        return None
    cells, width = "".join(reversed(block)).encode(), len(block[0])
    # Bit k of opposed[column][symbol] says that row k has the other of 0 and 1 there.
    opposed = [
        {symbol: int(cells[column::width].translate(_DIGITS[other]), 2) for symbol, other in _OTHER.items()}
        for column in range(width)
    ]
    everything = (1 << len(block)) - 1
    for row in suspects:
        apart = 0
        for symbol, rows in zip(row[:inputs], opposed, strict=False):
            if symbol != "-":
                apart |= rows[symbol]
        meeting = everything ^ apart
        if meeting.bit_count() == 1:
            continue
        for output, mark in enumerate(row[inputs:]):
            if against := meeting & opposed[inputs + output].get(mark, 0):
                other = block[(against & -against).bit_length() - 1]
                return (output, row, other) if mark == ON else (output, other, row)
    return None
