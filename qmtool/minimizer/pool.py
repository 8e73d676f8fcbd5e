"""Better covers without all the primes: fill a pool by shrinking and growing, and cover from it."""

from itertools import count

from qmtool import kernel
from qmtool.kernel.budget import Budget
from qmtool.minimizer.solution import Incumbent, cost
from qmtool.setcover import CoverSearch

_MANY_ROWS = 4096
_STEPS = 2e7
_SAMPLES_PER_PIECE = 20
_POOL_SIZE = 20000


def first_cover(spec: kernel.Specification, memory: int) -> kernel.Terms:
    """An irredundant cover of primes that is no larger than the ON rows, whatever the budget."""
    given = spec.given
    if len(given) > _MANY_ROWS:
        try:
            meter = kernel.Meter(10_000 * spec.rows, memory)
            if cost(cover := kernel.irredundant_sum(spec, len(given), meter)) <= cost(given):
                return cover
        except kernel.Exhausted:
            pass
    return kernel.polish(spec, given, False)


class Pool:
    def __init__(self, spec: kernel.Specification, best: Incumbent) -> None:
        self._spec = spec
        self._best = best
        self._seeds = count()
        self.primes = spec.given.select([])

    def advance(self, budget: Budget) -> None:
        """Regroup the cover again and again, for one round."""
        meter = budget.scaled(_STEPS)
        allowed = budget.scale * _STEPS
        stale = 0
        while not self._best.products_proven and not budget.expired and stale < 2 * budget.scale:
            before = len(self._best.terms)
            meter = budget.meter(100 * allowed)
            try:
                self._regroup(meter, budget)
            except kernel.Exhausted:
                return
            allowed -= meter.spent
            stale = stale + 1 if len(self._best.terms) == before else 0
            if allowed < 0 and stale:
                return
            allowed = max(allowed, _STEPS) if not stale else allowed

    def _regroup(self, meter: kernel.Meter, budget: Budget) -> None:
        spec, cover, seed = self._spec, self._best.terms, next(self._seeds)
        pieces, wholes = kernel.shrink(spec, cover, seed, meter)
        fresh = kernel.grow(spec, wholes, pieces, 1.0, seed, meter) | kernel.grow(
            spec, wholes, wholes, 2.0, seed, meter
        )
        fresh |= kernel.sample(spec, pieces, int(_SAMPLES_PER_PIECE * len(wholes)), seed, meter)
        self.cover_from(pieces, fresh, meter, budget)

    def cover_from(
        self, pieces: kernel.Terms, fresh: kernel.Terms, meter: kernel.Meter, budget: Budget
    ) -> None:
        pool = self._best.terms | fresh | self.primes
        self.primes = pool = pool.select(range(min(len(pool), int(_POOL_SIZE))))
        matrix = kernel.holders(pieces, pool, meter)
        search = CoverSearch(matrix, pool.literals(), budget)
        search.advance(Budget(1, budget.memory, budget.deadline))
        self._best.offer(kernel.polish(self._spec, pool.select(search.cover), True))
