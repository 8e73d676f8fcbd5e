"""Proofs without all the primes.

Whatever it takes to cover a few ON points, the witnesses, bounds every cover. Each turn solves
that small chart, and adds points that its solution misses, until bound and cover meet.
"""

from itertools import count

from qmtool import kernel
from qmtool.kernel.budget import Budget
from qmtool.minimizer.solution import Incumbent
from qmtool.setcover import CoverSearch

_STEPS = 2e7
_GROUPS = 20000


class Witnesses:
    def __init__(self, spec: kernel.Specification, best: Incumbent) -> None:
        self._spec = spec
        self._best = best
        self._seeds = count()
        self._points = self._chosen = self._seen = spec.given.select([])

    def advance(self, budget: Budget) -> None:
        meter = budget.scaled(_STEPS + 2000 * self._spec.rows)
        try:
            while not self._best.products_proven and not budget.expired:
                self._turn(meter, budget)
        except kernel.Exhausted:
            pass

    def _turn(self, meter: kernel.Meter, budget: Budget) -> None:
        spec, best, seed = self._spec, self._best, next(self._seeds)
        missed = kernel.hard_points(spec, best.terms, self._chosen, self._seen, seed, meter)
        if not missed and self._chosen:
            best.offer(kernel.polish(spec, self._chosen, True))
            if best.products_proven:
                return
        points = self._points | missed
        groups = kernel.groups(spec, points, int(budget.scale * _GROUPS), meter)
        self._points = points
        search = CoverSearch(kernel.holders(points, groups, meter), [0] * len(groups), budget)
        search.advance(budget)
        best.raise_bound(search.lower_bound)
        if best.products_proven:
            return
        pieces, _ = kernel.shrink(spec, best.terms, seed, meter)
        self._chosen = kernel.grow(spec, groups.select(search.cover), pieces, 0.5, seed, meter)
        self._seen |= self._chosen
        both = best.terms | self._chosen
        mend = CoverSearch(kernel.chart(spec, both, meter), both.literals(), budget)
        mend.advance(budget)
        best.offer(kernel.polish(spec, both.select(mend.cover), True))
