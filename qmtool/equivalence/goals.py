"""What would make two designs differ, as sets of literals of one circuit that must never all hold."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

from qmtool.equivalence.circuit import ALWAYS, NEVER, Circuit
from qmtool.equivalence.covers import Mismatch, regions
from qmtool.equivalence.work import Work
from qmtool.logic.function import DONT_CARE, OFF, SILENT, Function
from qmtool.logic.network import Network

_STEPS_A_NODE, _STEPS_A_CELL = 20_000, 30

Ways = Callable[[int, str], list[list[int]]]
"""For an output and a value, the sets of literals of which any gives it that value."""


class Side(NamedTuple):
    """One of two designs, and how its ports line up with the other's."""

    logic: Function | Network
    variables: Sequence[int]
    """For each of its inputs, which of the common variables it is."""
    outputs: Sequence[int]
    """Its outputs in the order in which they are compared."""


class Goal(NamedTuple):
    output: int
    expected: str
    found: str
    literals: tuple[int, ...]

    def at(self, point: str) -> Mismatch:
        return Mismatch(self.output, point, self.expected, self.found)


def goals_of(
    circuit: Circuit, spec: Side, impl: Side, breaches: Sequence[tuple[str, str]], work: Work
) -> list[Goal]:
    """Build both sides, and give the goals for these pairs of values. It may raise `Exhausted`."""
    work.spend(_building_steps(spec.logic) + _building_steps(impl.logic))
    asked, given = _build(circuit, spec), _build(circuit, impl)
    return [
        Goal(output, expected, found, tuple(sorted({*one, *other} - {ALWAYS})))
        for output, (left, right) in enumerate(zip(spec.outputs, impl.outputs, strict=True))
        for expected, found in breaches
        for one, other in product(asked(left, expected), given(right, found))
    ]


def _building_steps(logic: Function | Network) -> int:
    if isinstance(logic, Network):
        return sum(_STEPS_A_NODE + _STEPS_A_CELL * len(node.cover.cells) for node in logic.nodes)
    rows = len(logic.marks) - logic.marks.count(SILENT)
    return _STEPS_A_CELL * (len(logic.marks) + rows * len(logic.inputs))


def _build(circuit: Circuit, side: Side) -> Ways:
    inputs = [circuit.input(variable) for variable in side.variables]
    logic = side.logic
    if isinstance(logic, Function):
        return _table_ways(circuit, logic, inputs)
    named = dict(zip(logic.inputs, inputs, strict=True))
    signals, free = _signals(circuit, logic, named), {}
    if logic.dont_cares:
        inner = _signals(circuit, logic.dont_cares, named)
        free = {name: inner[name] for name in logic.dont_cares.outputs}

    def ways(output: int, value: str) -> list[list[int]]:
        name = logic.outputs[output]
        loose = free.get(name, NEVER)
        return [[loose] if value == DONT_CARE else [signals[name] ^ (value == OFF), loose ^ 1]]

    return ways


def _signals(circuit: Circuit, network: Network, inputs: dict[str, int]) -> dict[str, int]:
    signals = dict(inputs)
    for node in network.nodes:
        signals[node.name] = circuit.sum([signals[name] for name in node.inputs], node.cover) ^ node.inverted
    return signals


def _table_ways(circuit: Circuit, function: Function, inputs: list[int]) -> Ways:
    @cache
    def rows(output: int, mark: str) -> int:
        return circuit.sum(inputs, function.cover(output, mark))

    def ways(output: int, value: str) -> list[list[int]]:
        return [
            [rows(output, inside) if inside else ALWAYS, *(rows(output, mark) ^ 1 for mark in outside)]
            for inside, outside in regions(function.column(output), function.rest[output], value)
        ]

    return ways
