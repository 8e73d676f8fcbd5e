"""The rows of a multiple-valued table as bits of an integer, and the search for two that contradict."""

from collections.abc import Iterator
from functools import reduce
from operator import or_

from qmtool.logic.clash import Clash
from qmtool.logic.function import OFF, ON, Function
from qmtool.logic.multiple_valued import Fields, allowed


def members(rows: int) -> Iterator[int]:
    bits, row = f"{rows:b}"[::-1], -1
    while (row := bits.find("1", row + 1)) >= 0:
        yield row


def intersection(one: str, other: str) -> str:
    """The points of two cubes that meet."""
    return "".join(ours if theirs == "-" else theirs for ours, theirs in zip(one, other, strict=True))


class RowIndex:
    """Tests a cube against all the rows of a table at once. A set of rows is an integer, with a bit a row."""

    def __init__(self, function: Function, fields: Fields) -> None:
        self.fields = fields
        columns = [function.cubes.column(index) for index in range(fields.width)]
        self.binary = [
            {bit: self.marked(column, bit + "-") for bit in "01"} for column in columns[: fields.binary]
        ]
        self.values = [[self.marked(column, "-") for column in columns[span]] for span in fields.spans]

    @staticmethod
    def marked(column: str, symbols: str) -> int:
        """The rows that have one of these symbols in a column."""
        return int("0" + column[::-1].translate({ord(each): "01"[each in symbols] for each in "01-~"}), 2)

    def meeting_binary_cells(self, cube: str, rows: int) -> int:
        for cell, sides in zip(cube, self.binary, strict=False):
            if rows and cell != "-":
                rows &= sides[cell]
        return rows

    def meeting(self, cube: str, rows: int) -> int:
        """Those of these rows that have a point in common with the cube."""
        rows = self.meeting_binary_cells(cube, rows)
        for field, sets in zip(self.fields.of(cube), self.values, strict=True):
            rows = rows and reduce(or_, (rows & sets[value] for value in allowed(field)), 0)
        return rows

    def meeting_each_field(self, cube: str) -> list[int]:
        pairs = zip(self.fields.of(cube), self.values, strict=True)
        return [reduce(or_, map(rows.__getitem__, allowed(field)), 0) for field, rows in pairs]


def find_valued_clash(function: Function, fields: Fields) -> Clash | None:
    """Two rows that contradict each other, if there are any."""
    if ON not in function.marks or OFF not in function.marks:
        return None
    index, cubes = RowIndex(function, fields), function.cubes
    off_rows = [index.marked(function.column(output), OFF) for output in range(len(function.outputs))]
    for row, cube in enumerate(cubes):
        outputs = [output for output, mark in enumerate(function.row_marks(row)) if mark == ON]
        for other in members(index.meeting(cube, reduce(or_, map(off_rows.__getitem__, outputs), 0))):
            output = next(output for output in outputs if off_rows[output] >> other & 1)
            both = intersection(cube, cubes[other])
            cells = both[: fields.binary].replace("-", "0")
            point = fields.point(cells, [field.index("-") for field in fields.of(both)])
            return Clash(output, row, other, fields.described(point))
    return None
