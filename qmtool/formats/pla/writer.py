"""A design as a PLA that espresso and ABC read."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from qmtool.formats.common.lowering import pending_phase
from qmtool.formats.common.names import Ports, written_ports, written_signals
from qmtool.formats.format import WriteOptions
from qmtool.formats.pla.overlaps import dont_care_over_off
from qmtool.logic import algebra
from qmtool.logic.collapse import as_function
from qmtool.logic.cover import Cover, interleave
from qmtool.logic.design import Design, Form, Variable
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
    binary = len(function.inputs) - sum(len(variable.values) for variable in design.variables)
    subtract = algebra.subtraction(design.variables)
    lines = [*_size_lines(binary, design.variables, len(function.outputs)), *_labels(design, binary, warn)]
    if request := pending_phase(design):
        lines.append(f".phase {request}")
        warn(QmtoolWarning("the .phase request is kept; espresso reads it, but ABC does not"))
    if design.form is not Form.TABLE and ON in function.rest:
        phase = "".join("0" if rest == ON else "1" for rest in function.rest)
        lines.append(f"#.phase {phase}")
        function = algebra.complemented(
            function, [j for j, each in enumerate(phase) if each == "0"], subtract
        )
        message = (
            "the rows of inverted outputs give their complement; other tools take '#.phase' for a comment"
        )
        warn(QmtoolWarning(message))
    function = _with_one_rest(function, subtract)
    if dont_care_over_off(function, design.variables):
        with suppress(LimitError):  # the rows as they stand are right too, by espresso's rule
            function = _listed_anew(function, function.rest[0], range(len(function.outputs)), subtract)
    function = _with_a_row(function)
    if kind := _type(function):
        lines.append(f".type {kind}")
    lines.append(f".p {len(function.cubes)}")
    return "\n".join(lines) + "\n" + _rows(function, binary, design.variables) + ".e\n"


def _size_lines(binary: int, variables: Sequence[Variable], outputs: int) -> list[str]:
    if not variables:
        return [f".i {binary}", f".o {outputs}"]
    sizes = " ".join(str(len(variable.values)) for variable in variables)
    return [f".mv {binary + len(variables) + 1} {binary} {sizes} {outputs}"]


def _two_levels(design: Design) -> Function:
    if isinstance(design.logic, Function):
        return design.logic
    try:
        return as_function(design)
    except LimitError as error:
        advice = "a PLA needs two levels, but blif and verilog can hold the network"
        raise LimitError(f"{error.message}; {advice}") from None


def _labels(design: Design, binary: int, warn: Warn) -> list[str]:
    """`.ilb`, `.ob` and `.label`. Stand-in names are left out, unless a reader's own could meet a given one.

    Ours are `x0, …` and `y0, …`; ABC's are `x0, …` and `z0, …`, and it aborts on two of one name.
    """
    given = Ports(design.logic.inputs[:binary], design.logic.outputs)
    ports = written_ports(given, "pla", warn)
    named = design.named_inputs, design.named_outputs
    forced = (design.named_inputs and any(re.fullmatch(r"[yz]\d+", name) for name in ports.inputs)) or (
        design.named_outputs and any(re.fullmatch(r"x\d+", name) for name in given.outputs)
    )
    lists = zip((".ilb", ".ob"), ports, named, strict=True)
    lines = [" ".join((keyword, *side)) for keyword, side, is_named in lists if side and (is_named or forced)]
    for number, variable in enumerate(design.variables, binary):
        if variable.named:
            values = written_signals(variable.values, (), "pla", warn).values()
            lines.append(" ".join((f".label var={number}", *values)))
    return lines


def _with_one_rest(function: Function, subtract: algebra.Subtract) -> Function:
    """The same function with one implied set for all outputs, since a PLA has one type."""
    if DONT_CARE in function.rest:
        return _with_rest(function, DONT_CARE, subtract)
    if OFF in function.rest:
        return _with_rest(function, OFF, subtract)
    if len(function.cubes) > _SMALL_TABLE:
        return function
    try:
        listed = _with_rest(function, OFF, subtract)
    except LimitError:
        return function
    return listed if len(listed.cubes) <= _SMALL_TABLE else function


def _with_rest(function: Function, rest: str, subtract: algebra.Subtract) -> Function:
    """The same function with this implied set: outputs that had another get new rows."""
    others = [output for output, old in enumerate(function.rest) if old != rest]
    return _listed_anew(function, rest, others, subtract) if others else function


def _listed_anew(
    function: Function, rest: str, outputs: Sequence[int], subtract: algebra.Subtract
) -> Function:
    """The same function, with rows for these outputs that imply `rest`. No two of their sets overlap."""
    width = len(function.outputs)
    marks = bytearray(function.marks, "ascii")
    covers: list[dict[str, Cover]] = [{} for _ in range(width)]
    for output in outputs:
        listed = (mark for mark in (ON, DONT_CARE, OFF) if mark != rest)
        covers[output] = {mark: algebra.exact_cover(function, output, mark, subtract) for mark in listed}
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


def _rows(function: Function, binary: int, variables: Sequence[Variable]) -> str:
    count, outputs = len(function.cubes), len(function.outputs)
    marks = function.marks.replace(SILENT, "0") if function.rest[0] == OFF else function.marks
    columns = map(function.cubes.column, range(function.cubes.width))
    left = list(islice(columns, binary))
    for variable in variables:
        left += [" " * count] * bool(left)
        left += (column.replace("-", "1") for column in islice(columns, len(variable.values)))
    right = [marks[output::outputs] for output in range(outputs)]
    return interleave([*left, " " * count, *right, "\n" * count])
