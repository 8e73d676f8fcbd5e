"""Which outputs are built inverted: as asked, or whichever is cheaper."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

from qmtool.logic import algebra
from qmtool.logic.errors import LimitError
from qmtool.logic.function import Function
from qmtool.minimizer.parts import independent_parts, single_outputs, with_on_rows
from qmtool.minimizer.schedule import Scheduler
from qmtool.minimizer.search import Part
from qmtool.minimizer.solution import Solution

_MOST_TRIALS = 256
_LEAST_TRIALS = 8
_CELLS_FOR_ALL_TRIALS = 4_000


@dataclass(frozen=True)
class Plan:
    """A cover for every output, of the complement for those that are inverted."""

    groups: tuple[tuple[int, ...], ...]
    solutions: tuple[Solution, ...]
    inverted: frozenset[int]
    lower_bound: int
    literals_proven: bool

    @property
    def cost(self) -> tuple[int, int]:
        return sum(len(s.cubes) for s in self.solutions), sum(s.cubes.literals for s in self.solutions)


def _plan(parts: list[Part], solutions: list[Solution], inverted: frozenset[int]) -> Plan:
    bound = sum(solution.lower_bound for solution in solutions)
    proven = all(solution.literals_proven for solution in solutions)
    return Plan(tuple(part.outputs for part in parts), tuple(solutions), inverted, bound, proven)


def in_phase(
    function: Function, inverted: frozenset[int], shared: bool, scheduler: Scheduler, trial: bool = False
) -> Plan:
    """The best plan with just these outputs inverted. A `trial` is a quick one."""
    target = with_on_rows(algebra.complemented(function, inverted) if inverted else function)
    parts = independent_parts(target) if shared else single_outputs(target)
    return _plan(parts, scheduler.solve(parts, 1) if trial else scheduler.solve(parts), inverted)


def best_phase_of_each(function: Function, scheduler: Scheduler, trial: bool = False) -> Plan:
    """Each output alone, inverted where that is cheaper. The bounds hold for both phases."""
    sides = [
        {side: one_output(function, output, side) for side in (False, True)}
        for output in range(len(function.outputs))
    ]
    parts = [part for pair in sides for part in pair.values() if part]
    found = iter(scheduler.solve(parts, 1) if trial else scheduler.solve(parts))
    solutions, inverted = [], set()
    for output, pair in enumerate(sides):
        tried = {side: next(found) for side, part in pair.items() if part}
        if not tried:
            raise LimitError(f"neither phase of {function.outputs[output]} is small enough to list")
        side = min(tried, key=lambda side: tried[side].cost)
        if side:
            inverted.add(output)
        solutions.append(among(tried[side], list(tried.values()), complete=len(tried) == 2))
    return _plan(single_outputs(function), solutions, frozenset(inverted))


def one_output(function: Function, output: int, inverted: bool) -> Part | None:
    """One output as a function of its own, or None if this phase of it is too large to list."""
    names = function.outputs[output : output + 1]
    alone = Function(function.inputs, names, function.cubes, function.column(output), function.rest[output])
    try:
        return Part(with_on_rows(algebra.complemented(alone, [0]) if inverted else alone), (0,))
    except LimitError:
        return None


def among(best: Solution, rivals: list[Solution], complete: bool) -> Solution:
    """The best of several phases' solutions, claiming only what holds for every phase."""
    if not complete:
        return replace(best, lower_bound=0, literals_proven=not best.cubes)
    proven = all(rival.literals_proven or rival.lower_bound > len(best.cubes) for rival in rivals)
    return replace(best, lower_bound=min(rival.lower_bound for rival in rivals), literals_proven=proven)


def best_shared_phases(function: Function, scheduler: Scheduler) -> Plan:
    """Shared products, in the best phases that a bounded number of trials finds.

    Few outputs are tried in every combination. Otherwise it starts from the natural guesses and
    flips one output at a time. The bound holds for every combination.
    """
    outputs = range(len(function.outputs))
    cells = len(function.cubes.cells) + len(function.marks)
    trials = max(_LEAST_TRIALS, _MOST_TRIALS * _CELLS_FOR_ALL_TRIALS // max(cells, _CELLS_FOR_ALL_TRIALS))
    alone = best_phase_of_each(function, scheduler, trial=True)
    plans: dict[frozenset[int], Plan] = {}
    tried: set[frozenset[int]] = set()

    def leader() -> Plan:
        return min(plans.values(), key=lambda plan: plan.cost)

    def candidates() -> Iterator[frozenset[int]]:
        yield from (frozenset(), alone.inverted, frozenset(outputs))
        if 2 ** len(outputs) <= trials:
            for flags in product((False, True), repeat=len(outputs)):
                yield frozenset(output for output in outputs if flags[output])
        while flips := [output for output in outputs if leader().inverted ^ {output} not in tried]:
            for output in flips:
                yield leader().inverted ^ {output}

    for inverted in candidates():
        if plans and (len(tried) >= trials or scheduler.expired):
            break
        if inverted not in tried:
            tried.add(inverted)
            try:
                plans[inverted] = in_phase(function, inverted, True, scheduler, trial=True)
            except LimitError:
                continue
    for plan in (leader(), plans.get(frozenset())):
        if plan and not plan.literals_proven and not scheduler.expired:
            full = in_phase(function, plan.inverted, True, scheduler)
            plans[plan.inverted] = full if full.cost <= plan.cost else plan

    best = leader()
    bound = max((solution.lower_bound for solution in alone.solutions), default=0)
    if len(plans) < 2 ** len(outputs):
        return replace(best, lower_bound=bound, literals_proven=best.cost == (bound, 0))
    proven = all(plan.literals_proven or plan.lower_bound > best.cost[0] for plan in plans.values())
    bound = max(bound, min(plan.lower_bound for plan in plans.values()))
    return replace(best, lower_bound=bound, literals_proven=proven)
