"""The cubes that must each lie whole in one product, and their chart.

An ordinary cover must hold each ON point. A latch's cover must hold each product of its source, and a
hazard-free one each pair of neighbouring ON points. The pairs are never listed. Those across one input
are the points of the AND of the function's two cofactors for that input, and a product holds such a
pair if it holds that point and has no literal of the input. So each input adds one ordinary chart.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import compress

from qmtool import kernel, tuning
from qmtool.equivalence.covers import FlaggedCubes, common_point
from qmtool.kernel.budget import Budget
from qmtool.logic import algebra, limits
from qmtool.logic.cover import Cover
from qmtool.logic.errors import LimitError
from qmtool.logic.function import DONT_CARE, OFF, ON, SILENT, Function
from qmtool.minimizer.checking import out_of_time

Row = tuple[int, ...]
"""The products of which a cover must have one."""

# With these codes for their cells, the OR of two cubes is their consensus: opposed literals give a dash.
_CODES = bytes.maketrans(b"-01", bytes([0, 1, 2]))
_CELLS = bytes.maketrans(bytes([0, 1, 2, 3]), b"-01-")

_UNTIMED_CUBES = 2_000
"""So many cubes and consensus terms take no time to speak of, so they are done even past a time limit."""


class Required:
    """What one output asks of a cover. `whole` asks for its ON rows, and `pairs` for its pairs."""

    def __init__(self, function: Function, output: int, whole: bool, pairs: bool, budget: Budget) -> None:
        """Raises `LimitError` if the pairs take too much room, or more than the budget's time and grace."""
        self._on, memory = function.cover(output, ON), budget.memory
        self._free = _merged(function.cover(output, DONT_CARE), budget)
        self._whole, self._pairs = whole, pairs
        if not whole:
            self._on = _merged(self._on, budget)
            if self._free and _lies_within(self._on, self._free, memory):
                self._on = self._on.select([])
        self._bridges = _consensus_terms(self._on, function.outputs[output], budget) if pairs else {}
        bridges = (cube for cubes in self._bridges.values() for cube in cubes)
        self.seeds = Cover.of(self._on.width, dict.fromkeys([*self._on, *bridges]))
        """Implicants. A cover that holds each of them whole has all that is asked, and maybe more."""

    def rows(self, products: Cover, meter: kernel.Meter) -> Iterator[Row]:
        """The chart of implicants that together have all that is asked. Raises `Exhausted`."""
        everything = range(len(products))
        if self._whole:
            yield from holders(self._on, products, meter)
        else:
            yield from _chart(self._on, self._free, products, everything, meter)
        for index in products.support() if self._pairs else ():
            points = self._on.where(map("-".__eq__, self._on.column(index)))
            points += Cover.of(points.width, self._bridges.get(index, ()))
            spanning = list(compress(everything, map("-".__eq__, products.column(index))))
            # A pair is not asked for if either of its points is a don't-care.
            free = self._free.freed(index)
            yield from _chart(points, free, products.select(spanning), spanning, meter)


def holders(cubes: Cover, products: Cover, meter: kernel.Meter) -> Iterator[Row]:
    """For each cube, the products that hold all of it. Raises `Exhausted`."""
    both = cubes + products
    terms = kernel.Specification(both.width, both.cells, ON * len(both), OFF, [0]).given
    pieces, columns = terms.select(range(len(cubes))), terms.select(range(len(cubes), len(both)))
    return map(tuple, kernel.holders(pieces, columns, meter).rows())


def _chart(
    on: Cover, free: Cover, products: Cover, numbers: Sequence[int], meter: kernel.Meter
) -> Iterator[Row]:
    """The chart of the points of `on` less `free`, with the products called by these numbers."""
    if not on:
        return
    # Terms belong to a specification, and are its ON rows. So the same table is read twice, once for
    # the points and once for the products. The rows that play no part are don't-cares of a second
    # output, which gives both readings one order of the inputs.
    table, idle = on + free + products, SILENT + DONT_CARE
    as_points = (ON + SILENT) * len(on) + (DONT_CARE + SILENT) * len(free) + idle * len(products)
    as_products = idle * (len(on) + len(free)) + (ON + SILENT) * len(products)
    points, columns = (
        kernel.Specification(table.width, table.cells, marks, OFF * 2, [0, 1])
        for marks in (as_points, as_products)
    )
    assert points.columns == columns.columns
    for row in kernel.chart(points, columns.given, meter).rows():
        yield tuple(map(numbers.__getitem__, row))


def _lies_within(cover: Cover, other: Cover, memory: int) -> bool:
    inside, outside = (FlaggedCubes(each.cells, ON * len(each), ON) for each in (cover, other))
    return common_point(cover.width, [inside], [outside], Budget(memory=memory).meter()) is None


def _merged(cover: Cover, budget: Budget) -> Cover:
    """The same points in fewer cubes, where a diagram finds those quickly. Minterms have many more pairs."""
    if len(cover) > 1:
        order = algebra.variable_order(cover)
        with suppress(kernel.Exhausted):
            steps, is_small = tuning.DIAGRAM_COVER_STEPS.of(len(cover)), len(cover) < _UNTIMED_CUBES
            meter = kernel.Meter(int(steps), budget.memory) if is_small else budget.overtime(steps)
            diagram = kernel.Diagram(len(order), meter)
            points = diagram.union(cover.project(order).cells, len(cover))
            merged = Cover(len(order), *diagram.cubes_between(points, points, len(cover)))
            return merged.widen(cover.width, order)
    return cover


def _consensus_terms(cover: Cover, name: str, budget: Budget) -> dict[int, dict[str, None]]:
    """For each input, the consensus of each two cubes that are opposed in it and in no other.

    With the cubes that have no literal of the input, these make up the AND of its two cofactors.
    """
    binate = [index for index in cover.support() if all(cell in cover.column(index) for cell in "01")]
    cubes = list(cover) if binate else []
    codes = [int.from_bytes(cube.encode().translate(_CODES)) for cube in cubes]
    opposed = {  # for a literal, the set of the cubes that have its opposite
        (index, cell): int(cover.column(index)[::-1].translate(str.maketrans("01-", flags)), 2)
        for index in binate
        for cell, flags in (("0", "010"), ("1", "100"))
    }
    terms: dict[int, dict[str, None]] = {}
    found, room = 0, min(limits.MAX_DERIVED_CUBES, limits.MAX_CELLS // max(cover.width, 1))
    for row, cube in enumerate(cubes):
        if row + found > _UNTIMED_CUBES and budget.seconds_left + budget.grace < 0:
            raise out_of_time(f"a hazard-free cover of '{name}' was found")
        literals = [(index, cube[index]) for index in binate if cube[index] != "-"]
        once = twice = 0
        for literal in literals:
            twice |= once & opposed[literal]
            once |= opposed[literal]
        once ^= twice
        for index, cell in literals if once else ():
            partners = once & opposed[index, cell] if cell == "0" else 0
            if (found := found + partners.bit_count()) > room:
                raise LimitError(f"output '{name}' has too many neighbouring products to be made hazard-free")
            while partners:
                last = partners.bit_length() - 1
                partners ^= 1 << last
                cells = (codes[row] | codes[last]).to_bytes(cover.width).translate(_CELLS)
                terms.setdefault(index, {})[cells.decode()] = None
    return terms
