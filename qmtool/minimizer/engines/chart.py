"""Quine and McCluskey's method in full: all the primes, their chart, and its best cover."""

from qmtool import kernel
from qmtool.kernel.budget import Budget
from qmtool.minimizer.primes import prime_implicants
from qmtool.minimizer.solution import Incumbent
from qmtool.setcover import CoverSearch

# What the first round allows: a base, and more for each row of the input.
_PRIMES, _PRIMES_PER_ROW = 40_000, 16
_STEPS, _STEPS_PER_ROW = 2.5e7, 8_000
_CHART_TO_PRIME_STEPS = 8
_BYTES_PER_PRIME = 80
_RETRY_GROWTH = 8


def settle_if_unate(spec: kernel.Specification, best: Incumbent, budget: Budget) -> bool:
    """A unate cover with no don't-cares needs no chart: each of its primes is essential."""
    if spec.rows != len(spec.given):
        return False
    try:
        primes = kernel.primes_if_unate(spec, budget.meter(_STEPS + _STEPS_PER_ROW * spec.rows))
    except kernel.Exhausted:
        return False
    if primes is not None:
        best.offer(primes)
        best.raise_bound(len(primes))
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
            self._search = self._build(budget)
            self._next_try = _RETRY_GROWTH * budget.scale
        if self._search is None or self._primes is None:
            return False
        self._search.advance(budget)
        cover = self._primes.select(self._search.cover)
        self._best.offer(
            kernel.prime_irredundant(self._spec, cover, True) if self._spec.outputs > 1 else cover
        )
        self._best.raise_bound(self._search.floor)
        self._best.literals_proven |= self._search.finished
        return True

    def _build(self, budget: Budget) -> CoverSearch | None:
        spec = self._spec
        steps = budget.scale * (_STEPS + _STEPS_PER_ROW * spec.rows)
        most = min(budget.scale * (_PRIMES + _PRIMES_PER_ROW * spec.rows), budget.memory // _BYTES_PER_PRIME)
        try:
            if self._primes is None:
                self._primes = prime_implicants(spec, most, steps, budget)
            if self._primes is None:
                return None
            chart = kernel.chart(spec, self._primes, budget.meter(_CHART_TO_PRIME_STEPS * steps))
        except kernel.Exhausted:
            return None
        return None if budget.expired else CoverSearch(chart, self._primes.literals(), budget)
