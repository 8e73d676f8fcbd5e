"""The search for the best cover of outputs that are solved together."""

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from qmtool import kernel
from qmtool.kernel.budget import Budget
from qmtool.logic.function import Function
from qmtool.minimizer.engines.apart import Apart
from qmtool.minimizer.engines.chart import FullChart, settle_if_unate
from qmtool.minimizer.engines.first_cover import offer_first_cover
from qmtool.minimizer.engines.pool import Pool
from qmtool.minimizer.engines.witnesses import Witnesses
from qmtool.minimizer.solution import Incumbent, Solution
from qmtool.minimizer.statistics import Log, Stage


@dataclass(frozen=True)
class Part:
    """Some outputs of a function, none of whose ON set is implied."""

    function: Function
    outputs: tuple[int, ...]

    @property
    def title(self) -> str:
        first = self.function.outputs[self.outputs[0]]
        return first if len(self.outputs) == 1 else f"{first} and {len(self.outputs) - 1} more"

    def specification(self) -> kernel.Specification:
        f = self.function
        cells, marks = f.cubes.cells, f.marks
        if len(self.outputs) == 1 and 2 * len(span := f.span(self.outputs[0])) < len(f.cubes):
            cells = f.cubes.within(span).cells
            marks = marks[span.start * len(f.outputs) : span.stop * len(f.outputs)]
        return kernel.Specification(len(f.inputs), cells, marks, f.rest, self.outputs)


@dataclass(frozen=True)
class Allowance:
    """All that a search may spend."""

    effort: float
    literal_effort: float
    """The effort up to which the literals are searched for their own sake."""
    memory: int
    deadline: float = math.inf
    grace: float = 0
    seed: int = 0

    def budget(self, scale: int = 1) -> Budget:
        literal_scale = int(min(scale, self.literal_effort))
        return Budget(scale, self.memory, self.deadline, literal_scale, self.grace, self.seed)

    def rounds(self) -> Iterator[Budget]:
        scale = 1
        while scale <= self.effort:
            yield self.budget(scale)
            scale *= 2


def minimum_cover(
    part: Part,
    known: Solution | None = None,
    *,
    allowance: Allowance,
    report: Callable[[int, int], None] | None = None,
    listener: Callable[[Stage], None] | None = None,
) -> Solution:
    """The fewest products, then the fewest literals, that the allowance can find.

    `known` is an earlier solution, which stands if this search finds no better.
    `report` is told the products and the bound after each round that leaves them apart.
    """
    if known and time.time() >= allowance.deadline:
        return replace(known, stages=(), warnings=())
    started = time.perf_counter()
    spec = part.specification()
    best = Incumbent(spec, Log(part.title, listener))
    if known and allowance.deadline < math.inf:
        # Without a time limit the search starts afresh, so that its result does not depend on the passes.
        best.offer(
            kernel.terms_of(spec, known.cubes.cells, known.marks), "an earlier pass", known.irredundant
        )
    is_settled = settle_if_unate(spec, best, allowance.budget())
    steps = 0 if is_settled else _search(part, spec, best, allowance, report)
    credits = f"cover by {best.cover_engine}; bound by {best.bound_engine}"
    best.log.record("result", started, "", credits, products=len(best.terms), bound=best.lower_bound)
    found = best.solution(len(part.function.inputs), steps)
    return found.best_of(known) if known else found


def _search(
    part: Part,
    spec: kernel.Specification,
    best: Incumbent,
    allowance: Allowance,
    report: Callable[[int, int], None] | None,
) -> int:
    """Improve `best` round by round, and return the steps that it took."""
    chart, others = FullChart(spec, best), None
    steps, has_first_cover = 0, best.irredundant
    for budget in allowance.rounds():
        if budget.expired:
            break
        charted = chart.advance(budget)
        if not charted and not has_first_cover:
            offer_first_cover(spec, best, budget)
            has_first_cover = True
        if not charted and not budget.expired:
            others = others or _WithoutChart(part, spec, best, allowance)
            others.advance(chart, budget)
        steps += budget.spent
        best.log.warnings += budget.warnings
        if best.literals_proven or (best.products_proven and budget.scale >= allowance.literal_effort):
            break
        if report and best.cost:
            report(len(best.terms), best.lower_bound)
    # Every search passes through the cover of effort 0, so that none ends worse.
    if not has_first_cover and not best.literals_proven:
        offer_first_cover(spec, best, allowance.budget())
    return steps


class _WithoutChart:
    """The engines that take turns while the full chart is too large to build."""

    def __init__(self, part: Part, spec: kernel.Specification, best: Incumbent, allowance: Allowance) -> None:
        def alone(index: int, effort: int) -> Solution:
            single = Part(part.function, (part.outputs[index],))
            return minimum_cover(single, allowance=replace(allowance, effort=effort, literal_effort=1))

        self._best = best
        self._witnesses = Witnesses(spec, best)
        self._pool = Pool(spec, best, allowance.seed)
        self._apart = Apart(spec, best, alone)

    def advance(self, chart: FullChart, budget: Budget) -> None:
        best, witnesses, pool = self._best, self._witnesses, self._pool
        witnesses.advance(budget, pool.last_turn)
        # Where witnesses get far, the function has a structure that the pool can use too.
        if not best.products_proven and (not chart.advance_on_points(budget) or witnesses.promising):
            if not pool.can_take_a_turn(budget):
                self._apart.advance(budget)
            pool.advance(budget)
        if best.products_proven:
            witnesses.advance_literals(budget)
