"""Compares two tables over the same columns, by containment of cubes. Nothing is complemented."""

from collections.abc import Iterator
from dataclasses import dataclass

from qmtool import kernel
from qmtool.logic.function import DONT_CARE, OFF, ON, Function

_ENDLESS = 1 << 62


@dataclass(frozen=True)
class Mismatch:
    output: int
    point: str
    expected: str
    """The specification's value there, ON or OFF."""


def first_mismatch(spec: Function, impl: Function, meter: kernel.Meter | None = None) -> Mismatch | None:
    """A point at which `impl`, which has no don't-cares, breaks `spec`.

    Raises `Exhausted` if a meter is given and runs out.
    """
    meter = meter or kernel.Meter(_ENDLESS, _ENDLESS)
    for output in range(len(spec.outputs)):
        for expected, point in _suspects(spec, impl, output, meter):
            if point is not None:
                return Mismatch(output, point, expected)
    return None


def _suspects(
    spec: Function, impl: Function, output: int, meter: kernel.Meter
) -> Iterator[tuple[str, str | None]]:
    """For ON and for OFF, a point that should have that value and does not, or None."""
    width, spec_column, impl_column = len(spec.inputs), spec.column(output), impl.column(output)
    listed = OFF if impl.rest[output] == ON else ON

    def points(spec_marks: str, with_impl: bool = False) -> kernel.PointSet:
        union = kernel.PointSet(width)
        if spec_marks:
            union.add(spec.cubes.cells, spec_column, spec_marks)
        if with_impl:
            union.add(impl.cubes.cells, impl_column, listed)
        return union

    for value, other, excused in ((ON, OFF, DONT_CARE), (OFF, ON, "")):
        implied = spec.rest[output] == value
        if value == listed and implied:
            everything = kernel.PointSet(width)
            everything.add("-" * width, ON, ON)
            yield value, everything.point_outside(points(other + DONT_CARE, with_impl=True), meter)
        elif value == listed:
            yield value, points(value).point_outside(points(excused, with_impl=True), meter)
        elif implied:
            yield value, points("", with_impl=True).point_outside(points(other + DONT_CARE), meter)
        else:
            yield value, points(value).point_inside(points("", with_impl=True), points(excused), meter)
