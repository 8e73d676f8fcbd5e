"""Quine and McCluskey's method in full: all the primes, their chart, and its best cover."""

import math
from contextlib import suppress
from time import perf_counter

from qmtool import kernel, tuning
from qmtool.kernel.budget import Budget
from qmtool.minimizer.engines.points import PointSearch, suits_points
from qmtool.minimizer.primes import prime_implicants, table_steps
from qmtool.minimizer.solution import Incumbent, cost
from qmtool.setcover import CoverSearch

_BYTES_PER_PRIME = 80
"""About what a prime takes in the list, the chart and the searches together."""


def settle_if_unate(spec: kernel.Specification, best: Incumbent, budget: Budget) -> bool:
    """A unate cover with no don't-cares needs no chart: each of its primes is essential."""
    if spec.rows != len(spec.given):
        return False
    started = perf_counter()
    try:
        primes = kernel.primes_if_unate(spec, budget.overtime())
    except kernel.Exhausted:
        best.log.record("primes", started, "unate cover", "gave up: out of time")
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
        self._points: PointSearch | None = None
        self._offered = math.inf, math.inf
        self._next_try: float = 1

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

    def advance_on_points(self, budget: Budget) -> bool:
        """Search a chart that is too large to build, for one round. Returns False if that cannot be done."""
        if self._points is None and self._primes is not None and suits_points(self._spec, self._primes):
            with suppress(kernel.Exhausted):
                self._points = PointSearch(self._spec, self._primes, self._best, budget)
        if self._points is not None:
            self._points.advance(budget)
        return self._points is not None

    def _list_primes(self, budget: Budget) -> kernel.Terms | None:
        spec, log, started = self._spec, self._best.log, perf_counter()
        size = tuning.size_of(spec.rows)
        most, steps = budget.scale * tuning.PRIMES.of(size), budget.scale * tuning.PRIME_STEPS.of(size)
        if table_steps(spec) <= budget.scale * tuning.TABLE_STEPS:
            # With few inputs the truth table sets the budget, however few rows were typed.
            most = max(most, tuning.PRIMES_PER_POINT * spec.outputs << spec.inputs)
            steps = max(steps, table_steps(spec))
        most = int(min(most, budget.memory / _BYTES_PER_PRIME))
        try:
            primes = prime_implicants(spec, most, steps, budget)
        except kernel.Exhausted:
            log.record("primes", started, "full chart", f"gave up: {budget.shortage}")
            return None
        if primes is None:
            log.record("primes", started, "full chart", f"gave up: there are more than {most}")
        else:
            log.record("primes", started, "full chart", primes=len(primes))
        return primes

    def _chart(self, primes: kernel.Terms, budget: Budget) -> kernel.Matrix:
        """Small primes are charted point by point, and large ones by splitting the ON rows."""
        spec, memory = self._spec, math.inf
        if suits_points(spec, primes):
            if kernel.points_held(primes) <= tuning.POINTS_TO_LIST.of(len(primes)):
                with suppress(kernel.Exhausted):
                    points = kernel.PointChart(spec, primes, budget.meter())
                    matrix = points.matrix(budget.meter())
                    self._primes = points.terms
                    return matrix
            memory = tuning.MOST_CHART_BYTES_BESIDE_POINTS
        steps = budget.scale * tuning.CHART_STEPS.of(tuning.size_of(spec.rows))
        return kernel.chart(spec, primes, budget.meter(steps, memory))

    def _reduced_chart(self, primes: kernel.Terms, budget: Budget) -> CoverSearch | None:
        log, started = self._best.log, perf_counter()
        try:
            chart = self._chart(primes, budget)
        except kernel.Exhausted:
            log.record("chart", started, "full chart", f"gave up: {budget.shortage}")
            if not budget.out_of_steps:
                self._next_try = math.inf
            return None
        log.record(
            "chart", started, "full chart", rows=chart.height, columns=chart.width, entries=chart.entries
        )
        if budget.expired or self._primes is None:
            return None
        started = perf_counter()
        search = CoverSearch(chart, self._primes.literals(), budget)
        log.record("reduction", started, "full chart", **search.sizes)
        return search

    def _cover(self, search: CoverSearch, primes: kernel.Terms, budget: Budget) -> None:
        spec, best, credits, started = self._spec, self._best, search.credits, perf_counter()
        credits.bound_seconds = 0
        search.advance(budget)
        cover = primes.select(search.cover)
        by_cover, by_bound = f"full chart, {credits.cover}", f"full chart, {credits.bound}"
        best.raise_bound(search.floor, by_bound)
        if spec.outputs == 1:
            best.offer(cover, by_cover)
        elif cost(cover) < self._offered:
            # A prime feeds every output that it can, and some of them do not need it.
            self._offered = cost(cover)
            if search.finished:
                trimmed, is_whole = kernel.irredundant(spec, cover, budget.overtime())
                best.offer(trimmed, by_cover, is_whole)
            else:
                best.offer_primes(cover, by_cover, budget)
        best.literals_proven |= search.finished
        best.log.record("cover", started + credits.bound_seconds, by_cover, products=len(cover))
        best.log.record("bound", perf_counter() - credits.bound_seconds, by_bound, products=search.floor)
