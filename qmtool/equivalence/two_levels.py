"""Settles goals whose gates are built as sums of products, by containment, however wide they are."""

from collections.abc import Sequence
from functools import lru_cache

from qmtool import kernel
from qmtool.equivalence.circuit import Circuit
from qmtool.equivalence.covers import FlaggedCubes, common_point
from qmtool.logic.function import ON
from qmtool.logic.network import Network, Node
from qmtool.logic.sums import Sums


class TwoLevels:
    def __init__(self, circuit: Circuit, cone: Sequence[int]) -> None:
        gates = circuit.gates
        nodes = tuple(Node(str(k), tuple(map(str, gates[k].operands)), gates[k].cover) for k in cone)
        self._width = circuit.inputs
        self._sums = Sums(Network(tuple(map(str, range(1, 1 + circuit.inputs))), (), nodes))
        self._rows = lru_cache(maxsize=16)(self._read_off)

    def point(self, literals: Sequence[int], meter: kernel.Meter) -> str | None:
        """An input at which the literals are all true, or None. Raises `Exhausted` if it cannot tell."""
        inside, outside = list[FlaggedCubes](), list[FlaggedCubes]()
        for literal in literals:
            # A gate is listed by its own cubes where it can be, and else by those of its complement.
            for listed in (literal & ~1, literal | 1):
                if rows := self._rows(listed):
                    (inside if listed == literal else outside).append(rows)
                    break
            else:
                raise kernel.Exhausted
        point = common_point(self._width, inside[:2], outside, meter)
        if point is not None and len(inside) > 2:
            raise kernel.Exhausted
        return point

    def _read_off(self, literal: int) -> FlaggedCubes | None:
        cover = self._sums.cover(str(literal >> 1), not literal & 1)
        return None if cover is None else FlaggedCubes(cover.cells, ON * len(cover), ON)
