"""A function point by point. The points count up, with the first input most significant."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product

from qmtool.logic.cover import Cover
from qmtool.logic.function import DONT_CARE, OFF, ON, SILENT, Function

_LOW_INPUTS = 10


def every_point(width: int) -> Cover:
    low = min(width, _LOW_INPUTS)
    endings = ["", *map("".join, product("01", repeat=low))]
    starts = map("".join, product("01", repeat=width - low))
    return Cover(width, 1 << width, "".join(start.join(endings) for start in starts))


def value_columns(function: Function) -> Iterator[str]:
    """Each output's value at every point. The last few inputs index the bytes of an integer."""
    width = len(function.inputs)
    if len(function.cubes) == 1 << width and function.cubes == every_point(width):
        yield from (function.column(j).replace(SILENT, rest) for j, rest in enumerate(function.rest))
        return
    high = max(0, width - _LOW_INPUTS)
    size = 1 << (width - high)
    patterns = {cube[high:] for cube in function.cubes}
    masks = {pattern: sum(1 << 8 * point for point in _points(pattern)) for pattern in patterns}
    blocks = {pattern: _points(pattern) for pattern in {cube[:high] for cube in function.cubes}}
    for output, rest in enumerate(function.rest):
        # A byte sums 4 for OFF, 2 for don't-care and 1 for ON, and the highest wins.
        sums: dict[int, int] = defaultdict(int)
        for weight, mark in enumerate((ON, DONT_CARE, OFF)):
            for cube in function.cover(output, mark):
                mask = masks[cube[high:]] << weight
                for block in blocks[cube[:high]]:
                    sums[block] |= mask
        meaning = bytes.maketrans(bytes(range(8)), f"{rest}1--0000".encode())
        yield (
            b"".join(sums[block].to_bytes(size, "little") for block in range(1 << high))
            .translate(meaning)
            .decode()
        )


def _points(cube: str) -> list[int]:
    return [int("0" + "".join(bits), 2) for bits in product(*(cell.replace("-", "01") for cell in cube))]
