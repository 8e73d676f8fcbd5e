"""Whether one design implements another, by the cheapest means that can tell. Nothing is collapsed."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from qmtool import kernel
from qmtool.equivalence.circuit import ALWAYS, Circuit, contradictory
from qmtool.equivalence.covers import BREACHES, Mismatch, first_mismatch
from qmtool.equivalence.goals import Goal, Side, goals_of
from qmtool.equivalence.simulation import Simulation
from qmtool.equivalence.sweep import Sweep
from qmtool.equivalence.two_levels import TwoLevels
from qmtool.equivalence.window import Window
from qmtool.logic import limits
from qmtool.logic.cover import interleave
from qmtool.logic.function import DONT_CARE, OFF, ON, SILENT, Function
from qmtool.logic.network import Network

STEPS = 10_000_000_000
"""Kernel steps for each means, over all the outputs."""

_QUICK_STEPS = 30_000_000
_STEPS_IN_VAIN = 1_000_000_000
"""A round of diagrams ends once the goals that it left open have cost this much."""
_MOST_SIMULATED_LITERALS = 10_000_000
_CONTAINMENT_BYTES = 1 << 30
_WINDOWS = (16, 256)
_STEPS_A_SECOND = 500_000_000
_STEPS_A_CELL = 40
_STEPS_A_GATE = 20_000
"""What Python spends to put a cell of a table into the circuit, and a gate into a diagram."""

Search = Callable[[Sequence[int], kernel.Meter], str | None]
"""An input at which literals are all true, or None if there is none. In doubt it raises `Exhausted`."""


@dataclass(frozen=True)
class Undecided:
    outputs: tuple[int, ...]
    """Those that were neither proven nor refuted."""


def compare(spec: Side, impl: Side, variables: int) -> Mismatch | Undecided | None:
    """None if `impl` is proven to have `spec`'s value wherever that is not don't-care."""
    if isinstance(spec.logic, Function) and isinstance(impl.logic, Function):
        tables = _aligned(spec.logic, spec, variables), _aligned(impl.logic, impl, variables)
        with suppress(kernel.Exhausted):
            return first_mismatch(*tables, kernel.Meter(STEPS, _CONTAINMENT_BYTES))
    proof = _Proof(spec, impl, variables)
    for means in (proof.by_containment, proof.by_simulating_and_sweeping, proof.by_diagrams):
        if proof.goals and (mismatch := means()):
            return mismatch
    return Undecided(tuple(sorted({goal.output for goal in proof.goals}))) if proof.goals else None


def compare_with_collapse(
    network: Network, table: Function, steps: int, deadline: float
) -> Mismatch | Undecided | None:
    """None if the table is proven to be the network, with the same don't-cares, within these bounds."""
    width, outputs = len(table.inputs), range(len(table.outputs))
    building = _STEPS_A_CELL * width * (len(table.marks) - table.marks.count(SILENT))
    # Building the circuit does not watch the clock, so it starts only if it should end in time.
    if building >= min(steps, (deadline - time.time()) * _STEPS_A_SECOND):
        return Undecided(tuple(outputs))
    sides = (Side(logic, range(width), outputs) for logic in (network, table))
    proof = _Proof(next(sides), next(sides), width, (*BREACHES, (DONT_CARE, ON), (DONT_CARE, OFF)))
    return proof.within(steps - building, deadline)


def _aligned(function: Function, side: Side, variables: int) -> Function:
    return Function(
        ("",) * variables,
        ("",) * len(side.outputs),
        function.cubes.widen(variables, side.variables),
        interleave([function.column(output) for output in side.outputs]),
        "".join(function.rest[output] for output in side.outputs),
    )


