"""Branch and bound. Every node is reduced, and bounded by rows that have no column in common."""

from collections.abc import Sequence
from dataclasses import replace

from qmtool.kernel.twins.bits import first, members
from qmtool.kernel.twins.cyclic_core import Remainder
from qmtool.kernel.twins.matrix import Matrix
from qmtool.kernel.twins.meter import Meter


class BranchAndBound:
    """Looks for a better cover than `start`, which must be one, given that none has under `floor` columns."""

    def __init__(self, matrix: Matrix, weights: Sequence[int], start: Sequence[int], floor: int, /) -> None:
        matrix._check(weights, start)
        self._weights = weights
        self._best, self._floor = list(start), floor
        self._root = Remainder(matrix, weights, first(matrix.height), first(matrix.width))
        self._pending = [self._root]

    def run(self, meter: Meter, /) -> tuple[list[int], int, bool]:
        """Go on from the last run, until the proof or until the meter runs out.

        Returns the best cover so far, which may have needless columns; a floor at least as high as
        before; and whether that cover is proven best, in which case the floor is its length.
        """
        while self._pending and self._cost(self._best) > (self._floor, 0):
            if not meter._afford(500):
                return list(self._best), self._floor, False
            if (core := self._pending.pop()).reduce(meter):
                self._expand(core, independent_rows(core, meter))
        return list(self._best), len(self._best), True

    def _expand(self, core: Remainder, apart: list[int]) -> None:
        limit = self._cost(self._best)
        lightest = (min(members(row), key=self._weights.__getitem__) for row in apart)
        count, weight = self._cost([*members(core.taken), *lightest])
        if core is self._root:
            self._floor = max(self._floor, count)
        if (max(count, self._floor), weight) >= limit:
            return
        if not core.rows:
            self._best = list(members(core.taken))
        elif (count + 1, weight) >= limit and core.columns != sum(apart):
            # There is no room for a column that covers none of the independent rows.
            self._pending.append(replace(core, columns=sum(apart)))
        else:
            rows_of = core.matrix._column_sets
            column = max(members(apart[0]), key=lambda c: (rows_of[c] & core.rows).bit_count())
            self._pending += replace(core, columns=core.columns ^ 1 << column), replace(core)
            self._pending[-1].take(column)

    def _cost(self, columns: Sequence[int]) -> tuple[int, int]:
        return len(columns), sum(self._weights[column] for column in columns)


def independent_rows(core: Remainder, meter: Meter) -> list[int]:
    """The columns of rows of which no two share any, the shortest row first."""
    meter._afford(25 * core.rows.bit_count())
    rows = (core.matrix._row_sets[row] & core.columns for row in members(core.rows))
    apart, used = [], 0
    for row in sorted(rows, key=int.bit_count):
        if not row & used:
            apart.append(row)
            used |= row
    return apart
