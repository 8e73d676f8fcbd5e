"""Branch and bound. Every node is reduced, and bounded by rows that have no column in common."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from qmtool.kernel.twins.bits import first, members
from qmtool.kernel.twins.matrix import Matrix
from qmtool.kernel.twins.meter import Meter
from qmtool.kernel.twins.reduction import Core
from qmtool.kernel.twins.swapping import LocalSearch


def branch_and_bound(
    matrix: Matrix, weights: Sequence[int], start: Sequence[int], floor: int, meter: Meter, /
) -> tuple[list[int], int, bool]:
    """Look for a better cover than `start`, which must be one, given that none has under `floor` columns.

    Returns a better cover, which is irredundant, or else `start`; a floor at least as high; and whether
    that cover is proven best, in which case the floor is its length. When the meter runs out it
    returns what it has.
    """
    matrix._check(weights, start)

    def cost(columns: Iterable[int]) -> tuple[int, int]:
        each = [weights[column] for column in columns]
        return len(each), sum(each)

    best, limit = list(start), cost(start)
    root = Core(matrix, weights, first(matrix.height), first(matrix.width))
    pending = [root]
    while pending and limit > (floor, 0):
        if not meter._afford(500):
            return best, floor, False
        core = pending.pop()
        if not core.reduce(meter):
            continue
        apart = _independent_rows(core, meter)
        count, weight = cost(
            [*members(core.taken), *(min(members(row), key=weights.__getitem__) for row in apart)]
        )
        if core is root:
            floor = max(floor, count)
        if (max(count, floor), weight) >= limit:
            continue
        if not core.rows:
            # With a spent meter this only drops the columns that later ones made needless.
            best = LocalSearch(matrix, weights, list(members(core.taken)), 0).run(floor, Meter(0, 0))
            limit = cost(best)
        elif (count + 1, weight) >= limit and core.columns != sum(apart):
            # There is no room for a column that covers none of the independent rows.
            pending.append(replace(core, columns=sum(apart)))
        else:
            column = max(members(apart[0]), key=lambda c: (matrix._column_sets[c] & core.rows).bit_count())
            pending += replace(core, columns=core.columns ^ 1 << column), replace(core)
            pending[-1].take(column)
    return best, len(best), True


def shortlist(
    matrix: Matrix, cover: Sequence[int], count: int, rounds: int, meter: Meter, /
) -> tuple[Matrix, list[int], int]:
    """Narrow the search for the fewest columns to about `count` of them, where a good cover may lie.

    Returns the matrix with the other columns emptied, which keeps all of `cover`; an irredundant cover
    within it; and a number of columns that every cover of the whole needs. More `rounds` may choose
    better.
    """
    weights = [0] * matrix.width
    matrix._check(weights, cover)
    worth = [sum(1 / len(matrix._rows[row]) for row in rows) for rows in matrix._columns]
    listed = {*cover, *sorted(range(matrix.width), key=lambda column: -worth[column])[:count]}
    short = Matrix([[column for column in row if column in listed] for row in matrix._rows], matrix.width)
    apart = _independent_rows(Core(matrix, weights, first(matrix.height), first(matrix.width)), meter)
    return short, LocalSearch(short, weights, [], 0).run(1, Meter(0, 0)), len(apart)


def _independent_rows(core: Core, meter: Meter) -> list[int]:
    """The columns of rows of which no two share any, the shortest row first."""
    meter._afford(25 * core.rows.bit_count())
    rows = (core.matrix._row_sets[row] & core.columns for row in members(core.rows))
    apart, used = [], 0
    for row in sorted(rows, key=int.bit_count):
        if not row & used:
            apart.append(row)
            used |= row
    return apart