class _Proof:
    """The goals that are still open. Each means drops those that it refutes, or returns a mismatch."""

    def __init__(
        self, spec: Side, impl: Side, variables: int, breaches: Sequence[tuple[str, str]] = BREACHES
    ) -> None:
        self._circuit = Circuit(variables)
        goals, self._namesakes = goals_of(self._circuit, spec, impl, breaches)
        self.goals = [goal for goal in goals if not contradictory(goal.literals)]

    def within(self, steps: int, deadline: float) -> Mismatch | Undecided | None:
        """Take the goals in turn, by containment or in one diagram each, until one stays open."""
        two_levels = TwoLevels(self._circuit, self._cone())
        for goal in self.goals:
            meter = kernel.Meter(max(steps, 0), limits.MAX_DIAGRAM_BYTES, deadline - time.time())
            try:
                if steps <= 0 or time.time() >= deadline:
                    raise kernel.Exhausted
                try:
                    point = two_levels.point(goal.literals, meter)
                except kernel.Exhausted:
                    window = Window(self._circuit, goal.literals, len(self._circuit.gates), meter)
                    point = window.point()
                    steps -= _STEPS_A_GATE * window.size
            except kernel.Exhausted:
                return Undecided((goal.output,))
            if point is not None:
                return goal.at(point)
            steps -= meter.spent
        return None

    def by_containment(self) -> Mismatch | None:
        if self._circuit.inputs > limits.MAX_INPUTS:
            return None
        search = TwoLevels(self._circuit, self._cone()).point
        return self._settle(search, STEPS // 2, STEPS, _CONTAINMENT_BYTES)

    def by_simulating_and_sweeping(self) -> Mismatch | None:
        cone = self._cone()
        if sum(self._circuit.gates[number].cover.literals for number in cone) > _MOST_SIMULATED_LITERALS:
            return None
        values = Simulation(self._circuit, cone)
        for goal in self.goals:
            if (point := values.point(goal.literals)) is not None:
                return goal.at(point)
        sweep = Sweep(self._circuit, cone, values, self._namesakes)
        moved = (
            goal._replace(literals=tuple({*map(sweep.literal, goal.literals)} - {ALWAYS}))
            for goal in self.goals
        )
        self._circuit, self.goals = (
            sweep.circuit,
            [goal for goal in moved if not contradictory(goal.literals)],
        )
        return None

    def by_diagrams(self) -> Mismatch | None:
        for more, steps in self._windows():
            # Quick tries take the easy goals first. Long ones take the hard: if one fails, there is no proof.
            self.goals.sort(key=self._depth, reverse=steps > _QUICK_STEPS)
            search = partial(self._point_in_window, more)
            if mismatch := self._settle(search, steps, _STEPS_IN_VAIN, limits.MAX_DIAGRAM_BYTES):
                return mismatch
        return None

    def _windows(self) -> Iterator[tuple[int, int]]:
        """Every goal gets a quick try before any gets a long one."""
        whole = len(self._circuit.gates)
        yield from ((more, _QUICK_STEPS) for more in _WINDOWS if more < whole)
        yield from ((whole, _QUICK_STEPS), (whole, limits.MAX_DIAGRAM_STEPS))

    def _point_in_window(self, more: int, literals: Sequence[int], meter: kernel.Meter) -> str | None:
        window = Window(self._circuit, literals, more, meter)
        point = window.point()
        if point is not None and not window.is_whole:
            raise kernel.Exhausted
        return point

    def _settle(self, search: Search, steps_a_goal: int, steps_in_vain: int, memory: int) -> Mismatch | None:
        left, steps = [], STEPS
        for goal in self.goals:
            if steps <= 0 or steps_in_vain <= 0:
                left.append(goal)
                continue
            meter = kernel.Meter(min(steps, steps_a_goal), memory)
            try:
                if (point := search(goal.literals, meter)) is not None:
                    return goal.at(point)
            except kernel.Exhausted:
                left.append(goal)
                steps_in_vain -= meter.spent
            steps -= meter.spent
        self.goals = left
        return None

    def _depth(self, goal: Goal) -> int:
        return max((self._circuit.depths[literal >> 1] for literal in goal.literals), default=0)

    def _cone(self) -> list[int]:
        return self._circuit.cone(literal for goal in self.goals for literal in goal.literals)
