"""Compares two tables over the same multiple-valued inputs, by containment of cubes.

It splits on the variables themselves, so it does not rest on the one-hot problem that the minimizer solves.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import reduce
from itertools import product
from operator import and_

from qmtool.equivalence.covers import BREACHES, FlaggedCubes, Mismatch, common_point, regions
from qmtool.equivalence.work import Work
from qmtool.logic.function import ON, Function
from qmtool.logic.multiple_valued import Fields, allowed
from qmtool.logic.row_index import RowIndex, intersection, members

_STEPS_PER_SPLIT = 20_000
_ANY_MEMORY = 1 << 62


def first_valued_mismatch(
    spec: Function, impl: Function, fields: Fields, work: Work | None = None
) -> Mismatch | None:
    """A one-hot point at which `spec` asks for a value, and `impl` has the other or leaves it open.

    Raises `Exhausted` if `work` is given and runs out.
    """
    # The implementation's rows come first. They are mostly few, and so their sets stay small integers.
    both = replace(spec, cubes=impl.cubes + spec.cubes, marks=impl.marks + spec.marks)
    rows = _Rows(both, fields, work or Work(math.inf))
    starts = len(impl.cubes), 0
    for output in range(len(spec.outputs)):
        columns = spec.column(output), impl.column(output)
        for values in BREACHES:
            for pair in product(*map(regions, columns, (spec.rest[output], impl.rest[output]), values)):
                sides = list(zip(columns, pair, starts, strict=True))
                inside = [
                    rows.marked(column, part.inside) << start for column, part, start in sides if part.inside
                ]
                outside = sum(rows.marked(column, part.outside) << start for column, part, start in sides)
                for cube in rows.common_cubes(inside):
                    if (point := rows.point_outside(cube, outside)) is not None:
                        return Mismatch(output, point, *values)
    return None


class _Rows(RowIndex):
    def __init__(self, table: Function, fields: Fields, work: Work) -> None:
        super().__init__(table, fields)
        self._cubes = table.cubes
        self._work = work

    def common_cubes(self, sets: list[int]) -> Iterator[str]:
        """Cubes that make up the points in each of these sets of rows, which are at most two."""
        if not sets:
            yield "-" * self.fields.width
            return
        fewer, *more = sorted(sets, key=int.bit_count)
        for cube in map(self._cubes.__getitem__, members(fewer)):
            if more:
                yield from (
                    intersection(cube, self._cubes[row]) for row in members(self.meeting(cube, *more))
                )
            elif not self.fields.is_empty(cube):
                yield cube

    def point_outside(self, cube: str, rows: int) -> str | None:
        """A point of a cube that is in none of these rows, or None: the tautology check."""
        rows = self.meeting(cube, rows)
        cells, choices = cube[: self.fields.binary], [allowed(field) for field in self.fields.of(cube)]
        free = (
            sides["0"] & rows & sides["1"]
            for cell, sides in zip(cells, self.binary, strict=True)
            if cell == "-"
        )
        holding_cells = reduce(and_, free, rows)
        holding = [
            reduce(and_, map(sets.__getitem__, values), rows)
            for sets, values in zip(self.values, choices, strict=True)
        ]
        chosen = [values[0] for values in choices]
        covered: set[tuple[int, tuple[int, ...]]] = set()

        def search(rows: int, open_variables: tuple[int, ...]) -> str | None:
            """The point's binary cells. Its values are left in `chosen`."""
            self._work.spend(_STEPS_PER_SPLIT)
            splitting = tuple(variable for variable in open_variables if rows & ~holding[variable])
            if (rows, splitting) in covered or reduce(
                and_, map(holding.__getitem__, splitting), rows & holding_cells
            ):
                return None
            covered.add((rows, splitting))
            if not splitting:
                return self._cells_outside(cells, rows)
            variable = max(splitting, key=lambda variable: (rows & ~holding[variable]).bit_count())
            at_value = {rows & self.values[variable][value]: value for value in choices[variable]}
            tried: list[int] = []
            for left in sorted(at_value, key=int.bit_count):
                # More rows cover at least as much, so a value that has all of another's rows needs no search.
                if all(fewer & ~left for fewer in tried):
                    chosen[variable] = at_value[left]
                    if (
                        found := search(left, tuple(other for other in splitting if other != variable))
                    ) is not None:
                        return found
                    tried.append(left)
            return None

        found = search(rows, tuple(range(len(choices))))
        return None if found is None else self.fields.point(found, chosen)

    def _cells_outside(self, cells: str, rows: int) -> str | None:
        others = "".join(self._cubes[row][: len(cells)] for row in members(rows))
        outside = FlaggedCubes(others, ON * rows.bit_count(), ON)
        meter = self._work.meter(math.inf, _ANY_MEMORY)
        point = common_point(len(cells), [FlaggedCubes(cells, ON, ON)], [outside], meter)
        self._work.steps -= meter.spent
        return point
