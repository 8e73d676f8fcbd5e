"""What holds where the rows of a table overlap and say different things."""

from collections.abc import Callable
from dataclasses import replace

from qmtool.logic import algebra
from qmtool.logic.clash import Clash, find_clash
from qmtool.logic.cover import Cover
from qmtool.logic.errors import InputError, Location, QmtoolWarning, Warn
from qmtool.logic.function import DONT_CARE, OFF, ON, SILENT, Function

Locate = Callable[[int, int], Location]
"""The place of a row's cell for an output."""


def lists_products(rows: Function) -> bool:
    """Whether it has the shape of Digital's export of prime implicants.

    That gives the products of each output in turn, with a 1 for that output and 0 for all others.
    """
    width = len(rows.outputs)
    if width < 2 or "-" not in rows.cubes.cells or rows.marks.count(OFF) != len(rows.cubes) * (width - 1):
        return False
    owners = [rows.row_marks(row).find(ON) for row in range(len(rows.cubes))]
    return owners == sorted(owners) and set(owners) == set(range(width))


def contradiction(rows: Function, clash: Clash, locate: Locate) -> InputError:
    (first, was), (second, becomes) = sorted([(clash.on_row, ON), (clash.off_row, OFF)])
    return InputError(
        f"output '{rows.outputs[clash.output]}' is {becomes} here but {was} on line "
        f"{locate(first, 0).line}; both rows hold the input {clash.point}",
        locate(second, clash.output),
    )


def settled(rows: Function, zero_wins: bool, locate: Locate, warn: Warn) -> Function:
    """The same rows, but with no don't-care that overlaps a 0.

    Unless `zero_wins`, the row with fewer dashes does, since it makes an exception to the other.
    """
    over_one, over_zero = (_free_over(rows, mark) for mark in (ON, OFF))
    if over_one:
        warn(_overlap(rows, over_one, ON, "it is don't-care", locate))
    if not over_zero:
        return rows
    width, marks, parted = len(rows.outputs), bytearray(rows.marks, "ascii"), []
    for output in range(width):
        zeros, free = rows.cover(output, OFF), rows.cover(output, DONT_CARE)
        free = algebra.difference(free, zeros) if zero_wins else _exceptions(free, zeros)
        parted.append({DONT_CARE: free, OFF: algebra.difference(zeros, free)})
        marks[output::width] = rows.column(output).replace(OFF, SILENT).replace(DONT_CARE, SILENT).encode()
    if not zero_wins:
        outcome = "the row with fewer x wins, or else the 0, though Digital always takes the don't-care"
        warn(_overlap(rows, over_zero, OFF, outcome, locate))
    added = Function.from_covers(rows.inputs, rows.outputs, parted, rows.rest)
    return replace(rows, cubes=rows.cubes + added.cubes, marks=marks.decode() + added.marks)


def _free_over(rows: Function, mark: str) -> Clash | None:
    """A don't-care row, as the `off_row`, that overlaps a row with this mark."""
    other = OFF if mark == ON else ON
    marks = rows.marks.replace(other, SILENT).replace(mark, ON).replace(DONT_CARE, OFF)
    return find_clash(replace(rows, marks=marks))


def _overlap(rows: Function, clash: Clash, mark: str, outcome: str, locate: Locate) -> QmtoolWarning:
    message = (
        f"output '{rows.outputs[clash.output]}' is don't-care here but {mark} on line "
        f"{locate(clash.on_row, 0).line}; at the input {clash.point}, which both hold, {outcome}"
    )
    return QmtoolWarning(message, locate(clash.off_row, clash.output))


def _exceptions(free: Cover, zeros: Cover) -> Cover:
    """The don't-care points that lie in no 0 row with as few dashes as their own."""
    free_sizes, zero_sizes = ([cube.count("-") for cube in cover] for cover in (free, zeros))
    kept = Cover(free.width)
    for size in sorted(set(free_sizes)):
        kept += algebra.difference(
            free.where(each == size for each in free_sizes), zeros.where(each <= size for each in zero_sizes)
        )
    return kept
