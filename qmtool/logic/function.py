"""A Boolean function of several outputs, as a table of cubes."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from qmtool.logic import limits
from qmtool.logic.cover import Cover
from qmtool.logic.errors import LimitError

ON, OFF, DONT_CARE, SILENT = "1", "0", "-", "~"

_FLAGS = {mark: bytes(byte == ord(mark) for byte in range(256)) for mark in (ON, OFF, DONT_CARE)}


@dataclass(frozen=True, slots=True)
class Function:
    """Rows of cubes, each of which marks every output ON, OFF, DONT_CARE or SILENT.

    `marks` holds those marks row after row. `rest` has one mark an output: its value at the
    points that no row speaks of. That set is implied, so an output whose rest is OFF has no OFF
    rows, and one whose rest is ON has no ON rows.

    A point both ON and don't-care is don't-care. One both OFF and don't-care is OFF. None is
    both ON and OFF: readers refuse that.

    An output whose rest is ON is a sum of products behind an inverter. A row that marks several
    outputs is a product that they share.
    """

    inputs: tuple[str, ...]
    outputs: tuple[str, ...]
    cubes: Cover
    marks: str
    rest: str

    def __post_init__(self) -> None:
        shape = self.cubes.width, len(self.marks), len(self.rest)
        if shape != (len(self.inputs), len(self.cubes) * len(self.outputs), len(self.outputs)):
            raise ValueError("the rows do not fit the names")

    @classmethod
    def from_covers(
        cls, inputs: Sequence[str], outputs: Sequence[str], covers: Sequence[dict[str, Cover]], rest: str
    ) -> Self:
        """The function whose output j has the rows `covers[j][mark]`, none of them shared."""
        count = sum(len(cover) for sets in covers for cover in sets.values())
        check_size(len(inputs), len(outputs), count)
        cells, marks = [], []
        for output, sets in enumerate(covers):
            for mark, cover in sets.items():
                cells.append(cover.cells)
                marks.append((SILENT * output + mark).ljust(len(outputs), SILENT) * len(cover))
        cubes = Cover(len(inputs), count, "".join(cells))
        return cls(tuple(inputs), tuple(outputs), cubes, "".join(marks), rest)

    def column(self, output: int) -> str:
        """What each row says of one output."""
        return self.marks[output :: len(self.outputs)]

    def row_marks(self, row: int) -> str:
        """What one row says of each output."""
        return self.marks[row * len(self.outputs) : (row + 1) * len(self.outputs)]

    def cover(self, output: int, mark: str) -> Cover:
        """The rows that give an output this mark. The implied set has none."""
        column = self.column(output)
        if mark not in column:
            return Cover(self.cubes.width)
        return self.cubes.where(column.encode().translate(_FLAGS[mark]))


def check_size(inputs: int, outputs: int, rows: int) -> None:
    """Refuse a table that is past the limits, before it is built."""
    for what, size, limit in (
        ("inputs", inputs, limits.MAX_INPUTS),
        ("outputs", outputs, limits.MAX_OUTPUTS),
        ("cells (rows times columns)", rows * (inputs + outputs), limits.MAX_CELLS),
    ):
        if size > limit:
            raise LimitError(f"a table of {size:,} {what} is past the limit of {limit:,}")
