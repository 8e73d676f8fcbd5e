"""A network of gates, each a sum of products over earlier signals."""

from collections.abc import Container, Sequence
from typing import NamedTuple

from qmtool.kernel.twins.bits import require

DEEP_FIRST, DECLARED = 1, 2


class Gate(NamedTuple):
    cells: str
    rows: int
    operands: list[int]
    inverted: bool


class Gates:
    """Signals by number: first the `inputs`, and then one for each gate that is added."""

    def __init__(self, inputs: int, /) -> None:
        self._inputs = inputs
        self._gates: dict[int, Gate] = {}
        self._depths = [0] * inputs

    def add(self, cells: str, count: int, operands: Sequence[int], inverted: bool, /) -> int:
        """A new signal that is 1 on these cubes over the operands, or 0 on them if it is `inverted`."""
        require(len(cells) == count * len(operands), "the cubes do not fit")
        require(all(0 <= operand < len(self._depths) for operand in operands), "no such signal")
        signal = len(self._depths)
        self._gates[signal] = Gate(cells, count, list(operands), inverted)
        self._depths.append(1 + max(map(self._depths.__getitem__, operands), default=0))
        return signal

    def _cone(self, root: int, ordering: int, known: Container[int]) -> list[int]:
        """The signals that `root` needs and that are not known, depth first."""
        require(0 <= root < len(self._depths), "no such signal")
        pending, seen = [root], dict[int, None]()
        while pending:
            if (signal := pending.pop()) not in seen and signal not in known:
                seen[signal] = None
                if gate := self._gates.get(signal):
                    operands = _by_first_use(gate)
                    operands.sort(key=self._depths.__getitem__, reverse=ordering == DEEP_FIRST)
                    pending += reversed(operands)
        return sorted(seen) if ordering == DECLARED else list(seen)


def _by_first_use(gate: Gate) -> list[int]:
    """The operands by the first cube that binds each, and then the most used first."""
    columns = [gate.cells[index :: len(gate.operands)] for index in range(len(gate.operands))]
    ranks = [(len(column) - len(column.lstrip("-")), column.count("-")) for column in columns]
    return [gate.operands[index] for index in sorted(range(len(ranks)), key=ranks.__getitem__)]
