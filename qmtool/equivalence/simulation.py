"""A circuit's values on many seeded random inputs at once, as the bits of an integer a gate."""

from collections.abc import Iterable
from functools import reduce
from operator import and_
from random import Random

from qmtool.equivalence.circuit import Circuit

_LANE = 1024
_POINTS = 8 * _LANE
_ALL = (1 << _POINTS) - 1


class Simulation:
    def __init__(self, circuit: Circuit, cone: Iterable[int]) -> None:
        random = Random(0)
        self._inputs = [_samples(random) for _ in range(circuit.inputs)]
        self._values = dict(enumerate([0, *self._inputs]))
        for number in cone:
            operands, cover = circuit.gates[number]
            choices = [{"1": self._values[each], "0": self._values[each] ^ _ALL} for each in operands]
            total = 0
            for cube in cover:
                term = _ALL
                for cell, choice in zip(cube, choices, strict=True):
                    if cell != "-" and not (term := term & choice[cell]):
                        break
                total |= term
            self._values[number] = total

    def value(self, literal: int) -> int:
        return self._values[literal >> 1] ^ (_ALL if literal & 1 else 0)

    def point(self, literals: Iterable[int]) -> str | None:
        """An input at which all the literals were true."""
        hits = reduce(and_, map(self.value, literals), _ALL)
        first = hits & -hits
        return "".join("1" if samples & first else "0" for samples in self._inputs) if hits else None

    def upright(self, number: int) -> int:
        """The literal of a gate that was false at the first input, which lets opposite gates meet."""
        return 2 * number + (self._values[number] & 1)


def _samples(random: Random) -> int:
    """Half are even odds. The others lean to 0 or to 1, which wakes wide products and sums."""
    samples = random.getrandbits(4 * _LANE)
    for draws in (2, 4):
        for lean in (0, (1 << _LANE) - 1):
            samples = (
                samples << _LANE | reduce(and_, (random.getrandbits(_LANE) for _ in range(draws))) ^ lean
            )
    return samples
