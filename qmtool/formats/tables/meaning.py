"""The function that a table's rows stand for, and what holds for the rows that it leaves out."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace

from qmtool import kernel
from qmtool.formats.common import lookalikes, names
from qmtool.formats.format import ReadOptions
from qmtool.formats.tables.fields import Field, fields_of, output_columns
from qmtool.formats.tables.headings import bus_name
from qmtool.formats.tables.sheet import GAPS, Sheet
from qmtool.formats.tables.values import bits_of
from qmtool.logic import algebra, limits
from qmtool.logic.clash import find_clash
from qmtool.logic.cover import Cover, interleave
from qmtool.logic.design import Design
from qmtool.logic.errors import InputError, Location, QmtoolWarning, Warn
from qmtool.logic.function import DONT_CARE, OFF, ON, SILENT, Function, check_size

UNLISTED = "# unlisted rows:"
"""Starts a comment that gives each output's value in the rows that are left out."""


def design_of(sheet: Sheet, options: ReadOptions, numeric: bool, warn: Warn) -> Design:
    fields = fields_of(sheet, warn)
    lookalikes.refuse((sheet.source, _headings(sheet)))
    chosen = output_columns(sheet, fields, options.outputs, warn)
    left, right = ([field for field in fields if (field.column in chosen) == side] for side in (False, True))
    inputs, outputs = _names(sheet, left, "x", warn), _names(sheet, right, "y", warn)
    count = len(sheet.columns[0])
    check_size(len(inputs), len(outputs), count)
    cubes = Cover.from_columns(
        count, [bits for f in left for bits in bits_of(sheet, f, False, numeric, warn)]
    )
    marks = interleave([bits for field in right for bits in bits_of(sheet, field, True, numeric, warn)])
    rows = Function(inputs, outputs, cubes, marks, DONT_CARE * len(outputs))
    columns = [field.column for field in right for _ in field.names]
    _check_overlaps(rows, lambda row, output: sheet.locate(row, columns[output]), warn)
    function = _with_rest(rows, _rest(sheet, rows, options, warn))
    return Design(sheet.source.design_name, function, named_inputs=sheet.named, named_outputs=sheet.named)


def _headings(sheet: Sheet) -> Iterator[lookalikes.Occurrence]:
    for text, start in sheet.header:
        if text not in GAPS:
            yield from lookalikes.located([bus_name(text) or text.removeprefix("'")], sheet.source, start)


def _names(sheet: Sheet, fields: list[Field], prefix: str, warn: Warn) -> tuple[str, ...]:
    given = [name for field in fields for name in field.names]
    if not sheet.named:
        return tuple(f"{prefix}{index}" for index in range(len(given)))
    result = names.distinct(given)
    if changed := names.changes(given, result):
        warn(
            QmtoolWarning(
                f"the header repeats a name; renamed {changed}", sheet.source.at(sheet.header[0].offset)
            )
        )
    return result


def _check_overlaps(rows: Function, locate: Callable[[int, int], Location], warn: Warn) -> None:
    if clash := find_clash(rows):
        (first, was), (second, becomes) = sorted([(clash.on_row, ON), (clash.off_row, OFF)])
        raise InputError(
            f"output '{rows.outputs[clash.output]}' is {becomes} here but {was} on line "
            f"{locate(first, 0).line}; both rows hold the input {clash.point}",
            locate(second, clash.output),
        )
    if clash := find_clash(replace(rows, marks=rows.marks.replace(OFF, SILENT).replace(DONT_CARE, OFF))):
        message = (
            f"output '{rows.outputs[clash.output]}' is don't-care here but 1 on line "
            f"{locate(clash.on_row, 0).line}; at the input {clash.point}, which both hold, it is don't-care"
        )
        warn(QmtoolWarning(message, locate(clash.off_row, clash.output)))


def _rest(sheet: Sheet, rows: Function, options: ReadOptions, warn: Warn) -> str:
    """Each output's value where no row speaks: as is asked, or as the file states, or else 0."""
    width = len(rows.outputs)
    if options.unlisted is None and (stated := _stated_rest(sheet, width)):
        return stated
    if options.unlisted in ("zero", "one"):
        return (OFF if options.unlisted == "zero" else ON) * width
    gap = _gap(rows)
    if gap and options.unlisted is None:
        message = f"{gap} left out, and read as 0; pass --unlisted dont-care or --unlisted zero to choose"
        warn(QmtoolWarning(message, sheet.source.at(sheet.header[0].offset)))
    return (DONT_CARE if options.unlisted and (gap or SILENT in rows.marks) else OFF) * width


def _stated_rest(sheet: Sheet, width: int) -> str | None:
    found = re.search(rf"(?m)^{UNLISTED}(.*)", sheet.source.text) if UNLISTED in sheet.source.text else None
    if found is None:
        return None
    values = re.sub(r"[\s,;]", "", found[1]).lower().replace("x", DONT_CARE)
    if len(values) != width or values.strip("01-"):
        message = f"'{UNLISTED}' needs one 0, 1 or x an output, {width} in all"
        raise InputError(message, sheet.source.at(found.start(1)))
    return values


def _gap(rows: Function) -> str | None:
    """Words for the rows that are left out, or None if every input is listed."""
    cubes = rows.cubes
    listed, everything = kernel.PointSet(cubes.width), kernel.PointSet(cubes.width)
    listed.add(cubes.cells, ON * len(cubes), ON)
    everything.add("-" * cubes.width, ON, ON)
    try:
        point = everything.point_outside(listed, kernel.Meter(limits.MAX_DIAGRAM_STEPS, limits.MAX_CELLS * 2))
    except kernel.Exhausted:
        return "some rows may be"
    return None if point is None else f"some rows, such as {point}, are"


def _with_rest(rows: Function, rest: str) -> Function:
    """The function with these implied sets, whose own rows are dropped once they have had their say."""
    width = len(rows.outputs)
    marks = bytearray(rows.marks, "ascii")
    parted: list[dict[str, Cover]] = [{} for _ in range(width)]
    # OFF rows win over don't-care rows, so those are cut down before the OFF rows go.
    contested = find_clash(replace(rows, marks=rows.marks.replace(ON, SILENT).replace(DONT_CARE, ON)))
    for output, implied in enumerate(rest):
        column = rows.column(output)
        if contested and implied == OFF:
            free = algebra.difference(rows.cover(output, DONT_CARE), rows.cover(output, OFF))
            parted[output], column = {DONT_CARE: free}, column.replace(DONT_CARE, SILENT)
        marks[output::width] = (column if implied == DONT_CARE else column.replace(implied, SILENT)).encode()
    added = Function.from_covers(rows.inputs, rows.outputs, parted, rest)
    return replace(added, cubes=rows.cubes + added.cubes, marks=marks.decode() + added.marks)
