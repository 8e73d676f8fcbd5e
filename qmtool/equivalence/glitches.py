"""Whether a cover can glitch. It asks only about sets of points, and shares nothing with the search."""

import math
import time
from itertools import product
from typing import NamedTuple

from qmtool import kernel
from qmtool.equivalence.covers import FlaggedCubes, common_point, regions
from qmtool.logic.cover import Cover
from qmtool.logic.function import OFF, ON, SILENT, Function

_ENDLESS = 1 << 62


class Glitch(NamedTuple):
    output: int
    cube: str
    """It should lie whole in one product of the output, and does not."""


def split_pair(spec: Function, cover: Function, seconds: float = math.inf) -> Glitch | None:
    """Two neighbouring points that an output's sum must hold, and that share none of its products.

    `cover` is known to implement `spec`. Raises `Exhausted` after so many `seconds`.
    """
    width, meter = len(spec.inputs), kernel.Meter(_ENDLESS, _ENDLESS, seconds)
    deadline = time.time() + seconds
    for output in range(len(spec.outputs)):
        value, products = _sum(cover, output)
        column = spec.column(output)
        rows, marks = spec.cubes.where(map(SILENT.__ne__, column)), column.replace(SILENT, "")
        for index in products.support():
            # If the products have only one literal of an input, that of the other point holds both.
            if not all(bit in products.column(index) for bit in "01"):
                continue
            if time.time() > deadline:
                raise kernel.Exhausted
            # A pair across this input is a point of both halves of the table, once the input is left out.
            cells, halves = rows.freed(index).cells, [_half(marks, rows.column(index), bit) for bit in "01"]
            spanning = FlaggedCubes(products.cells, products.column(index), "-")
            for pair in product(*(regions(half, spec.rest[output], value) for half in halves)):
                sides = list(zip(halves, pair, strict=True))
                inside = [FlaggedCubes(cells, half, part.inside) for half, part in sides if part.inside]
                outside = [FlaggedCubes(cells, half, part.outside) for half, part in sides if part.outside]
                if (point := common_point(width, inside, [spanning, *outside], meter)) is not None:
                    return Glitch(output, f"{point[:index]}-{point[index + 1 :]}")
    return None


def split_product(source: Function, cover: Function, output: int) -> Glitch | None:
    """A product of an output's source that lies in none of the cover's, or in one of the other polarity."""
    (old_value, old), (new_value, new) = _sum(source, output), _sum(cover, output)
    wider = list(new) if old_value == new_value else []
    for cube in old:
        if not any(
            all(ours in ("-", theirs) for ours, theirs in zip(each, cube, strict=True)) for each in wider
        ):
            return Glitch(output, cube)
    return None


def _sum(function: Function, output: int) -> tuple[str, Cover]:
    """The value that an output has on its products, and those products."""
    value = OFF if function.rest[output] == ON else ON
    return value, function.cover(output, value)


def _half(marks: str, cells: str, bit: str) -> str:
    """The marks of the rows, but SILENT for those that have no point with this bit in one input."""
    # As long numbers, with a byte for each row, all the rows are done at once.
    masks = bytes(0xFF if byte in b"-" + bit.encode() else 0 for byte in range(256))
    kept, silent = (
        int.from_bytes(cells.encode().translate(masks)),
        int.from_bytes(SILENT.encode() * len(marks)),
    )
    return (int.from_bytes(marks.encode()) & kept | silent & ~kept).to_bytes(len(marks)).decode()
