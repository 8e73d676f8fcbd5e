"""A circuit's values on many inputs at once, as the bits of one integer for each gate."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import reduce
from itertools import product
from operator import and_
from random import Random

from qmtool import kernel
from qmtool.equivalence.circuit import Circuit
from qmtool.equivalence.work import Work
from qmtool.logic.cover import Cover

_LANE = 512
_POINTS = 8 * _LANE
_INPUTS_AT_ONCE = 16
_MOST_BITS = 1 << 31
_STEPS_A_GATE, _STEPS_A_CELL, _POINTS_A_STEP = 3_000, 150, 32


def evaluate(cover: Cover, operands: Sequence[int], everywhere: int) -> int:
    """The points at which a sum of cubes is 1, given those at which each of its columns is."""
    total = 0
    for cube in cover:
        term = everywhere
        for cell, operand in zip(cube, operands, strict=True):
            if cell != "-" and not (term := term & (operand if cell == "1" else operand ^ everywhere)):
                break
        total |= term
    return total


class Simulation:
    """A gate is simulated when its value is first asked for, which may raise `Exhausted`."""

    def __init__(self, circuit: Circuit, work: Work, inputs: Mapping[int, int], points: int) -> None:
        """`inputs` has the values of input gates at that many points. The others are 0."""
        self._circuit, self._work = circuit, work
        self._everywhere = (1 << points) - 1
        self._inputs = dict(inputs)
        self._values: dict[int, int] = {}

    def value(self, literal: int) -> int:
        if not self._everywhere:
            return 0
        values = self._values
        if literal >> 1 not in values:
            for number in self._circuit.cone([literal], values, inputs=True):
                operands, cover = self._circuit.gates[number]
                if operands:
                    self._work.spend(_steps(cover, self._everywhere.bit_length()))
                    values[number] = evaluate(cover, [values[each] for each in operands], self._everywhere)
                else:
                    values[number] = self._inputs.get(number, 0)
        return values[literal >> 1] ^ self._everywhere if literal & 1 else values[literal >> 1]

    def add(self, point: dict[int, bool]) -> None:
        """Add a point, at which the input gates that it leaves out are 0."""
        bit = self._everywhere + 1
        self._everywhere |= bit
        for number, value in point.items():
            if value:
                self._inputs[number] = self._inputs.get(number, 0) | bit
        self._values.clear()

    def point(self, literals: Iterable[int]) -> str | None:
        """An input at which all the literals were true."""
        hits = reduce(and_, map(self.value, literals), self._everywhere)
        if not hits:
            return None
        first, inputs = hits & -hits, range(1, 1 + self._circuit.inputs)
        return "".join("1" if self._inputs.get(number, 0) & first else "0" for number in inputs)


def at_random(circuit: Circuit, work: Work) -> Simulation:
    """A simulation at some thousands of points, which are the same in every run."""
    random = Random(0)
    return Simulation(circuit, work, {1 + k: _samples(random) for k in range(circuit.inputs)}, _POINTS)


def at_every_point(circuit: Circuit, literals: Iterable[int], steps: int, work: Work) -> Iterator[Simulation]:
    """Simulations that together try all values of the inputs that the literals depend on.

    It raises `Exhausted` at once if that would take more than these steps.
    """
    cone = circuit.cone(literals, inputs=True)
    inputs = [number for number in cone if 0 < number <= circuit.inputs]
    inner, outer = inputs[:_INPUTS_AT_ONCE], inputs[_INPUTS_AT_ONCE:]
    needed = sum(_steps(circuit.gates[number].cover, 1 << len(inner)) for number in cone) << len(outer)
    if needed > steps or not work.affords(needed) or len(cone) << len(inner) > _MOST_BITS:
        raise kernel.Exhausted
    values, points = dict[int, int](), 1
    for number in inner:  # each input doubles the truth table, and is 1 in the new half
        values = {old: bits << points | bits for old, bits in values.items()}
        values[number] = ((1 << points) - 1) << points
        points *= 2
    for fixed in product((0, (1 << points) - 1), repeat=len(outer)):
        yield Simulation(circuit, work, values | dict(zip(outer, fixed, strict=True)), points)


def _steps(cover: Cover, points: int) -> int:
    return _STEPS_A_GATE + len(cover.cells) * (_STEPS_A_CELL + points // _POINTS_A_STEP)


def _samples(random: Random) -> int:
    """Half are even odds. The others lean to 0 or to 1, which wakes wide products and sums."""
    samples = random.getrandbits(4 * _LANE)
    for draws in (2, 4):
        for lean in (0, (1 << _LANE) - 1):
            samples = (
                samples << _LANE | reduce(and_, (random.getrandbits(_LANE) for _ in range(draws))) ^ lean
            )
    return samples
