"""Covering problems whose columns are terms."""

from collections import defaultdict

from qmtool.kernel.twins.bits import first, members, require, transposed
from qmtool.kernel.twins.cube_index import CubeIndex
from qmtool.kernel.twins.matrix import Matrix
from qmtool.kernel.twins.meter import Meter
from qmtool.kernel.twins.specification import Specification
from qmtool.kernel.twins.terms import Terms

_ENTRY_BYTES = 40


def chart(spec: Specification, terms: Terms, meter: Meter, /) -> Matrix:
    """The prime implicant chart, for any terms that together cover the function.

    Each row is the set of terms that hold some ON point of some output, and each such set contains
    a row. So columns cover the chart just when their terms cover the function.
    Raises `Exhausted`, or `ValueError` if the terms are no cover.
    """
    spec.given._check_shape(terms)
    count = len(terms)
    rows = _Rows(meter)
    cubes = [term & spec._cube_bits for term in terms._items]
    unfed = transposed([term >> 2 * spec.inputs for term in terms._items], spec.outputs)
    index = CubeIndex(cubes + [cube for output in spec._outputs for cube in output.free], spec.inputs)
    start = count
    for output, others in zip(spec._outputs, unfed, strict=True):
        free = first(len(output.free)) << start
        start += len(output.free)
        for cube in output.on:
            pending: list[tuple[int, int, list[int] | None]] = [
                (cube, index.meeting(cube, first(count) & ~others | free, meter), None)
            ]
            while pending:
                region, live, inputs = pending.pop()
                whole, sides = index.split(region, live, inputs, meter)
                if whole & free or rows.has_one_within(whole):
                    continue
                if whole == live:
                    require(whole, "the terms do not cover the function")
                    rows.add(whole)
                elif index.gap(region, live & (free | rows.essential), meter) is not None:
                    pending += sides
    return Matrix(rows.lists, count)


class _Rows:
    """The rows so far, each filed under its last column."""

    def __init__(self, meter: Meter) -> None:
        self.lists: list[list[int]] = []
        self.essential = 0
        self._meter = meter
        self._filed: dict[int, list[int]] = defaultdict(list)
        self._last_columns = 0
        self._bytes = 0

    def add(self, row: int) -> None:
        self.lists.append(list(members(row)))
        self._bytes += _ENTRY_BYTES * row.bit_count() + row.bit_length() // 8
        self._meter._spend(20 + 8 * row.bit_count(), self._bytes)
        self._filed[row.bit_length() - 1].append(row)
        self._last_columns |= 1 << row.bit_length() - 1
        if row.bit_count() == 1:
            self.essential |= row

    def has_one_within(self, columns: int) -> bool:
        if columns & self.essential:
            return True
        for column in members(columns & self._last_columns):
            self._meter._spend(20 + 4 * len(self._filed[column]))
            if any(row & columns == row for row in self._filed[column]):
                return True
        return False


def holders(pieces: Terms, terms: Terms, meter: Meter, /) -> Matrix:
    """A row for each piece: the terms that hold all of it, in all its outputs. Raises `Exhausted`."""
    pieces._check_shape(terms)
    inputs, outputs = pieces._shape
    having = transposed(pieces._items, 2 * inputs + outputs)
    rows: list[list[int]] = [[] for _ in range(len(pieces))]
    entries = 0
    for number, term in enumerate(terms._items):
        inside = first(len(pieces))
        for bit in members(term):
            inside &= having[bit]
        for piece in members(inside):
            rows[piece].append(number)
        entries += inside.bit_count()
        meter._spend(50 + 8 * (term.bit_count() + inside.bit_count()), _ENTRY_BYTES * entries)
    return Matrix(rows, len(terms))
