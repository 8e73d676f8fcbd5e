"""Essential columns, dominance and independent blocks: what is left is the cyclic core."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from qmtool.kernel.twins.bits import first, members
from qmtool.kernel.twins.matrix import Matrix
from qmtool.kernel.twins.meter import Meter


def cyclic_core(
    matrix: Matrix, weights: Sequence[int], meter: Meter, /
) -> tuple[list[int], list[tuple[Matrix, list[int]]]]:
    """Forced columns, and blocks with the numbers that their columns have here, fewest entries first.

    The forced columns and a best cover of each block make a best cover of the whole, and with
    irredundant covers an irredundant one. Every row of a block has two columns or more.
    If the meter runs out, all that holds but some dominated rows and columns stay.
    """
    matrix._check(weights)
    core = Remainder(matrix, weights, first(matrix.height), first(matrix.width))
    core.reduce(meter)
    blocks = [(block, columns) for block, columns, _ in core.blocks()]
    return list(members(core.taken)), sorted(blocks, key=lambda block: block[0].entries)


@dataclass
class Remainder:
    """What is left of a problem: the sets of rows still to cover, of columns on offer and of those taken."""

    matrix: Matrix
    weights: Sequence[int]
    rows: int
    columns: int
    taken: int = 0
    forcing_rows: int = 0
    """The rows that were left with one column."""

    def take(self, column: int) -> None:
        self.taken |= 1 << column
        self.columns &= ~(1 << column)
        self.rows &= ~self.matrix._column_sets[column]

    def reduce(self, meter: Meter) -> bool:
        """Apply the three rules until none does anything. Returns False if a row has no column left."""
        while self._take_essentials(meter):
            before = self.rows, self.columns
            self._drop_dominated_rows(meter)
            self._drop_dominated_columns(meter)
            if (self.rows, self.columns) == before:
                return True
        return False

    def blocks(self) -> Iterator[tuple[Matrix, list[int], list[int]]]:
        """The connected parts, with their columns and their rows."""
        waiting = self.rows
        while waiting:
            rows = [next(members(waiting))]
            waiting &= waiting - 1
            place: dict[int, int] = {}
            lists = []
            for row in rows:
                columns = list(members(self.matrix._row_sets[row] & self.columns))
                for column in columns:
                    if column not in place:
                        place[column] = len(place)
                        rows += members(waiting & self.matrix._column_sets[column])
                        waiting &= ~self.matrix._column_sets[column]
                lists.append([place[column] for column in columns])
            yield Matrix(lists, len(place)), list(place), rows

    def _take_essentials(self, meter: Meter) -> bool:
        meter._afford(100 + 10 * self.rows.bit_count())
        for row in members(self.rows):
            columns = self.matrix._row_sets[row] & self.columns
            if columns.bit_count() <= 1 and self.rows >> row & 1:
                if not columns:
                    return False
                self.forcing_rows |= 1 << row
                self.take(columns.bit_length() - 1)
        return True

    def _drop_dominated_rows(self, meter: Meter) -> None:
        row_sets, column_sets = self.matrix._row_sets, self.matrix._column_sets
        for row in members(self.rows):
            if self.rows >> row & 1:
                if not meter._afford(40):
                    return
                self.rows &= ~_having_all(row_sets[row] & self.columns, column_sets, self.rows ^ 1 << row)

    def _drop_dominated_columns(self, meter: Meter) -> None:
        row_sets, column_sets, weights = self.matrix._row_sets, self.matrix._column_sets, self.weights
        for column in members(self.columns):
            if not meter._afford(40):
                return
            rows, others = column_sets[column] & self.rows, self.columns ^ 1 << column
            if not rows or any(
                weights[rival] <= weights[column] for rival in members(_having_all(rows, row_sets, others))
            ):
                self.columns = others


def _having_all(entries: int, across: Sequence[int], lines: int) -> int:
    """Those of some lines that have all these entries; `across` gives the lines of each entry."""
    while entries and lines:
        entry = entries.bit_length() - 1
        lines &= across[entry]
        entries ^= 1 << entry
    return lines
