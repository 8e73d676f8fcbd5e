"""The function that a table's rows stand for, and what holds for the rows that it leaves out."""

import re
from collections.abc import Iterator
from dataclasses import replace

from qmtool import kernel
from qmtool.formats.common import lookalikes, names, unused
from qmtool.formats.format import ReadOptions
from qmtool.formats.tables import overlaps, sides
from qmtool.formats.tables.fields import Field, fields_of, output_columns
from qmtool.formats.tables.headings import bus_name
from qmtool.formats.tables.sheet import GAPS, Sheet
from qmtool.formats.tables.values import bits_of
from qmtool.logic import limits
from qmtool.logic.clash import find_clash
from qmtool.logic.cover import Cover, interleave
from qmtool.logic.design import Design
from qmtool.logic.errors import InputError, QmtoolWarning, Warn
from qmtool.logic.function import DONT_CARE, OFF, ON, SILENT, Function, check_size

UNLISTED = "# unlisted rows:"
"""Starts a comment that gives each output's value in the rows that are left out."""


def design_of(sheet: Sheet, options: ReadOptions, numeric: bool, warn: Warn) -> Design:
    fields = fields_of(sheet, warn)
    lookalikes.refuse((sheet.source, _headings(sheet)))
    chosen = output_columns(sheet, fields, options.outputs, warn) or _inferred(sheet, fields, numeric, warn)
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
    function = _function(sheet, rows, lambda row, output: sheet.locate(row, columns[output]), options, warn)
    return Design(sheet.source.design_name, function, named_inputs=sheet.named, named_outputs=sheet.named)


def _inferred(sheet: Sheet, fields: list[Field], numeric: bool, warn: Warn) -> set[int]:
    """The outputs of a table with no gap: by the labels above, or after the columns that count."""
    bits = [bits_of(sheet, field, True, numeric, lambda _: None) for field in fields]
    counting = sides.counting_fields(bits)
    labels = [sheet.sides[min(field.column, len(sheet.sides) - 1)] for field in fields if sheet.sides]
    where = sheet.source.at(sheet.header[0].offset)
    if set(labels) == {sides.INPUT, sides.OUTPUT} and not (counting and sheet.sides_by_eye):
        outputs = [field for field, label in zip(fields, labels, strict=True) if label == sides.OUTPUT]
        reason = "as the row above says"
    elif counting:
        outputs, reason = fields[counting:], "since the inputs count through all their values"
    else:
        how = "their names, or " if sheet.named else ""
        raise InputError(
            f"cannot tell which columns are outputs; pass --outputs with {how}how many of the last "
            "they are, or put one empty column or | between inputs and outputs",
            where,
        )
    chosen = {field.column for field in outputs}
    left, right = (
        names.listed(
            list(dict.fromkeys(field.heading for field in fields if (field.column in chosen) == side))
        )
        for side in (False, True)
    )
    message = f"took {left} for the inputs and {right} for the outputs, {reason}; pass --outputs to choose"
    warn(QmtoolWarning(message, where))
    return chosen


def _function(
    sheet: Sheet, rows: Function, locate: overlaps.Locate, options: ReadOptions, warn: Warn
) -> Function:
    if clash := find_clash(rows):
        has_gap = sheet.named and not sheet.header[min(len(rows.inputs), len(sheet.header) - 1)].text
        if not (has_gap and overlaps.lists_products(rows)):
            raise overlaps.contradiction(rows, clash, locate)
        message = (
            "this is read as Digital's export of prime implicants: a 0 says only that a row is no product "
            f"of that output, so '{rows.outputs[clash.output]}' is 1 at the input {clash.point}, as on line "
            f"{locate(clash.on_row, 0).line}"
        )
        warn(QmtoolWarning(message, locate(clash.off_row, clash.output)))
        if options.unlisted not in (None, "zero"):
            warn(unused.ignored("--unlisted", "a list of products"))
        return _with_rest(rows, OFF * len(rows.outputs))
    # Under that comment the rows are a design's own, in which a 0 always wins.
    apart = overlaps.settled(rows, UNLISTED in sheet.source.text, locate, warn)
    return _with_rest(apart, _rest(sheet, rows, options, warn))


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
    """The function with these implied sets, whose own rows are dropped."""
    width = len(rows.outputs)
    marks = bytearray(rows.marks, "ascii")
    for output, implied in enumerate(rest):
        if implied != DONT_CARE:
            marks[output::width] = rows.column(output).replace(implied, SILENT).encode()
    return replace(rows, marks=marks.decode(), rest=rest)
