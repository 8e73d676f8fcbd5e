"""Whether one design implements another, by the cheapest means that can tell. Nothing is collapsed."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import groupby

from qmtool import kernel
from qmtool.equivalence.circuit import ALWAYS, Circuit, contradictory
from qmtool.equivalence.covers import BREACHES, Mismatch, first_mismatch
from qmtool.equivalence.diagrams import GoalDiagram
from qmtool.equivalence.goals import Goal, Side, goals_of
from qmtool.equivalence.simulation import Simulation, at_every_point, at_random
from qmtool.equivalence.work import Work
from qmtool.logic import limits
from qmtool.logic.cover import interleave
from qmtool.logic.function import DONT_CARE, OFF, ON, Function
from qmtool.logic.network import Network

_CONTAINMENT_STEPS = 10_000_000_000
_CONTAINMENT_BYTES = 1 << 30
_FIRST_CONFLICTS = 500
"""For one SAT call in the first round."""
_FIRST_DIAGRAM_STEPS = 30_000_000
"""For one diagram in the first round."""
_FIRST_SIMULATION_STEPS = 100_000_000
"""For trying every input in the first round. It grows faster, since it starts only if it will end."""
_GROWTH = 8
"""Each round has this many times the conflicts and the steps of the one before."""
_ROUNDS = 10
"""More than any run has the time for."""
_COST_OF_A_DIAGRAM_STEP = 3
"""A large diagram misses the cache, so its steps take longer than others."""
_STEPS_A_GOAL = 10_000
_LONG_COVER = 200
"""A gate with more cubes than this is a table: it has no inner signals for a sweep to merge."""
_DIAGRAM_STEPS_A_CELL = 500
"""What a diagram gets for each cell of such a table at its root, beyond the steps of its round."""

Search = Callable[[Sequence[int]], str | None]
"""An input at which literals are all true, or None if there is none. In doubt it raises `Exhausted`."""


@dataclass(frozen=True)
class Undecided:
    outputs: tuple[int, ...]
    """Those that were neither proven nor refuted."""


class _FoundError(Exception):
    """Ends a proof at the first difference."""

    def __init__(self, mismatch: Mismatch) -> None:
        self.mismatch = mismatch


def compare(spec: Side, impl: Side, variables: int, work: Work) -> Mismatch | Undecided | None:
    """None if `impl` is proven to have `spec`'s value wherever that is not don't-care."""
    if isinstance(spec.logic, Function) and isinstance(impl.logic, Function):
        tables = _aligned(spec.logic, spec, variables), _aligned(impl.logic, impl, variables)
        with suppress(kernel.Exhausted):
            return first_mismatch(*tables, work.meter(_CONTAINMENT_STEPS, _CONTAINMENT_BYTES))
    return _outcome(spec, impl, variables, BREACHES, work, of_collapse=False)


def compare_with_collapse(network: Network, table: Function, work: Work) -> Mismatch | Undecided | None:
    """None if the table is proven to be the network, with the same don't-cares."""
    width, outputs = len(table.inputs), range(len(table.outputs))
    spec, impl = (Side(logic, range(width), outputs) for logic in (network, table))
    breaches = (*BREACHES, (DONT_CARE, ON), (DONT_CARE, OFF))
    return _outcome(spec, impl, width, breaches, work, of_collapse=True)


def _aligned(function: Function, side: Side, variables: int) -> Function:
    return Function(
        ("",) * variables,
        ("",) * len(side.outputs),
        function.cubes.widen(variables, side.variables),
        interleave([function.column(output) for output in side.outputs]),
        "".join(function.rest[output] for output in side.outputs),
    )


def _outcome(
    spec: Side, impl: Side, variables: int, breaches: Sequence[tuple[str, str]], work: Work, of_collapse: bool
) -> Mismatch | Undecided | None:
    circuit = Circuit(variables)
    try:
        proof = _Proof(circuit, goals_of(circuit, spec, impl, breaches, work), work)
    except kernel.Exhausted:
        return Undecided(tuple(range(len(spec.outputs))))
    try:
        for means in proof.plan(of_collapse):
            if not proof.goals or work.is_spent:
                break
            with suppress(kernel.Exhausted):
                means()
    except _FoundError as found:
        return found.mismatch
    return Undecided(tuple(sorted({goal.output for goal in proof.goals}))) if proof.goals else None


