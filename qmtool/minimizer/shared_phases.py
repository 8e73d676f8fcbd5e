"""Which outputs to invert when they share products, so that each choice bears on the others."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import reduce
from itertools import product
from operator import or_

from qmtool import tuning
from qmtool.logic.errors import LimitError
from qmtool.logic.function import ON, Function
from qmtool.minimizer.parts import with_on_rows
from qmtool.minimizer.phase import Plan, best_phase_of_each, in_phase
from qmtool.minimizer.rounds import Part
from qmtool.minimizer.schedule import Scheduler

_STEPS_PER_CELL = 500
"""What it takes to set a trial up, which no meter counts."""


class _BothPhases:
    """One cover of all outputs and their complements, after Sasao: a quick estimate of any choice."""

    def __init__(self, function: Function, scheduler: Scheduler) -> None:
        count = len(function.outputs)
        marks = "".join(function.row_marks(row) * 2 for row in range(len(function.cubes)))
        doubled = Function(function.inputs, function.outputs * 2, function.cubes, marks, function.rest * 2)
        deadline = scheduler.complement_deadline(function, needed=False)
        both = with_on_rows(doubled, range(count, 2 * count), deadline)
        (cover,) = scheduler.solve([Part(both, tuple(range(2 * count)))], 1)
        rows = [
            sum(1 << row for row, mark in enumerate(cover.marks[column :: 2 * count]) if mark == ON)
            for column in range(2 * count)
        ]
        self._needs = list(zip(rows[:count], rows[count:], strict=True))
        """The products that each output uses, plain and inverted."""

    def products(self, inverted: frozenset[int]) -> int:
        return reduce(or_, (pair[j in inverted] for j, pair in enumerate(self._needs)), 0).bit_count()

    def best_guess(self) -> frozenset[int]:
        """By a beam search, the most demanding outputs first."""
        beam: dict[int, frozenset[int]] = {0: frozenset()}  # the products in use, and the outputs inverted
        for j, pair in sorted(enumerate(self._needs), key=lambda item: -min(map(int.bit_count, item[1]))):
            grown = {used | pair[True]: inverted | {j} for used, inverted in beam.items()}
            grown |= {used | pair[False]: inverted for used, inverted in beam.items()}
            beam = {used: grown[used] for used in sorted(grown, key=int.bit_count)[: tuning.PHASE_BEAM]}
        return next(iter(beam.values()))


def best_shared_phases(function: Function, scheduler: Scheduler) -> Plan:
    """Shared products, in the best phases that a bounded number of trials finds.

    Few outputs are tried in every combination. Otherwise it starts from the natural guesses and
    flips one output at a time, the most promising first. The bound holds for every combination.
    """
    outputs = range(len(function.outputs))
    cells = function.cell_count
    alone = best_phase_of_each(function, scheduler, trial=True)
    plans: dict[frozenset[int], Plan] = {}
    tried: set[frozenset[int]] = set()

    def leader() -> Plan:
        return min(plans.values(), key=lambda plan: plan.cost)

    def trials() -> float:
        """How many there is room for, going by the work of those so far."""
        steps = sum(solution.steps for plan in plans.values() for solution in plan.solutions)
        each = 1 + _STEPS_PER_CELL * cells + steps / max(len(plans), 1)
        least, most = tuning.PHASE_TRIALS
        return max(least, min(tuning.PHASE_STEPS / each, most))

    def candidates() -> Iterator[frozenset[int]]:
        yield from (frozenset(), alone.inverted, frozenset(outputs))
        if 2 ** len(outputs) <= trials():
            for flags in product((False, True), repeat=len(outputs)):
                yield frozenset(output for output in outputs if flags[output])
            return
        estimate: Callable[[frozenset[int]], int] = len
        with suppress(LimitError):
            both = _BothPhases(function, scheduler)
            estimate = both.products
            yield both.best_guess()
        while flips := [flip for output in outputs if (flip := leader().inverted ^ {output}) not in tried]:
            yield min(flips, key=estimate)

    for inverted in candidates():
        if plans and (len(tried) >= trials() or scheduler.expired):
            break
        if inverted not in tried:
            tried.add(inverted)
            try:
                plans[inverted] = in_phase(function, inverted, True, scheduler, trial=True, needed=not plans)
            except LimitError:
                continue
    for plan in (leader(), plans.get(frozenset())):
        if plan and not plan.literals_proven and not scheduler.expired:
            with suppress(LimitError):
                full = in_phase(function, plan.inverted, True, scheduler, needed=False)
                plans[plan.inverted] = full if full.cost <= plan.cost else plan

    best = replace(leader(), alone=alone.solutions)
    bound = max((solution.lower_bound for solution in alone.solutions), default=0)
    if len(plans) < 2 ** len(outputs):
        return replace(best, lower_bound=bound, literals_proven=best.cost == (bound, 0))
    proven = all(plan.literals_proven or plan.lower_bound > best.cost[0] for plan in plans.values())
    bound = max(bound, min(plan.lower_bound for plan in plans.values()))
    return replace(best, lower_bound=bound, literals_proven=proven)
