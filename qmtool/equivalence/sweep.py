"""Merges the gates that are proven equal, from the inputs on (Kuehlmann and Krohm, 1997).

Names and simulation only propose pairs. Each merge rests on a window, and makes the next one small:
a netlist and its copy with every node rewritten become one, though neither has a diagram of its own.
"""

from collections.abc import Sequence

from qmtool import kernel
from qmtool.equivalence.circuit import NEVER, Circuit
from qmtool.equivalence.simulation import Simulation
from qmtool.equivalence.window import Window
from qmtool.logic import limits

_WINDOWS = (0, 6, 24, 96)
_RIVALS = 2
_WINDOW_STEPS = 5_000_000
_STEPS_A_GATE = 5_000
_STEPS_IN_VAIN = 3_000_000_000
"""Once pairs that could not be proven have cost this much, only the smallest window is tried."""


class Sweep:
    """A new `circuit` with the functions of the gates in `cone`, and no two that were proven equal."""

    def __init__(
        self, old: Circuit, cone: Sequence[int], values: Simulation, namesakes: dict[int, int]
    ) -> None:
        self.circuit = Circuit(old.inputs)
        self._literals = {number: 2 * number for number in range(1 + old.inputs)}
        self._merged: dict[int, int] = {}
        self._steps_in_vain = 0
        self._values = values
        self._alike = {values.value(each): [each] for each in map(values.upright, range(1, 1 + old.inputs))}
        for number in cone:
            operands, cover = old.gates[number]
            known = len(self.circuit.gates)
            literal = self.circuit.sum([self._literals[each] for each in operands], cover)
            if literal >> 1 >= known:
                self._look_for_equal(literal, number, namesakes.get(number, 0))
            self._literals[number] = self._merged.get(literal >> 1, literal & ~1) ^ (literal & 1)

    def literal(self, old: int) -> int:
        """What a literal of the old circuit has become."""
        return self._literals[old >> 1] ^ (old & 1)

    def _look_for_equal(self, new: int, number: int, namesake: int) -> None:
        """Merge the new gate, which is the old gate `number`, into an earlier one if that can be proven."""
        own = self._values.upright(number)
        signature, negated = self._values.value(own), own & 1
        rivals = self._alike.setdefault(signature, [])
        proposed = rivals[-_RIVALS:] if signature else [NEVER]
        if (
            namesake in self._literals
            and self._values.value(twin := self._values.upright(namesake)) == signature
        ):
            proposed.insert(0, self.literal(twin))
        for other in dict.fromkeys(proposed):
            if self._equal(new ^ negated, other):
                self._merged[new >> 1] = other ^ negated
                return
        rivals.append(new ^ negated)

    def _equal(self, one: int, other: int) -> bool:
        meter, gates = kernel.Meter(_WINDOW_STEPS, limits.MAX_DIAGRAM_BYTES), 0
        for more in _WINDOWS if self._steps_in_vain < _STEPS_IN_VAIN else _WINDOWS[:1]:
            try:
                window = Window(self.circuit, (one, other), more, meter)
            except kernel.Exhausted:
                break
            if window.functions[0] == window.functions[1]:
                return True
            gates += window.size
            if window.is_whole:
                break
        self._steps_in_vain += meter.spent + _STEPS_A_GATE * gates
        return False
