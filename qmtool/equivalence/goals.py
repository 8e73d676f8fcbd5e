"""What would make two designs differ, as sets of literals of one circuit that must never all hold."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

from qmtool.equivalence.circuit import ALWAYS, NEVER, Circuit
from qmtool.equivalence.covers import Mismatch, regions
from qmtool.logic.function import DONT_CARE, OFF, Function
from qmtool.logic.network import Network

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
    circuit: Circuit, spec: Side, impl: Side, breaches: Sequence[tuple[str, str]]
) -> tuple[list[Goal], dict[int, int]]:
    """Build both sides. Beside the goals, it gives for a gate the earlier gate of the same name."""
    (asked, ours), (given, theirs) = _build(circuit, spec), _build(circuit, impl)
    goals = [
        Goal(output, expected, found, tuple(sorted({*one, *other} - {ALWAYS})))
        for output, (left, right) in enumerate(zip(spec.outputs, impl.outputs, strict=True))
        for expected, found in breaches
        for one, other in product(asked(left, expected), given(right, found))
    ]
    pairs = (sorted((literal >> 1, theirs[name] >> 1)) for name, literal in ours.items() if name in theirs)
    return goals, {later: earlier for earlier, later in pairs if earlier < later}


def _build(circuit: Circuit, side: Side) -> tuple[Ways, dict[str, int]]:
    inputs = [circuit.input(variable) for variable in side.variables]
    logic = side.logic
    if isinstance(logic, Function):
        return _table_ways(circuit, logic, inputs), {}
    named = dict(zip(logic.inputs, inputs, strict=True))
    signals, free = _signals(circuit, logic, named), {}
    if logic.dont_cares:
        inner = _signals(circuit, logic.dont_cares, named)
        free = {name: inner[name] for name in logic.dont_cares.outputs}

    def ways(output: int, value: str) -> list[list[int]]:
        name = logic.outputs[output]
        loose = free.get(name, NEVER)
        return [[loose] if value == DONT_CARE else [signals[name] ^ (value == OFF), loose ^ 1]]

    return ways, signals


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
