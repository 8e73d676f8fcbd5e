"""Covers from all the primes of a function of few inputs, when its chart is too large to build.

The clauses of an S-box are the usual case: 65,000 points, each of which lies in hundreds of primes. Local
search needs only a few rows of the chart at a time, and the truth table gives those when asked.
"""

from time import perf_counter

from qmtool import kernel, tuning
from qmtool.kernel.budget import Budget
from qmtool.minimizer.solution import Incumbent

_ENGINE = "truth table, local search"


def suits_points(spec: kernel.Specification, primes: kernel.Terms) -> bool:
    """Whether the truth table is short enough, and the primes small enough, to work point by point."""
    if spec.outputs << spec.inputs > tuning.MOST_POINTS:
        return False
    return kernel.points_held(primes) <= tuning.POINTS_TO_SEARCH.of(len(primes))


class PointSearch:
    def __init__(
        self, spec: kernel.Specification, primes: kernel.Terms, best: Incumbent, budget: Budget
    ) -> None:
        self._best = best
        self._chart = kernel.PointChart(spec, primes, budget.meter())
        self._literals = self._chart.terms.literals()
        self._swaps = self._chart.local_search([0] * len(self._literals), [], budget.seed, budget.memory)
        self._products = len(self._swaps.run(0, kernel.Meter(0, 0))) + 1

    def advance(self, budget: Budget) -> None:
        """Seek fewer products for one round, and then fewer literals for any better cover."""
        started, steps = perf_counter(), tuning.POINT_SWAP_STEPS.of(self._products)
        cover = self._swaps.run(self._best.lower_bound, budget.scaled(steps))
        if len(cover) < self._products:
            self._products = len(cover)
            if not budget.expired:
                lighter = self._chart.local_search(self._literals, cover, budget.seed, budget.memory)
                cover = lighter.run(0, budget.meter(tuning.LITERAL_SHARE * steps))
            self._best.offer_primes(self._chart.terms.select(cover), _ENGINE, budget)
        self._best.log.record("cover", started, _ENGINE, products=len(cover), points=self._chart.height)
