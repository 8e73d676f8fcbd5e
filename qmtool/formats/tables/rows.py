"""A function as the rows of a truth table, each of which gives every output's value.

A table's `0` says that an output is 0, where a PLA's only says that a product does not feed it.
So rows that overlap must agree, and the products of several outputs have to be parted.
"""

from dataclasses import replace
from typing import NamedTuple

from qmtool import kernel
from qmtool.formats.common.lowering import warn_of_lost_phase
from qmtool.formats.common.names import Ports, written_ports
from qmtool.formats.common.points import value_columns
from qmtool.formats.format import WriteOptions
from qmtool.formats.tables.meaning import UNLISTED
from qmtool.logic import algebra, limits
from qmtool.logic.algebra import FALSE, TRUE
from qmtool.logic.clash import find_clash
from qmtool.logic.collapse import as_function
from qmtool.logic.cover import Cover
from qmtool.logic.design import Design
from qmtool.logic.errors import InputError, LimitError, QmtoolWarning, Warn
from qmtool.logic.function import DONT_CARE, OFF, ON, SILENT, Function

_ADDED_ROWS = 1 << 16
"""The rows that a table may gain so that any tool can read it."""
_STEPS = 500_000_000
_WIDE_INPUTS, _WIDE_STEPS = 20, 150_000_000
"""Past this many inputs in use, a listing that has not ended soon seldom ends at all."""


class TruthTable(NamedTuple):
    ports: Ports
    columns: list[str]
    """The cells of each input, and then of each output."""
    comment: str
    """A line that must stand above the header, if any."""


def table_of(design: Design, target: str, options: WriteOptions, warn: Warn) -> TruthTable:
    function = as_function(design)
    if not function.outputs:
        raise InputError("a table needs at least one output")
    if design.latches:
        warn(QmtoolWarning("a table cannot hold latches; their signals become inputs and outputs"))
    warn_of_lost_phase(design, "a table", warn)
    ports = written_ports(Ports(function.inputs, function.outputs), target, warn)
    if options.all_rows:
        return TruthTable(ports, _every_row(function), "")
    rows, comment = _with_every_value(function), ""
    if rows is None:
        rows = _filled(function) or function
        comment = f"{UNLISTED} {' '.join(function.rest).replace(DONT_CARE, 'x')}\n"
        silent = ", and ~ stands where a row says nothing of an output" * (SILENT in rows.marks)
        message = f"the rows are too many to list; a comment gives the value of those left out{silent}"
        warn(QmtoolWarning(f"{message}; only qmtool reads that"))
    columns = [rows.cubes.column(index) for index in range(rows.cubes.width)]
    return TruthTable(ports, columns + [rows.column(output) for output in range(len(rows.outputs))], comment)


def _with_every_value(function: Function) -> Function | None:
    """Rows that hold every input and agree where they overlap, unless those are too many."""
    filled, order = _filled(function), algebra.variable_order(function.cubes)
    cubes = function.cubes.project(order)
    most = min(_ADDED_ROWS + len(cubes), limits.MAX_CELLS // (len(function.inputs) + len(function.outputs)))
    steps = (_WIDE_STEPS if len(order) > _WIDE_INPUTS else _STEPS) + 100 * len(cubes.cells)
    diagram = kernel.Diagram(len(order), kernel.Meter(steps, limits.MAX_DIAGRAM_BYTES))
    cells, marks = ([filled.cubes.cells], [filled.marks]) if filled else ([], [])
    try:
        if filled:
            regions = {function.rest: diagram.negate(diagram.union(cubes.cells, len(cubes)))}
        else:
            regions = _regions(
                diagram, replace(function, inputs=function.inputs[: len(order)], cubes=cubes), most
            )
        for values, region in regions.items():
            added = Cover(len(order), *diagram.cubes_between(region, region, most))
            most -= len(added)
            cells.append(added.widen(len(function.inputs), order).cells)
            marks.append(values * len(added))
    except kernel.Exhausted:
        return None
    count = sum(map(len, marks)) // len(function.outputs)
    return replace(function, cubes=Cover(len(function.inputs), count, "".join(cells)), marks="".join(marks))


def _filled(function: Function) -> Function | None:
    """The function's own rows, each with the implied value where it is silent, if they then agree."""
    width = len(function.outputs)
    marks = bytearray(function.marks, "ascii")
    for output, rest in enumerate(function.rest):
        marks[output::width] = function.column(output).replace(SILENT, rest).encode()
    filled = marks.decode()
    ones, frees = filled.replace(DONT_CARE, OFF), filled.replace(ON, OFF).replace(DONT_CARE, ON)
    if any(find_clash(replace(function, marks=flags)) for flags in (ones, frees)):
        return None
    return replace(function, marks=filled)


def _regions(diagram: kernel.Diagram, function: Function, most: int) -> dict[str, int]:
    """For each combination of the outputs' values, the inputs that give it."""
    regions = {"": TRUE}
    for output, rest in enumerate(function.rest):
        points, left = dict.fromkeys((ON, DONT_CARE, OFF), FALSE), TRUE
        for mark in (OFF, DONT_CARE, ON):
            cover = function.cover(output, mark)
            points[mark] = diagram.conjoin(left, diagram.union(cover.cells, len(cover)))
            left = diagram.xor(left, points[mark])
        points[rest] = diagram.disjoin(points[rest], left)
        regions = {
            values + mark: part
            for values, region in regions.items()
            for mark, where in points.items()
            if (part := diagram.conjoin(region, where)) != FALSE
        }
        if len(regions) > most:
            raise kernel.Exhausted
    return regions


def _every_row(function: Function) -> list[str]:
    """The columns of the full table, counting up with the first input most significant."""
    width = len(function.inputs)
    if (width + len(function.outputs)) << width > limits.MAX_CELLS:
        raise LimitError(
            f"all 2^{width} rows are past the limit of {limits.MAX_CELLS:,} cells; leave out --all-rows"
        )
    columns = [
        (OFF * (1 << bit) + ON * (1 << bit)) * (1 << (width - 1 - bit)) for bit in reversed(range(width))
    ]
    return columns + list(value_columns(function))