class _Proof:
    """The goals that are still open. Each means drops those that it refutes, or raises `_FoundError`."""

    def __init__(self, circuit: Circuit, goals: list[Goal], work: Work) -> None:
        self._circuit, self._work = circuit, work
        self.goals = [goal for goal in goals if not contradictory(goal.literals)]

    def plan(self, of_collapse: bool) -> Iterator[Callable[[], None]]:
        """The means in the order in which they are tried. They take ever longer turns."""
        # Containment reads sums off a network by the collapse's own code, so it cannot vouch for that.
        if not of_collapse:
            yield self.by_containment
        has_tables = of_collapse or self._table_cells(self._cone())
        for turn in range(_ROUNDS):
            yield partial(self.by_trying_every_input, _FIRST_SIMULATION_STEPS * _GROWTH ** (2 * turn))
            diagrams = partial(self.by_diagrams, _FIRST_DIAGRAM_STEPS * _GROWTH**turn)
            sat = partial(self.by_sat, _FIRST_CONFLICTS * _GROWTH**turn)
            yield from (diagrams, sat) if has_tables else (sat, diagrams)

    def by_containment(self) -> None:
        from qmtool.equivalence.two_levels import TwoLevels

        if self._circuit.inputs > limits.MAX_INPUTS:
            return
        two_levels = TwoLevels(self._circuit, self._cone())
        meter = self._work.meter(_CONTAINMENT_STEPS, _CONTAINMENT_BYTES)
        self._settle(partial(two_levels.point, meter=meter))
        self._work.steps -= meter.spent

    def by_trying_every_input(self, steps: int) -> None:
        literals = [literal for goal in self.goals for literal in goal.literals]
        for simulation in at_every_point(self._circuit, literals, steps, self._work):
            self._look_at(simulation)
        self.goals = []

    def by_sat(self, conflicts: int) -> None:
        values = at_random(self._circuit, self._work)
        self._look_at(values)
        from qmtool.equivalence.sweep import Sweep  # only now is the solver needed

        sweep = Sweep(self._circuit, self._cone(), values, conflicts, self._work)
        moved = (
            goal._replace(literals=tuple(sorted({*map(sweep.literal, goal.literals)} - {ALWAYS})))
            for goal in self.goals
        )
        self.goals = [goal for goal in moved if not contradictory(goal.literals)]
        self._circuit = sweep.circuit
        self._look_at(sweep.counterexamples)

        def search(literals: Sequence[int]) -> str | None:
            if (values := sweep.solver.satisfy(literals, conflicts)) is None:
                return None
            return "".join("01"[values.get(1 + index, False)] for index in range(self._circuit.inputs))

        self._settle(search)

    def by_diagrams(self, steps: int) -> None:
        left = []
        # The goals on the same gates, such as the two of one output, share a diagram.
        for roots, group in groupby(sorted(self.goals, key=self._rank), _roots):
            goals = list(group)
            meter = self._work.meter(
                steps + _DIAGRAM_STEPS_A_CELL * self._table_cells(roots), limits.MAX_DIAGRAM_BYTES
            )
            try:
                diagram = GoalDiagram(self._circuit, roots, meter, self._work)
                for goal in goals:
                    _raise_if_met(goal, diagram.point(goal.literals))
            except kernel.Exhausted:
                left += goals
            self._work.steps -= _COST_OF_A_DIAGRAM_STEP * meter.spent
        self.goals = left

    def _look_at(self, simulation: Simulation) -> None:
        for goal in self.goals:
            _raise_if_met(goal, simulation.point(goal.literals))

    def _settle(self, search: Search) -> None:
        left = []
        for goal in sorted(self.goals, key=self._rank):
            try:
                self._work.spend(_STEPS_A_GOAL)
                _raise_if_met(goal, search(goal.literals))
            except kernel.Exhausted:
                left.append(goal)
        self.goals = left

    def _table_cells(self, numbers: Iterable[int]) -> int:
        covers = (self._circuit.gates[number].cover for number in numbers)
        return sum(len(cover.cells) for cover in covers if len(cover) > _LONG_COVER)

    def _rank(self, goal: Goal) -> tuple[int, int, list[int]]:
        """Shallow goals go first, since they are likely to be the easy ones."""
        roots = _roots(goal)
        return max(map(self._circuit.depths.__getitem__, roots), default=0), goal.output, roots

    def _cone(self) -> list[int]:
        return self._circuit.cone(literal for goal in self.goals for literal in goal.literals)


def _roots(goal: Goal) -> list[int]:
    return [literal >> 1 for literal in goal.literals]


def _raise_if_met(goal: Goal, point: str | None) -> None:
    if point is not None:
        raise _FoundError(goal.at(point))
