"""The search for the best cover of outputs that are solved together."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from qmtool import kernel
from qmtool.kernel.budget import Budget
from qmtool.logic.function import Function
from qmtool.minimizer.exact import FullChart
from qmtool.minimizer.pool import Pool, first_cover
from qmtool.minimizer.solution import Incumbent, Solution, cost
from qmtool.minimizer.witnesses import Witnesses


@dataclass(frozen=True)
class Part:
    """Some outputs of a function, none of whose ON set is implied."""

    function: Function
    outputs: tuple[int, ...]

    def specification(self) -> kernel.Specification:
        f = self.function
        return kernel.Specification(len(f.inputs), f.cubes.cells, f.marks, f.rest, self.outputs)


@dataclass(frozen=True)
class Allowance:
    """All that a search may spend."""

    effort: float
    literal_effort: float
    """The effort up to which the literals are searched for their own sake."""
    memory: int
    deadline: float = math.inf

    def rounds(self) -> Iterator[Budget]:
        scale = 1
        while scale <= self.effort:
            yield Budget(scale, self.memory, self.deadline, int(min(scale, self.literal_effort)))
            scale *= 2


def minimum_cover(
    part: Part, allowance: Allowance, report: Callable[[int, int], None] | None = None
) -> Solution:
    """The fewest products, then the fewest literals, that the allowance can find.

    `report` is told the products and the bound after each round that leaves them apart.
    """
    spec = part.specification()
    best = Incumbent(spec)
    chart, pool, witnesses = FullChart(spec, best), Pool(spec, best), Witnesses(spec, best)
    for budget in allowance.rounds():
        if budget.expired:
            break
        if not chart.advance(budget):
            if best.cost is None:
                best.offer(first_cover(spec, budget.memory))
            witnesses.advance(budget, pool.last_turn)
            pool.advance(budget)
            if best.products_proven:
                witnesses.advance_literals(budget)
        if best.literals_proven or (best.products_proven and budget.scale >= allowance.literal_effort):
            break
        if report:
            report(len(best.terms), best.lower_bound)
    if best.cost is None or (not best.literals_proven and cost(spec.given) < best.cost):
        best.offer(first_cover(spec, allowance.memory))
    return best.solution(len(part.function.inputs))
