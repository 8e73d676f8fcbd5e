"""Compares tables that have multiple-valued inputs, by containment of cubes on the one-hot codes."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, product

from qmtool import kernel
from qmtool.equivalence.covers import BREACHES, FlaggedCubes, Mismatch, Region, common_point, regions
from qmtool.equivalence.matching import match
from qmtool.equivalence.verdict import Verdict
from qmtool.formats.common.names import distinct, listed
from qmtool.kernel.budget import Budget
from qmtool.logic.cover import Cover
from qmtool.logic.design import Design, Variable
from qmtool.logic.errors import InputError, Warn
from qmtool.logic.function import DONT_CARE, OFF, ON, Function
from qmtool.logic.multiple_valued import (
    Fields,
    LegalCodes,
    check_one_hot_size,
    rows_with,
    split_rows,
    table_of,
)


class LegalPoints:
    """Finds one-hot points in regions of some tables over the same columns."""

    def __init__(self, fields: Fields, *tables: Function) -> None:
        self._width = fields.width
        everything = "-" * fields.width
        codes = LegalCodes(fields, [everything, *(cube for table in tables for cube in table.cubes)])
        check_one_hot_size(codes.rows, fields.width + len(tables[0].outputs))
        self._tables = tables
        self._pieces = [_in_pieces(table, codes) for table in tables]
        self._everything = _all_of(Cover.of(fields.width, codes.pieces(everything)))
        self._illegal = _all_of(codes.illegal())

    def find(self, output: int, *parts: Region) -> str | None:
        """A point that lies in a region of one output of each table."""
        inside, outside = [], [self._illegal]
        for table, pieces, part in zip(self._tables, self._pieces, parts, strict=True):
            if part.inside:
                inside.append(FlaggedCubes(pieces.cubes.cells, pieces.column(output), part.inside))
            outside.append(FlaggedCubes(table.cubes.cells, table.column(output), part.outside))
        return common_point(self._width, inside or [self._everything], outside, _endless())


def _endless() -> kernel.Meter:
    return Budget(memory=1 << 62).meter()


def _all_of(cover: Cover) -> FlaggedCubes:
    return FlaggedCubes(cover.cells, ON * len(cover), ON)


def _in_pieces(table: Function, codes: LegalCodes) -> Function:
    sets = (split_rows(rows_with(table, mark), mark, codes.pieces) for mark in (ON, OFF, DONT_CARE))
    return table_of(chain.from_iterable(sets), table, DONT_CARE)


def first_valued_mismatch(spec: Function, impl: Function, fields: Fields) -> Mismatch | None:
    """A one-hot point at which `spec` asks for a value, and `impl` has the other or leaves it open."""
    points = LegalPoints(fields, spec, impl)
    for output in range(len(spec.outputs)):
        columns = spec.column(output), impl.column(output)
        for values in BREACHES:
            for pair in product(*map(regions, columns, (spec.rest[output], impl.rest[output]), values)):
                if (point := points.find(output, *pair)) is not None:
                    return Mismatch(output, point, *values)
    return None


def verify_valued(spec: Design, impl: Design, warn: Warn) -> Verdict:
    """Binary ports are matched as in any design, and the other variables by position."""
    sizes = [[len(variable.values) for variable in each.variables] for each in (spec, impl)]
    if sizes[0] != sizes[1]:
        ours, theirs = (" ".join(map(str, each)) or "none" for each in sizes)
        raise InputError(
            f"the multiple-valued inputs do not match: their sizes are {ours} in the specification "
            f"and {theirs} in the implementation"
        )
    matching = match(_binary_ports(spec), _binary_ports(impl), warn)
    binary, values = len(matching.inputs), sum(sizes[0])
    fields = Fields(binary + values, spec.variables)
    own = range(len(spec.logic.inputs) - values)
    tables = (
        rearranged(spec, fields, own, range(len(spec.outputs))),
        rearranged(impl, fields, matching.variables, matching.outputs),
    )
    mismatch = first_valued_mismatch(*tables, fields)
    if mismatch is None:
        return Verdict("equal")
    names = (*matching.inputs, *(variable.name for variable in spec.variables))
    output, found = (
        spec.outputs[mismatch.output],
        None if mismatch.found == DONT_CARE else int(mismatch.found),
    )
    has = "don't-care" if found is None else found
    reason = (
        f"output '{output}' is {mismatch.expected} in the specification but {has} in the implementation "
        f"at the input {fields.described(mismatch.point)}"
    )
    point = dict(zip(names, fields.values_at(mismatch.point), strict=True))
    return Verdict("different", reason, output, point, int(mismatch.expected), found)


def _binary_ports(design: Design) -> Design:
    inputs, outputs = design.inputs[: -len(design.variables)], design.outputs
    ports = Function(inputs, outputs, Cover(len(inputs)), "", DONT_CARE * len(outputs))
    return replace(design, logic=ports, variables=())


def rearranged(design: Design, fields: Fields, inputs: Sequence[int], outputs: Sequence[int]) -> Function:
    """A design's table over other columns: its binary inputs at these places, and these of its outputs."""
    table, places = design.logic, list(inputs)
    assert isinstance(table, Function)
    for own, wanted, span in zip(design.variables, fields.variables, fields.spans, strict=True):
        places += (span.start + place for place in _places(own, wanted))
    marks = Cover(len(table.outputs), len(table.cubes), table.marks).project(outputs).cells
    return Function(
        tuple(map(str, range(fields.width))),
        tuple(table.outputs[output] for output in outputs),
        table.cubes.widen(fields.width, places),
        marks,
        "".join(table.rest[output] for output in outputs),
    )


def _places(own: Variable, wanted: Variable) -> Sequence[int]:
    """Where each value goes: by its name if both variables have names, and otherwise by position."""
    if not (own.named and wanted.named):
        return range(len(own.values))
    ours, theirs = (distinct(variable.values, "pla") for variable in (own, wanted))
    places = {name: place for place, name in enumerate(theirs)}
    if strange := [name for name in ours if name not in places]:
        raise InputError(
            f"the values of {wanted.name} do not match: the specification has no {listed(strange)}"
        )
    return [places[name] for name in ours]
