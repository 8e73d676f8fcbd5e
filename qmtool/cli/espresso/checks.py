"""`-Dverify` and `-Dcheck`. Their verdicts are in espresso's words, which scripts search for."""

from dataclasses import replace

from qmtool import kernel
from qmtool.cli.espresso.pla import Pla, function_of
from qmtool.equivalence.covers import first_mismatch
from qmtool.kernel.budget import Budget
from qmtool.logic.clash import find_clash
from qmtool.logic.function import DONT_CARE, OFF, ON, Function

EQUAL = "PLA's compared equal"
UNEQUAL = "PLA comparison failed; the PLA's are not equivalent"

_FAULTS = {
    ON: "some minterm in F is not covered by Fold u Dold",
    OFF: "some minterm in Fold is not covered by F u Dold",
}
"""What it means if a cover is still wrong when the specification leaves this set free."""
_SET_NAMES = {ON: "ON-SET", OFF: "OFF-SET", DONT_CARE: "DC-SET"}


def differences(specification: Pla, cover: Pla) -> list[str]:
    """The ways in which the ON set of `cover` breaks the specification. Columns match by position."""
    spec = specification.in_phase
    sizes = [(len(pla.function.inputs), len(pla.function.outputs)) for pla in (specification, cover)]
    if sizes[0] != sizes[1]:
        return ["the PLA's are not the same size"]
    built = function_of(cover.rows(ON), spec)
    return [fault for mark, fault in _FAULTS.items() if first_mismatch(_freed(spec, mark), built)]


def _freed(function: Function, mark: str) -> Function:
    marks, rest = (text.replace(mark, DONT_CARE) for text in (function.marks, function.rest))
    return replace(function, marks=marks, rest=rest)


def partition_verdicts(pla: Pla) -> list[str]:
    """Whether the three sets are disjoint, and whether they hold every point."""
    function = pla.function
    outputs = range(len(function.outputs))
    free_too = set()  # the sets, as the phase names them, that have a point among the don't-cares
    for output, phase in enumerate(pla.phase or "1" * len(outputs)):
        for mark, other in ((ON, OFF), (OFF, ON)):
            if _meets_dont_cares(function, output, mark):
                free_too.add(mark if phase == "1" else other)
    whole = pla.kind != "fdr" or all(_is_whole(function, output) for output in outputs)
    return [
        _verdict(ON in free_too, ON, DONT_CARE),
        _verdict(find_clash(function) is not None, ON, OFF),
        _verdict(True, OFF, DONT_CARE) if OFF in free_too else _verdict(False, DONT_CARE, OFF),
        "Union of ON-SET, OFF-SET and DC-SET is the universe"
        if whole
        else "There are minterms left unspecified !",
    ]


def _verdict(overlap: bool, first: str, second: str) -> str:
    sets = f"{_SET_NAMES[first]} and {_SET_NAMES[second]}"
    return f"Some minterm(s) belong to both the {sets} !" if overlap else f"{sets} are disjoint"


def _points(function: Function, output: int, marks: str) -> kernel.PointSet:
    points = kernel.PointSet(len(function.inputs))
    points.add(function.cubes.cells, function.column(output), marks)
    return points


def _meets_dont_cares(function: Function, output: int, mark: str) -> bool:
    listed, free = _points(function, output, mark), _points(function, output, DONT_CARE)
    return listed.point_inside(free, kernel.PointSet(len(function.inputs)), Budget().meter()) is not None


def _is_whole(function: Function, output: int) -> bool:
    everything = kernel.PointSet(len(function.inputs))
    everything.add("-" * len(function.inputs), ON, ON)
    listed = _points(function, output, ON + OFF + DONT_CARE)
    return everything.point_outside(listed, Budget().meter()) is None
