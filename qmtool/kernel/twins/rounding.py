"""A shortlist of the columns among which a good cover is likely to lie."""

from collections.abc import Sequence

from qmtool.kernel.twins.bits import first
from qmtool.kernel.twins.branch import independent_rows
from qmtool.kernel.twins.cyclic_core import Remainder
from qmtool.kernel.twins.local_search import LocalSearch
from qmtool.kernel.twins.matrix import Matrix
from qmtool.kernel.twins.meter import Meter


def shortlist(
    matrix: Matrix, cover: Sequence[int], count: int, rounds: int, meter: Meter, /
) -> tuple[Matrix, list[int], int, list[float]]:
    """Narrow the search for the fewest columns to about `count` of them, where a good cover may lie.

    Returns the matrix with the other columns emptied, which keeps all of `cover`; an irredundant cover
    within it; a number of columns that every cover of the whole needs; and a price for each row, or none,
    for the local search. More `rounds` may choose better.
    """
    weights = [0] * matrix.width
    matrix._check(weights, cover)
    worth = [sum(1 / len(matrix._rows[row]) for row in rows) for rows in matrix._columns]
    listed = {*cover, *sorted(range(matrix.width), key=lambda column: -worth[column])[:count]}
    short = Matrix([[column for column in row if column in listed] for row in matrix._rows], matrix.width)
    apart = independent_rows(Remainder(matrix, weights, first(matrix.height), first(matrix.width)), meter)
    return short, LocalSearch(short, weights, [], 0).run(1, Meter(0, 0)), len(apart), []
