"""The checker's two questions about sets of points. None of the minimizer's searches is used here."""

from collections import Counter
from collections.abc import Iterator
from functools import reduce
from operator import or_

from qmtool.kernel.twins.bits import cells_of, cube_of, first, members, opposite, require, transposed
from qmtool.kernel.twins.meter import Meter


class PointSet:
    """A union of cubes of `width` inputs, at first of none."""

    def __init__(self, width: int, /) -> None:
        self._width = width
        self._cubes: list[int] = []

    def add(self, cells: str, flags: str, wanted: str, /) -> None:
        """Add the rows of a table whose flag, one character a row, is among `wanted`."""
        width = self._width
        require(len(cells) == len(flags) * width, "the rows do not fit")
        self._cubes += (
            cube_of(cells[row * width : (row + 1) * width])
            for row, flag in enumerate(flags)
            if flag in wanted
        )

    def add_from(self, table: "PointSet", flags: str, wanted: str, /) -> None:
        """The same for a table whose rows are the cubes of another set, so that it is read only once."""
        fits = table is not self and table._width == self._width and len(table._cubes) == len(flags)
        require(fits, "the rows do not fit")
        self._cubes += (cube for cube, flag in zip(table._cubes, flags, strict=True) if flag in wanted)

    def point_outside(self, other: "PointSet", meter: Meter, /) -> str | None:
        """A point of this set that is not in the other, as 0s and 1s, or None. Raises `Exhausted`."""
        everything = PointSet(self._width)
        everything._cubes.append(0)
        return self.point_inside(everything, other, meter)

    def point_inside(self, other: "PointSet", unless: "PointSet", meter: Meter, /) -> str | None:
        """A point of this set and the other that is not in `unless`, or None. Raises `Exhausted`."""
        require(other._width == unless._width == self._width, "the widths differ")
        few, many = sorted((self._cubes, other._cubes), key=len)
        partners, barred = _Sieve(many, self._width, meter), _Sieve(unless._cubes, self._width, meter)
        for cube in few:
            for partner in partners.meeting(cube):
                part = cube | partner
                point = _left_out([each & ~part for each in barred.meeting(part)], meter)
                if point is not None:
                    return cells_of(part | point, self._width).replace("-", "0")
        return None


class _Sieve:
    """Finds the cubes of a list that meet a given one, without a look at each."""

    def __init__(self, cubes: list[int], width: int, meter: Meter) -> None:
        self._cubes = cubes
        self._having = transposed(cubes, 2 * width)
        self._meter = meter

    def meeting(self, cube: int) -> Iterator[int]:
        self._meter._spend(30 + cube.bit_count() * (8 + len(self._cubes) // 256))
        apart = reduce(or_, (self._having[literal ^ 1] for literal in members(cube)), 0)
        return (self._cubes[row] for row in members(first(len(self._cubes)) & ~apart))


def _left_out(cubes: list[int], meter: Meter) -> int | None:
    """A cube that misses all of these, or None: the tautology check by unate recursion."""
    pending = [(cubes, 0)]
    while pending:
        cubes, part = pending.pop()
        meter._spend(50 + 20 * len(cubes))
        if not cubes:
            return part
        if 0 in cubes:
            continue
        used = reduce(or_, cubes)
        if away := opposite(used) & ~used:
            sides = [away]
        else:
            fewest = min(map(int.bit_count, cubes))
            uses = Counter(k // 2 for cube in cubes if cube.bit_count() == fewest for k in members(cube))
            v = uses.most_common(1)[0][0]
            sides = [1 << 2 * v, 2 << 2 * v]
        for side in sides:
            clash = opposite(side)
            pending.append(([cube & ~side for cube in cubes if not cube & clash], part | side))
    return None
