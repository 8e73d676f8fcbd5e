"""Which outputs of one table are the same function, or each other's complement."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import combinations

from qmtool.equivalence.covers import Mismatch
from qmtool.logic.function import DONT_CARE, OFF, ON, SILENT, Function


def equal_outputs(
    function: Function, mismatch: Callable[[Function, Function], Mismatch | None]
) -> Iterator[tuple[int, int, bool]]:
    """Each such pair in order, and whether one is the other's complement. Don't-cares count as ON.

    `mismatch` compares two tables. An output is compared only with the first of each class so far.
    """
    firsts: list[tuple[Function, Function]] = []
    classes = []
    for output in range(len(function.outputs)):
        own = _alone(function, output)
        matches = (
            (number, negated)
            for number, phases in enumerate(firsts)
            for negated in (False, True)
            if mismatch(phases[negated], own) is None
        )
        classes.append(next(matches, (len(firsts), False)))
        if classes[-1][0] == len(firsts):
            swap = str.maketrans(ON + OFF, OFF + ON)
            firsts.append((own, replace(own, marks=own.marks.translate(swap), rest=own.rest.translate(swap))))
    for one, other in combinations(range(len(classes)), 2):
        if classes[one][0] == classes[other][0]:
            yield one, other, classes[one][1] != classes[other][1]


def _alone(function: Function, output: int) -> Function:
    """One output with its don't-cares ON, given by the rows of just one of its two sets."""
    column = function.column(output)
    if function.rest[output] == OFF:
        column, rest = column.replace(DONT_CARE, ON), OFF
    else:
        column, rest = column.replace(DONT_CARE, SILENT).replace(ON, SILENT), ON
    cubes = function.cubes.where(map(SILENT.__ne__, column))
    return Function(
        function.inputs, function.outputs[output : output + 1], cubes, column.replace(SILENT, ""), rest
    )
