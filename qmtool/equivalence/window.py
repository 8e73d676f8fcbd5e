"""A decision diagram of the last few gates before some literals.

The gates at its edge are free variables. So what is false in a window is false in the circuit,
but a point in a window is one of the circuit only if the edge is all inputs.
"""

from collections.abc import Sequence
from functools import reduce
from heapq import heapify, heappop, heappush

from qmtool import kernel
from qmtool.equivalence.circuit import Circuit
from qmtool.logic import limits
from qmtool.logic.algebra import FALSE, TRUE, variable_order

_MANY_CUBES = 4


class Window:
    """The literals' own gates, and up to `more` of the deepest that feed them. It may raise `Exhausted`."""

    def __init__(self, circuit: Circuit, literals: Sequence[int], more: int, meter: kernel.Meter) -> None:
        self._circuit = circuit
        roots = [literal >> 1 for literal in literals if literal >> 1]
        inner = _inner_gates(circuit, roots, more)
        self._edge = _edge(circuit, roots, inner)
        if len(self._edge) > limits.MAX_INPUTS:
            raise kernel.Exhausted
        self.size = len(inner)
        self.is_whole = all(number <= circuit.inputs for number in self._edge)
        self._diagram = diagram = kernel.Diagram(len(self._edge), meter)
        built = {0: FALSE} | {number: diagram.variable(index) for index, number in enumerate(self._edge)}
        for number in sorted(inner):
            operands, cover = circuit.gates[number]
            built[number] = diagram.compose(cover.cells, len(cover), [built[each] for each in operands])
        self.functions = [
            diagram.negate(built[each >> 1]) if each & 1 else built[each >> 1] for each in literals
        ]
        """Of the literals. Equal functions have equal numbers."""

    def point(self) -> str | None:
        """None if the literals are never all true, and else an input at which they are, if it `is_whole`."""
        together = reduce(self._diagram.conjoin, self.functions, TRUE)
        if together == FALSE:
            return None
        cells = dict(zip(self._edge, self._diagram.some_cube(together), strict=True))
        return "".join(cells.get(1 + index, "0") for index in range(self._circuit.inputs)).replace("-", "0")


def _inner_gates(circuit: Circuit, roots: list[int], more: int) -> set[int]:
    inner = {number for number in roots if number > circuit.inputs}
    seen = inner.union(*(circuit.gates[number].operands for number in inner))
    waiting = [(-circuit.depths[number], -number) for number in seen - inner]
    heapify(waiting)
    while more and waiting and waiting[0][0]:
        number = -heappop(waiting)[1]
        inner.add(number)
        more -= 1
        for operand in circuit.gates[number].operands:
            if operand not in seen:
                seen.add(operand)
                heappush(waiting, (-circuit.depths[operand], -operand))
    return inner


def _edge(circuit: Circuit, roots: list[int], inner: set[int]) -> list[int]:
    """The gates that feed a window, in depth-first order, which keeps those that meet close together."""
    pending, seen = sorted(roots, key=circuit.depths.__getitem__), dict[int, None]()
    while pending:
        if (number := pending.pop()) not in seen:
            seen[number] = None
            if number in inner:
                operands, cover = circuit.gates[number]
                order = variable_order(cover) if len(cover) > _MANY_CUBES else []
                ranked = dict.fromkeys([*(operands[index] for index in order), *operands])
                pending += sorted(ranked, key=circuit.depths.__getitem__)[::-1]
    return [number for number in seen if number not in inner]
