"""The steps from which a certificate's proof is made."""

from collections.abc import Sequence
from functools import reduce
from operator import or_

from qmtool.kernel.twins.bits import cube_of, first, members, opposite, require, set_of
from qmtool.kernel.twins.cube_index import CubeIndex
from qmtool.kernel.twins.cyclic_core import Remainder
from qmtool.kernel.twins.matrix import Matrix
from qmtool.kernel.twins.meter import Meter
from qmtool.kernel.twins.specification import Specification
from qmtool.kernel.twins.terms import Terms


def terms_of(spec: Specification, cells: str, marks: str, /) -> Terms:
    """The reverse of `spec.text`. Cells outside `spec.columns` are left out."""
    width, outputs = spec._width, spec.outputs
    count = len(marks) // outputs if outputs else 0
    require((len(marks), len(cells)) == (count * outputs, count * width), "the rows do not fit")
    return spec._terms(
        spec._term(
            cube_of("".join(cells[row * width + column] for column in spec.columns)),
            set_of(j for j in range(outputs) if marks[row * outputs + j] == "1"),
        )
        for row in range(count)
    )


def points_of_rows(
    spec: Specification, terms: Terms, chart: Matrix, rows: Sequence[int], meter: Meter, /
) -> Terms:
    """For each of some rows of the chart of `terms`, an ON point that only terms of that row hold.

    A point binds all of `spec.columns` and feeds one output. Raises `Exhausted`.
    """
    require(terms._shape == spec.given._shape, "the terms differ in shape")
    require(chart.width == len(terms), "the chart is not of these terms")
    require(all(0 <= row < chart.height for row in rows), "no such row")
    common = {row: reduce(or_, (terms._items[t] for t in chart._rows[row]), 0) for row in rows}
    zeros = set_of(range(0, 2 * spec.inputs, 2))
    found: dict[int, int] = {}
    for j, output in enumerate(spec._outputs):
        feeding = spec._feeding(terms._items, j)
        places = {number: place for place, number in enumerate(feeding)}
        index = CubeIndex([*feeding.values(), *output.free], spec.inputs)
        for row, term in common.items():
            if row in found or term & spec._output_bit(j):
                continue
            others = index.all & ~set_of(places[t] for t in chart._rows[row])
            for region in output.on_regions(term & spec._cube_bits, meter):
                if (gap := index.gap(region, others, meter)) is not None:
                    found[row] = spec._term(gap | zeros & ~opposite(gap), 1 << j)
                    break
    require(len(found) == len(common), "the chart is not of these terms")
    return spec._terms(found[row] for row in rows)


def needed_rows(
    matrix: Matrix, taken: Sequence[int], dropped: Sequence[int], meter: Meter, /
) -> tuple[bool, list[int], list[tuple[Matrix, list[int]]]]:
    """The rows that a proof still needs, once some columns are taken and some dropped.

    Returns True, lone rows, and blocks with the numbers that their rows have here. No column that is
    left has two lone rows, a lone row and a block's, or rows of two blocks; and its rows in a block all
    lie in one column of that block. A column for each lone row and a best cover of each block are as
    few as a best cover of the whole. If a row has no column left, it returns False and that row alone.
    """
    named = [*taken, *dropped]
    known = all(0 <= column < matrix.width for column in named)
    require(known and len(set(named)) == len(named), "no such column, or one named twice")
    core = Remainder(matrix, [0] * matrix.width, first(matrix.height), first(matrix.width) & ~set_of(dropped))
    for column in taken:
        core.take(column)
    if not core.reduce(meter):
        return False, [next(r for r in members(core.rows) if not matrix._row_sets[r] & core.columns)], []
    blocks = [(block, rows) for block, _, rows in core.blocks()]
    return True, list(members(core.forcing_rows)), sorted(blocks, key=lambda block: block[0].entries)


def whole_prices(
    matrix: Matrix, goal: int, start: Sequence[float], rounds: int, meter: Meter, /
) -> tuple[list[int], int, list[int], int, list[int], list[float]]:
    """Whole prices on the rows, and what they show about the covers of fewer than `goal` columns.

    A column costs the sum of its rows' prices. Returns:
    - the prices, none of them negative;
    - a bound, at most their total over the cost of the dearest column, rounded up;
    - useless columns: by that same bound on the rows that it leaves, a cover with one has `goal` or more;
    - another column to branch on, and its rows. These mean nothing if the bound reaches `goal`;
    - a `start` for a later call, with a number for each row. The first call's is empty.
    More `rounds` may give a higher bound. It stops early when the meter runs out.
    """
    matrix._check([0] * matrix.width)
    require(len(start) in (0, matrix.height), "each row needs a price")
    meter._afford(500 + 25 * matrix.height)
    # Rows that have no column in common get the price 1.
    prices, used = [0] * matrix.height, 0
    order = sorted(range(matrix.height), key=lambda row: len(matrix._rows[row]))
    for row in order:
        if not matrix._row_sets[row] & used:
            prices[row] = 1
            used |= matrix._row_sets[row]
    bound = sum(prices)
    useless = list(members(first(matrix.width) & ~used)) if bound + 1 == goal else []
    column = max(matrix._rows[order[0]], key=lambda column: len(matrix._columns[column]))
    return prices, bound, useless, column, list(matrix._columns[column]), list(map(float, prices))
