"""Quine and McCluskey's method in full: all the primes, their chart, and its best cover."""

from qmtool import kernel
from qmtool.kernel.budget import Budget
from qmtool.minimizer.primes import prime_implicants
from qmtool.minimizer.solution import Incumbent
from qmtool.setcover import CoverSearch

_PRIMES = 20000
_PRIMES_PER_ROW = 16
_STEPS = 2e7
_STEPS_PER_ROW = 8000
_BYTES_PER_PRIME = 80


class FullChart:
    def __init__(self, spec: kernel.Specification, best: Incumbent) -> None:
        self._spec = spec
        self._best = best
        self._primes: kernel.Terms | None = None
        self._search: CoverSearch | None = None
        self._out_of_reach = False

    def advance(self, budget: Budget) -> bool:
        """Work for one round. Returns False while the chart is too large to build."""
        search = self._search = self._search or self._build(budget)
        if search is None or self._primes is None:
            return False
        search.advance(budget)
        cover = self._primes.select(search.cover)
        self._best.offer(kernel.polish(self._spec, cover, True) if self._spec.outputs > 1 else cover)
        self._best.raise_bound(search.lower_bound)
        self._best.literals_proven |= search.finished
        return True

    def _build(self, budget: Budget) -> CoverSearch | None:
        spec = self._spec
        steps = budget.scale * (_STEPS + _STEPS_PER_ROW * spec.rows)
        most = min(
            int(budget.scale * (_PRIMES + _PRIMES_PER_ROW * spec.rows)), budget.memory // _BYTES_PER_PRIME
        )
        try:
            if self._primes is None:
                self._primes = prime_implicants(spec, most, steps, budget)
            if self._primes is None:
                return None
            chart = kernel.chart(spec, self._primes, budget.meter(steps))
        except kernel.Exhausted:
            return None
        return CoverSearch(chart, self._primes.literals(), budget)
