"""A design as a PLA that espresso and ABC read."""

import re
from dataclasses import replace

from qmtool.formats.common.lowering import pending_phase
from qmtool.formats.common.names import Ports, written_ports
from qmtool.formats.format import WriteOptions
from qmtool.logic import algebra
from qmtool.logic.collapse import as_function
from qmtool.logic.cover import Cover, interleave
from qmtool.logic.design import Design, Form
from qmtool.logic.errors import InputError, LimitError, QmtoolWarning, Warn
from qmtool.logic.function import DONT_CARE, OFF, ON, SILENT, Function

_SMALL_TABLE = 10_000
"""Rows that OFF rows may turn into, so that readers which ignore `.type r` get the function right."""


def write(design: Design, options: WriteOptions, warn: Warn) -> str:
    function = _two_levels(design)
    if design.latches:
        warn(QmtoolWarning("pla cannot hold latches; their outputs become inputs, and their inputs outputs"))
    if not function.outputs:
        raise InputError("a PLA needs at least one output")
    lines = [f".i {len(function.inputs)}", f".o {len(function.outputs)}", *_labels(design, warn)]
    if request := pending_phase(design):
        lines.append(f".phase {request}")
        warn(QmtoolWarning("the .phase request is kept; espresso reads it, but ABC does not"))
    if design.form is not Form.TABLE and ON in function.rest:
        phase = "".join("0" if rest == ON else "1" for rest in function.rest)
        lines.append(f"#.phase {phase}")
        function = algebra.complemented(function, [j for j, each in enumerate(phase) if each == "0"])
        message = (
            "the rows of inverted outputs give their complement; other tools take '#.phase' for a comment"
        )
        warn(QmtoolWarning(message))
    function = _with_a_row(_with_one_rest(function))
    if kind := _type(function):
        lines.append(f".type {kind}")
    lines.append(f".p {len(function.cubes)}")
    return "\n".join(lines) + "\n" + _rows(function) + ".e\n"


def _two_levels(design: Design) -> Function:
    try:
        return as_function(design)
    except LimitError as error:
        advice = "a PLA needs two levels, but blif and verilog can hold the network"
        raise LimitError(f"{error.message}; {advice}") from None


def _labels(design: Design, warn: Warn) -> list[str]:
    """`.ilb` and `.ob`. Stand-in names are left out, unless a reader's own could meet a given one.

    Ours are `x0, …` and `y0, …`; ABC's are `x0, …` and `z0, …`, and it aborts on two of one name.
    """
    given = Ports(design.logic.inputs, design.logic.outputs)
    ports = written_ports(given, "pla", warn)
    named = design.named_inputs, design.named_outputs
    forced = (design.named_inputs and any(re.fullmatch(r"[yz]\d+", name) for name in ports.inputs)) or (
        design.named_outputs and any(re.fullmatch(r"x\d+", name) for name in given.outputs)
    )
    lists = zip((".ilb", ".ob"), ports, named, strict=True)
    return [" ".join((keyword, *side)) for keyword, side, is_named in lists if side and (is_named or forced)]


def _with_one_rest(function: Function) -> Function:
    """The same function with one implied set for all outputs, since a PLA has one type."""
    if DONT_CARE in function.rest:
        return _with_rest(function, DONT_CARE)
    if OFF in function.rest:
        return _with_rest(function, OFF)
    if len(function.cubes) > _SMALL_TABLE:
        return function
    try:
        listed = _with_rest(function, OFF)
    except LimitError:
        return function
    return listed if len(listed.cubes) <= _SMALL_TABLE else function


def _with_rest(function: Function, rest: str) -> Function:
    """The same function with this implied set: outputs that had another get new rows."""
    if not function.rest.strip(rest):
        return function
    width = len(function.outputs)
    marks = bytearray(function.marks, "ascii")
    covers: list[dict[str, Cover]] = [{} for _ in range(width)]
    for output, old in enumerate(function.rest):
        if old != rest:
            listed = (mark for mark in (ON, DONT_CARE, OFF) if mark != rest)
            covers[output] = {mark: algebra.exact_cover(function, output, mark) for mark in listed}
            marks[output::width] = SILENT.encode() * len(function.cubes)
    kept = replace(function, marks=marks.decode())
    rows = [row for row in range(len(kept.cubes)) if kept.row_marks(row).strip(SILENT)]
    added = Function.from_covers(function.inputs, function.outputs, covers, rest * width)
    cubes = kept.cubes.select(rows) + added.cubes
    return replace(added, cubes=cubes, marks="".join(map(kept.row_marks, rows)) + added.marks)


def _with_a_row(function: Function) -> Function:
    """Neither espresso nor ABC reads a PLA with no rows, so that gets one that feeds no output."""
    if function.cubes:
        return function
    width = len(function.inputs)
    return replace(function, cubes=Cover(width, 1, "-" * width), marks=SILENT * len(function.outputs))


def _type(function: Function) -> str | None:
    """The type to declare, or None for a plain list of ON rows."""
    free = "d" if DONT_CARE in function.marks else ""
    if function.rest[0] == OFF:
        return "fd" if free else None
    return f"{free}r" if function.rest[0] == ON else f"f{free}r"


def _rows(function: Function) -> str:
    count, outputs = len(function.cubes), len(function.outputs)
    marks = function.marks.replace(SILENT, "0") if function.rest[0] == OFF else function.marks
    left = [function.cubes.column(index) for index in range(function.cubes.width)]
    right = [marks[output::outputs] for output in range(outputs)]
    return interleave([*left, " " * count, *right, "\n" * count])
