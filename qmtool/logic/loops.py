"""Tables whose outputs are fed back to their inputs, and the products that those on a loop must keep."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from qmtool.logic.cover import Cover
from qmtool.logic.function import OFF, ON, SILENT, Function
from qmtool.logic.multiplying import multiplied_out
from qmtool.logic.network import Network


def looped_outputs(function: Function, pins: Collection[str]) -> frozenset[str]:
    """Those of `pins`, each an input and an output of one name, whose value depends on itself."""
    reads = {}
    for output, name in enumerate(function.outputs):
        if name in pins:
            rows = function.cubes.where(map(SILENT.__ne__, function.column(output)))
            reads[name] = {function.inputs[index] for index in rows.support()}.intersection(pins)
    return frozenset(name for name in reads if name in reached(reads, reads[name]))


def reached(sources: Mapping[str, Collection[str]], start: Collection[str]) -> set[str]:
    """The signals in `start`, their sources, the sources of those, and so on."""
    found: set[str] = set()
    pending = list(start)
    while pending:
        if (signal := pending.pop()) not in found:
            found.add(signal)
            pending += sources.get(signal, ())
    return found


def with_source_products(
    function: Function, source: Function | Network, inverted: Mapping[int, bool]
) -> Function:
    """A source's table, in which the rows of some outputs are just the products that the source gives them.

    `inverted` says of each of those whether its sum is behind an inverter. It loses any don't-cares.
    """
    marks, rest = bytearray(function.marks, "ascii"), list(function.rest)
    covers: list[dict[str, Cover]] = [{} for _ in rest]
    for output, behind_inverter in inverted.items():
        mark, rest[output] = (OFF, ON) if behind_inverter else (ON, OFF)
        if isinstance(source, Function):
            covers[output][mark] = source.cover(output, mark)
        else:
            covers[output][mark] = multiplied_out(source, source.outputs[output], mark == ON)
        marks[output :: len(rest)] = SILENT.encode() * len(function.cubes)
    added = Function.from_covers(function.inputs, function.outputs, covers, "".join(rest))
    return replace(added, cubes=function.cubes + added.cubes, marks=marks.decode() + added.marks)
