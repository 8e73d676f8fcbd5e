"""A covering problem: every row must have one of its columns chosen."""

from collections.abc import Sequence
from functools import cached_property

from qmtool.kernel.exhausted import Exhausted
from qmtool.kernel.twins.bits import require, set_of

_MOST_INDICES = 2**32 - 3


class Matrix:
    """Rows, each a list of distinct columns below `width`.

    One cover is better than another when it has fewer columns, or as many and less weight. Weights
    are never negative. The functions that take them raise `ValueError` for a row with no column.
    A matrix whose rows, columns or entries cannot be numbered in 32 bits raises `Exhausted`.
    """

    height: int
    width: int
    entries: int
    """The total length of the rows."""

    def __init__(self, rows: Sequence[Sequence[int]], width: int, /) -> None:
        if max(len(rows), width, sum(map(len, rows))) > _MOST_INDICES:
            raise Exhausted
        self._rows = [list(row) for row in rows]
        self._columns: list[list[int]] = [[] for _ in range(width)]
        for number, row in enumerate(self._rows):
            require(not row or 0 <= min(row) <= max(row) < width, "no such column")
            for column in row:
                self._columns[column].append(number)
        self.height, self.width, self.entries = len(rows), width, sum(map(len, rows))

    def rows(self) -> list[list[int]]:
        return [list(row) for row in self._rows]

    @cached_property
    def _row_sets(self) -> list[int]:
        return [set_of(row) for row in self._rows]

    @cached_property
    def _column_sets(self) -> list[int]:
        return [set_of(column) for column in self._columns]

    def _check(self, weights: Sequence[int], start: Sequence[int] = ()) -> None:
        require(len(weights) == self.width, "each column needs a weight")
        require(all(0 <= column < self.width for column in start), "no such column")
        require(all(self._rows), "a row has no column")
