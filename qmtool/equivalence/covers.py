"""Compares two tables over the same columns, by containment of cubes. Nothing is complemented."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

from qmtool import kernel
from qmtool.logic.function import DONT_CARE, OFF, ON, Function

_ENDLESS = 1 << 62

BREACHES = ((ON, OFF), (OFF, ON), (ON, DONT_CARE), (OFF, DONT_CARE))
"""What a specification may ask for at a point, and what an implementation must not have there."""


class Mismatch(NamedTuple):
    output: int
    point: str
    expected: str
    """The specification's value there, ON or OFF."""
    found: str
    """The implementation's: the other of the two, or DONT_CARE."""


class Region(NamedTuple):
    """The points in a row with the mark `inside`, or all if that is None, less those in `outside`'s rows."""

    inside: str | None
    outside: str


class FlaggedCubes(NamedTuple):
    """The cubes whose flag is one of `wanted`."""

    cells: str
    flags: str
    wanted: str


def first_mismatch(spec: Function, impl: Function, meter: kernel.Meter | None = None) -> Mismatch | None:
    """A point at which `spec` asks for a value, and `impl` has the other or leaves it open.

    Raises `Exhausted` if a meter is given and runs out.
    """
    meter = meter or kernel.Meter(_ENDLESS, _ENDLESS)
    width = len(spec.inputs)
    tables = _all_rows(spec), _all_rows(impl)
    everything = kernel.PointSet(width)
    everything.add("-" * width, ON, ON)
    for output in range(len(spec.outputs)):
        columns = spec.column(output), impl.column(output)
        for values, pair in _breaches(*map(_marks_in, columns), spec.rest[output], impl.rest[output]):
            inside, outside = [], kernel.PointSet(width)
            for table, column, region in zip(tables, columns, pair, strict=True):
                if region.inside:
                    inside.append(kernel.PointSet(width))
                    inside[-1].add_from(table, column, region.inside)
                if region.outside:
                    outside.add_from(table, column, region.outside)
            first, second, *_ = *inside, everything, everything
            if (point := first.point_inside(second, outside, meter)) is not None:
                return Mismatch(output, point, *values)
    return None


def _all_rows(function: Function) -> kernel.PointSet:
    rows = kernel.PointSet(len(function.inputs))
    rows.add(function.cubes.cells, ON * len(function.cubes), ON)
    return rows


def _marks_in(column: str) -> str:
    return ON * (ON in column) + OFF * (OFF in column) + DONT_CARE * (DONT_CARE in column)


@cache
def _breaches(
    spec_marks: str, impl_marks: str, spec_rest: str, impl_rest: str
) -> list[tuple[tuple[str, str], tuple[Region, Region]]]:
    """For outputs that have rows with these marks: each breach, with the pairs of regions that make it."""
    return [
        ((asked, found), pair)
        for asked, found in BREACHES
        for pair in product(regions(spec_marks, spec_rest, asked), regions(impl_marks, impl_rest, found))
    ]


def regions(column: str, rest: str, value: str) -> Iterator[Region]:
    """The regions that together are the points at which an output with these marks has this value."""
    if value == rest:
        yield Region(None, "".join(mark for mark in (ON, OFF, DONT_CARE) if mark != value))
    if value in column:
        yield Region(value, {ON: DONT_CARE, DONT_CARE: OFF, OFF: ""}[value])


def common_point(
    width: int, inside: Sequence[FlaggedCubes], outside: Sequence[FlaggedCubes], meter: kernel.Meter
) -> str | None:
    """A point that is in each of `inside`, which are at most two, and in none of `outside`."""

    def union(*parts: FlaggedCubes) -> kernel.PointSet:
        points = kernel.PointSet(width)
        for part in parts:
            points.add(*part)
        return points

    first, *second = inside or [FlaggedCubes("-" * width, ON, ON)]
    if second:
        [other] = second
        return union(first).point_inside(union(other), union(*outside), meter)
    return union(first).point_outside(union(*outside), meter)
