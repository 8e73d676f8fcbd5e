"""Which outputs have to be solved together."""

import math
from collections.abc import Collection
from dataclasses import replace
from functools import partial

from qmtool import kernel, tuning
from qmtool.logic import algebra
from qmtool.logic.cover import Cover
from qmtool.logic.function import DONT_CARE, OFF, ON, SILENT, Function
from qmtool.minimizer.rounds import Part

_BYTES_FOR_AN_OFF_POINT = 1 << 26


def with_on_rows(function: Function, inverted: Collection[int] = (), deadline: float = math.inf) -> Function:
    """The function with these outputs inverted, and with rows for each ON set that was implied.

    An output keeps its OFF rows, which tell quickly whether a product may grow. One with very many ON rows
    does not, since beside OFF rows the solver cannot tell that no other point is don't-care.
    """
    subtract = partial(algebra.difference, deadline=deadline)
    if inverted:
        function = algebra.complemented(function, inverted, subtract)
    if ON not in function.rest:
        return function
    width, marks, rest = len(function.outputs), bytearray(function.marks, "ascii"), list(function.rest)
    covers: list[dict[str, Cover]] = [{} for _ in rest]
    for output in (output for output in range(width) if rest[output] == ON):
        covers[output][ON], rest[output] = algebra.exact_cover(function, output, ON, subtract), DONT_CARE
        if len(covers[output][ON]) > tuning.MOST_ROWS_BESIDE_OFF:
            covers[output][DONT_CARE] = algebra.exact_cover(function, output, DONT_CARE, subtract)
            rest[output] = OFF
            marks[output::width] = SILENT.encode() * len(function.cubes)
    added = Function.from_covers(function.inputs, function.outputs, covers, "".join(rest))
    return replace(added, cubes=function.cubes + added.cubes, marks=marks.decode() + added.marks)


def single_outputs(function: Function) -> list[Part]:
    return [Part(function, (output,)) for output in range(len(function.outputs))]


def independent_parts(function: Function) -> list[Part]:
    """Groups of outputs that gain nothing by sharing products with each other.

    Disjoint inputs are not enough: the constant 1 is free beside `a` and `a'`. But where a group
    has a point at which all its outputs are OFF, the products that cover another group there
    serve none of its own, so the costs add up. Groups with no such point stay together.
    """
    groups = _linked_by_inputs(function)
    if len(groups) <= 1:
        return [Part(function, group) for group in groups]
    apart = [group for group in groups if _has_common_off_point(function, group)]
    together = tuple(sorted(output for group in set(groups) - set(apart) for output in group))
    return [Part(function, group) for group in sorted([*apart, together]) if group]


def _linked_by_inputs(function: Function) -> list[tuple[int, ...]]:
    speaks, binds = bytes.maketrans(b"01-~", b"1110"), bytes.maketrans(b"01-", b"110")
    rows_of_input = [
        int(b"0" + function.cubes.column(index).encode().translate(binds), 2)
        for index in range(len(function.inputs))
    ]
    groups: list[tuple[int, list[int]]] = []  # the inputs of a group as a mask, and its outputs
    for output in range(len(function.outputs)):
        rows = int(b"0" + function.column(output).encode().translate(speaks), 2)
        inputs = sum(1 << index for index, bound in enumerate(rows_of_input) if bound & rows)
        members, others = [output], []
        for group in groups:
            if group[0] & inputs:
                inputs |= group[0]
                members += group[1]
            else:
                others.append(group)
        groups = [*others, (inputs, members)]
    return sorted(tuple(sorted(members)) for _, members in groups)


def _has_common_off_point(function: Function, outputs: tuple[int, ...]) -> bool:
    """False also where that is hard to tell."""
    if any(function.rest[output] != OFF for output in outputs):
        return False
    spec = Part(function, outputs).specification()
    try:
        return kernel.has_common_off_point(
            spec, kernel.Meter(tuning.OFF_POINT_STEPS, _BYTES_FOR_AN_OFF_POINT)
        )
    except kernel.Exhausted:
        return False
