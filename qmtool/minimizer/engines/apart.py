"""A shared cover from the covers of the outputs alone.

Outputs can be too much for every other engine together, and each still easy by itself. Their covers
together are a shared cover, and the largest of their bounds is a bound on it.
"""

from collections.abc import Callable
from time import perf_counter

from qmtool import kernel, tuning
from qmtool.kernel.budget import Budget
from qmtool.logic.function import ON, SILENT
from qmtool.minimizer.solution import Incumbent, Solution

_ENGINE = "each output alone"


class Apart:
    def __init__(
        self, spec: kernel.Specification, best: Incumbent, solve: Callable[[int, int], Solution]
    ) -> None:
        """`solve` takes the index of one of the outputs, and an effort."""
        self._spec = spec
        self._best = best
        self._solve = solve
        self._effort = self._next_try = 1

    def advance(self, budget: Budget) -> None:
        best, outputs, started = self._best, self._spec.outputs, perf_counter()
        if outputs == 1 or budget.scale < self._next_try:
            return
        if len(best.terms) > budget.scale * tuning.MOST_PRODUCTS_APART:
            return
        cells, marks = [], []
        for output in range(outputs):
            alone = self._solve(output, self._effort)
            best.raise_bound(alone.lower_bound, _ENGINE)
            best.log.warnings += alone.warnings
            if not alone.irredundant or (budget.expired and output + 1 < outputs):
                best.log.record("cover", started, _ENGINE, "gave up: out of time")
                return
            cells.append(alone.cubes.cells)
            marks.append((SILENT * output + ON).ljust(outputs, SILENT) * len(alone.cubes))
        cover = best.offer_primes(
            kernel.terms_of(self._spec, "".join(cells), "".join(marks)), _ENGINE, budget
        )
        best.log.record("cover", started, _ENGINE, products=len(cover))
        self._effort *= tuning.RETRY_GROWTH
        self._next_try = tuning.RETRY_GROWTH * budget.scale
