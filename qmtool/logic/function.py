"""A Boolean function of several outputs, as a table of cubes."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Self

from qmtool.logic import limits
from qmtool.logic.cover import Cover
from qmtool.logic.errors import LimitError

ON, OFF, DONT_CARE, SILENT = "1", "0", "-", "~"

_FLAGS = {mark: bytes(byte == ord(mark) for byte in range(256)) for mark in (ON, OFF, DONT_CARE)}
_LONG_TABLE = 4096
"""From this many rows on, an output is read only within its span."""
_ROWS_AT_ONCE = 256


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
    _spans: list[range] = field(default_factory=list, init=False, repr=False, compare=False)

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

    @property
    def cell_count(self) -> int:
        """Rows times columns."""
        return len(self.cubes.cells) + len(self.marks)

    def column(self, output: int) -> str:
        """What each row says of one output."""
        if len(self.cubes) < _LONG_TABLE:
            return self.marks[output :: len(self.outputs)]
        span, width = self.span(output), len(self.outputs)
        spoken = self.marks[span.start * width + output : span.stop * width : width]
        return (SILENT * span.start + spoken).ljust(len(self.cubes), SILENT)

    def span(self, output: int) -> range:
        """A stretch of rows outside which all are silent on one output.

        A collapsed network has each output's rows together, so this spares a walk through all the others.
        """
        if len(self.cubes) < _LONG_TABLE:
            return range(len(self.cubes))
        if not self._spans:
            self._spans.extend(_spans_of(self.marks, len(self.outputs)))
        return self._spans[output]

    def row_marks(self, row: int) -> str:
        """What one row says of each output."""
        return self.marks[row * len(self.outputs) : (row + 1) * len(self.outputs)]

    def cover(self, output: int, mark: str) -> Cover:
        """The rows that give an output this mark. The implied set has none."""
        column = self.column(output)
        rows = range(max(column.find(mark), 0), column.rfind(mark) + 1)
        return self.cubes.within(rows).where(column[rows.start : rows.stop].encode().translate(_FLAGS[mark]))


def _spans_of(marks: str, width: int) -> list[range]:
    """Each output's span, roughly. The rows are read in blocks, which stay in the processor's cache."""
    spans, count = [range(0)] * width, len(marks) // width
    for start in range(0, count, _ROWS_AT_ONCE):
        stop = min(start + _ROWS_AT_ONCE, count)
        block = marks[start * width : stop * width]
        if block == block[:width] * (stop - start):
            block = block[:width]
        for output, span in enumerate(spans):
            if block[output::width].strip(SILENT):
                spans[output] = range(span.start if span else start, stop)
    return spans


def check_size(inputs: int, outputs: int, rows: int) -> None:
    """Refuse a table that is past the limits, before it is built."""
    for what, size, limit in (
        ("inputs", inputs, limits.MAX_INPUTS),
        ("outputs", outputs, limits.MAX_OUTPUTS),
        ("cells (rows times columns)", rows * (inputs + outputs), limits.MAX_CELLS),
    ):
        if size > limit:
            raise LimitError(f"a table of {size:,} {what} is past the limit of {limit:,}")
