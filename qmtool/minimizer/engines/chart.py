"""Quine and McCluskey's method in full: all the primes, their chart, and its best cover."""

from time import perf_counter

from qmtool import kernel, tuning
from qmtool.kernel.budget import Budget
from qmtool.minimizer.primes import prime_implicants
from qmtool.minimizer.solution import Incumbent
from qmtool.setcover import CoverSearch

_BYTES_PER_PRIME = 80
"""About what a prime takes in the list, the chart and the searches together."""


def settle_if_unate(spec: kernel.Specification, best: Incumbent, budget: Budget) -> bool:
    """A unate cover with no don't-cares needs no chart: each of its primes is essential."""
    if spec.rows != len(spec.given):
        return False
    started = perf_counter()
    try:
        primes = kernel.primes_if_unate(spec, budget.meter(tuning.PRIME_STEPS.of(spec.rows)))
    except kernel.Exhausted:
        best.log.record("primes", started, "unate cover", f"gave up: {budget.shortage}")
        return False
    if primes is not None:
        best.log.record("primes", started, "unate cover", primes=len(primes))
        best.raise_bound(len(primes), "unate cover")
        best.offer(primes, "unate cover")
        best.literals_proven = True
    return primes is not None


class FullChart:
    def __init__(self, spec: kernel.Specification, best: Incumbent) -> None:
        self._spec = spec
        self._best = best
        self._primes: kernel.Terms | None = None
        self._search: CoverSearch | None = None
        self._next_try = 1

    def advance(self, budget: Budget) -> bool:
        """Work for one round. Returns False while the chart is too large to build."""
        if self._search is None and budget.scale >= self._next_try:
            self._next_try = tuning.RETRY_GROWTH * budget.scale
            if self._primes is None:
                self._primes = self._list_primes(budget)
            if self._primes is not None:
                self._search = self._reduced_chart(self._primes, budget)
        if self._search is None or self._primes is None:
            return False
        self._cover(self._search, self._primes, budget)
        return True

    def _list_primes(self, budget: Budget) -> kernel.Terms | None:
        spec, log, started = self._spec, self._best.log, perf_counter()
        most = min(int(budget.scale * tuning.PRIMES.of(spec.rows)), budget.memory // _BYTES_PER_PRIME)
        try:
            primes = prime_implicants(spec, most, budget.scale * tuning.PRIME_STEPS.of(spec.rows), budget)
        except kernel.Exhausted:
            log.record("primes", started, "full chart", f"gave up: {budget.shortage}")
            return None
        if primes is None:
            log.record("primes", started, "full chart", f"gave up: there are more than {most}")
        else:
            log.record("primes", started, "full chart", primes=len(primes))
        return primes

    def _reduced_chart(self, primes: kernel.Terms, budget: Budget) -> CoverSearch | None:
        log, started = self._best.log, perf_counter()
        try:
            chart = kernel.chart(self._spec, primes, budget.scaled(tuning.CHART_STEPS.of(self._spec.rows)))
        except kernel.Exhausted:
            log.record("chart", started, "full chart", f"gave up: {budget.shortage}")
            return None
        log.record(
            "chart", started, "full chart", rows=chart.height, columns=chart.width, entries=chart.entries
        )
        if budget.expired:
            return None
        started = perf_counter()
        search = CoverSearch(chart, primes.literals(), budget)
        log.record("reduction", started, "full chart", **search.sizes)
        return search

    def _cover(self, search: CoverSearch, primes: kernel.Terms, budget: Budget) -> None:
        spec, best, credits, started = self._spec, self._best, search.credits, perf_counter()
        credits.bound_seconds = 0
        search.advance(budget)
        cover = primes.select(search.cover)
        if spec.outputs > 1:  # a prime feeds every output that it can, and some do not need it
            cover = kernel.prime_irredundant(spec, cover, True)
        by_cover, by_bound = f"full chart, {credits.cover}", f"full chart, {credits.bound}"
        best.raise_bound(search.floor, by_bound)
        best.offer(cover, by_cover)
        best.literals_proven |= search.finished
        best.log.record("cover", started + credits.bound_seconds, by_cover, products=len(cover))
        best.log.record("bound", perf_counter() - credits.bound_seconds, by_bound, products=search.floor)
