"""Which outputs are built inverted: as asked, or whichever is cheaper."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

from qmtool.logic.errors import LimitError
from qmtool.logic.function import ON, Function
from qmtool.minimizer.parts import independent_parts, single_outputs, with_on_rows
from qmtool.minimizer.rounds import Part
from qmtool.minimizer.schedule import Scheduler
from qmtool.minimizer.solution import Solution


@dataclass(frozen=True)
class Plan:
    """A cover for every output, of the complement for those that are inverted."""

    groups: tuple[tuple[int, ...], ...]
    solutions: tuple[Solution, ...]
    inverted: frozenset[int]
    lower_bound: int
    literals_proven: bool
    alone: tuple[Solution, ...] | None = None
    """For claims about single outputs, where the solutions' own hold only in the phases chosen."""

    @property
    def cost(self) -> tuple[int, int]:
        return sum(len(s.cubes) for s in self.solutions), sum(s.cubes.literals for s in self.solutions)


def _plan(parts: list[Part], solutions: list[Solution], inverted: frozenset[int]) -> Plan:
    bound = sum(solution.lower_bound for solution in solutions)
    proven = all(solution.literals_proven for solution in solutions)
    return Plan(tuple(part.outputs for part in parts), tuple(solutions), inverted, bound, proven)


def in_phase(
    function: Function,
    inverted: frozenset[int],
    shared: bool,
    scheduler: Scheduler,
    trial: bool = False,
    needed: bool = True,
) -> Plan:
    """The best plan with just these outputs inverted. A `trial` is a quick one.

    Unless the plan is `needed` for a result, its complements get only a part of a time limit.
    """
    target = with_on_rows(function, inverted, scheduler.complement_deadline(function, needed))
    parts = independent_parts(target) if shared else single_outputs(target)
    return _plan(parts, scheduler.solve(parts, 1) if trial else scheduler.solve(parts), inverted)


def best_phase_of_each(
    function: Function, scheduler: Scheduler, trial: bool = False, fixed: Mapping[int, bool] | None = None
) -> Plan:
    """Each output alone, inverted where that is cheaper. The bounds hold for both phases.

    `fixed` says of the outputs that have no choice whether they are inverted.
    """
    choices = {output: (side,) for output, side in (fixed or {}).items()}
    halfway, overtime = (scheduler.complement_deadline(function, needed) for needed in (False, True))
    sides = [
        {
            # The phase whose rows are listed takes no time, so the other can be done without.
            side: one_output(function, j, side, overtime if j in choices or side == (rest == ON) else halfway)
            for side in choices.get(j, (False, True))
        }
        for j, rest in enumerate(function.rest)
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
        solutions.append(among(tried[side], list(tried.values()), complete=len(tried) == len(pair)))
    return _plan(single_outputs(function), solutions, frozenset(inverted))


def one_output(function: Function, output: int, inverted: bool, deadline: float = math.inf) -> Part | None:
    """One output as a function of its own, or None if this phase of it is too large to list in time."""
    names = function.outputs[output : output + 1]
    alone = Function(function.inputs, names, function.cubes, function.column(output), function.rest[output])
    try:
        return Part(with_on_rows(alone, [0] * inverted, deadline), (0,))
    except LimitError:
        return None


def among(best: Solution, rivals: list[Solution], complete: bool) -> Solution:
    """The best of several phases' solutions, claiming only what holds for every phase."""
    if not complete:
        return replace(best, lower_bound=0, literals_proven=not best.cubes)
    proven = all(rival.literals_proven or rival.lower_bound > len(best.cubes) for rival in rivals)
    return replace(best, lower_bound=min(rival.lower_bound for rival in rivals), literals_proven=proven)
