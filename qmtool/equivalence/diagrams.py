"""Settles goals in decision diagrams. They suit what SAT finds hard: parities, and very long tables."""

from collections.abc import Sequence
from functools import reduce

from qmtool import kernel
from qmtool.equivalence.circuit import Circuit
from qmtool.equivalence.work import Work
from qmtool.logic import limits
from qmtool.logic.algebra import FALSE, TRUE, variable_order

_MANY_CUBES = 4
_STEPS_A_GATE = 10_000


class GoalDiagram:
    """The functions of some gates, over the inputs that they read. It may raise `Exhausted`."""

    def __init__(self, circuit: Circuit, roots: Sequence[int], meter: kernel.Meter, work: Work) -> None:
        work.spend(_STEPS_A_GATE)
        cone = circuit.cone(2 * root for root in roots)
        work.spend(_STEPS_A_GATE * len(cone))
        self._width = circuit.inputs
        self._order = _input_order(circuit, roots)
        if len(self._order) > limits.MAX_INPUTS:
            raise kernel.Exhausted
        self._diagram = diagram = kernel.Diagram(len(self._order), meter)
        self._built = built = {number: diagram.variable(index) for index, number in enumerate(self._order)}
        for number in cone:
            operands, cover = circuit.gates[number]
            built[number] = diagram.compose(cover.cells, len(cover), [built[each] for each in operands])

    def point(self, literals: Sequence[int]) -> str | None:
        """An input at which these literals of the roots are all true, or None if there is none."""
        diagram, built = self._diagram, self._built
        functions = (diagram.negate(built[each >> 1]) if each & 1 else built[each >> 1] for each in literals)
        together = reduce(diagram.conjoin, functions, TRUE)
        if together == FALSE:
            return None
        cells = dict(zip(self._order, diagram.some_cube(together), strict=True))
        return "".join(cells.get(1 + index, "0") for index in range(self._width)).replace("-", "0")


def _input_order(circuit: Circuit, roots: Sequence[int]) -> list[int]:
    """The inputs in depth-first order, which keeps those that meet close together."""
    pending, seen = sorted(roots, key=circuit.depths.__getitem__), dict[int, None]()
    while pending:
        if (number := pending.pop()) not in seen:
            seen[number] = None
            operands, cover = circuit.gates[number]
            if len(cover) > _MANY_CUBES and not all(each in seen for each in operands):
                operands = tuple(dict.fromkeys([*(operands[k] for k in variable_order(cover)), *operands]))
            pending += sorted(operands, key=circuit.depths.__getitem__)[::-1]
    return [number for number in seen if number <= circuit.inputs]
