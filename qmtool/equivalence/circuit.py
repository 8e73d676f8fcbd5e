"""Both designs as one circuit, in which gates that are built alike are one gate.

A literal is twice a gate's number, plus one if it is negated. Gate 0 is false, and the inputs follow.
"""

from collections.abc import Container, Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from qmtool.logic.cover import Cover

NEVER, ALWAYS = 0, 1

_OPPOSITE = str.maketrans("01", "10")
_SMALL_COVER = 256
"""A netlist has few different covers of up to this many cells, so each is simplified once."""


class Gate(NamedTuple):
    """A sum of cubes over earlier gates. The constant and the inputs have no operands."""

    operands: tuple[int, ...]
    cover: Cover


class Circuit:
    def __init__(self, inputs: int) -> None:
        self.inputs = inputs
        self.gates = [Gate((), Cover(0))] * (1 + inputs)
        self.depths = [0] * (1 + inputs)
        self._numbers: dict[Gate, int] = {}

    def input(self, index: int) -> int:
        return 2 * (1 + index)

    def sum(self, literals: Sequence[int], cover: Cover) -> int:
        """The literal of a sum of cubes whose columns stand for `literals`.

        Constants, buffers and inverters get no gate, and the order of cubes and columns does not count.
        """
        operands = sorted({literal >> 1 for literal in literals} - {0})
        ranks = {number: 2 * rank for rank, number in enumerate([0, *operands])}
        pattern = tuple(ranks[literal >> 1] | literal & 1 for literal in literals)
        simple = (_remembered if len(cover.cells) <= _SMALL_COVER else _simplified)(pattern, cover)
        if isinstance(simple, int):
            return simple if simple <= ALWAYS else 2 * operands[(simple >> 1) - 1] | simple & 1
        gate = Gate(tuple(operands[rank - 1] for rank in simple.operands), simple.cover)
        number = self._numbers.setdefault(gate, len(self.gates))
        if number == len(self.gates):
            self.gates.append(gate)
            self.depths.append(1 + max(map(self.depths.__getitem__, gate.operands)))
        return 2 * number

    def cone(self, literals: Iterable[int], known: Container[int] = (), *, inputs: bool = False) -> list[int]:
        """The gates that these literals depend on, each after its operands.

        It stops at the `known` gates, and leaves out those without operands unless `inputs`.
        """
        pending, seen = [literal >> 1 for literal in literals], set()
        while pending:
            if (number := pending.pop()) not in seen and number not in known:
                seen.add(number)
                pending += self.gates[number].operands
        return sorted(seen if inputs else filter(self.inputs.__lt__, seen))


def _simplified(literals: tuple[int, ...], cover: Cover) -> Gate | int:
    """A sum of cubes as a gate in its one written form, or as a literal if it needs no gate."""
    for index, literal in enumerate(literals):
        if literal in (NEVER, ALWAYS):
            cover = cover.where(map("10"[literal].__ne__, cover.column(index)))
    used = sorted((k for k in cover.support() if literals[k] > ALWAYS), key=literals.__getitem__)
    columns = [cover.column(k).translate(_OPPOSITE) if literals[k] & 1 else cover.column(k) for k in used]
    cubes = sorted(set(Cover.from_columns(len(cover), columns)))
    operands = tuple(literals[k] >> 1 for k in used)
    if not cubes:
        return NEVER
    if not cubes[0].strip("-") or cubes == ["0", "1"]:  # a dash sorts first
        return ALWAYS
    if len(operands) == 1:
        return 2 * operands[0] + (cubes == ["0"])
    return Gate(operands, Cover.of(len(operands), cubes))


_remembered = lru_cache(maxsize=4096)(_simplified)


def contradictory(literals: Sequence[int]) -> bool:
    """Whether it is plain that they cannot all be true."""
    return NEVER in literals or any(literal ^ 1 in literals for literal in literals)
