"""Better covers without all the primes: fill a pool by shrinking and growing, and cover from it."""

from functools import cached_property
from itertools import count, cycle

from qmtool import kernel
from qmtool.kernel.budget import Budget
from qmtool.minimizer.solution import Incumbent, cost
from qmtool.setcover import quick_cover

_MANY_ROWS = 4096
_MOST_ROWS_TO_EXPAND = _MANY_ROWS if kernel.COMPILED else 256
_FINER, _MOST_ROWS_PER_TERM, _BYTES_PER_ROW = 1.25, 64, 2_500
_FAST_GAIN = 0.002
_MOST_FOR_A_TURN = 5e6
"""Gains often follow turns that had none, so even a large cover gets several."""
_STEPS, _LEAST_TURN, _LONGEST_TURN, _TURN_PER_TERM = 1e7, 5e5, 2e9, 3e5
_ROW_SAMPLE_STEPS, _ROW_COVER_STEPS = 1.5e7, 7e6
_SAMPLES_PER_ROW, _MOST_ROW_PRIMES = 40, 200_000
_SAMPLES_PER_TERM, _KEPT_PER_TERM = 4, 15


def first_cover(spec: kernel.Specification, memory: int) -> kernel.Terms:
    """An irredundant cover of primes that is no larger than the ON rows, whatever the budget."""
    given = spec.given
    if len(given) > _MOST_ROWS_TO_EXPAND:
        try:
            meter = kernel.Meter(10_000 * spec.rows, memory)
            if cost(cover := kernel.irredundant_sum(spec, len(given), meter)) <= cost(given):
                return cover
        except kernel.Exhausted:
            pass
    return kernel.prime_irredundant(spec, given, False)


class Pool:
    """The function is cut into pieces, and a piece counts as covered when one prime holds all of it.

    The pieces are the input's own rows where those are finer than the cover, as in a table of
    examples. Otherwise, and in turn with that, they are what each product of the cover is needed for.
    """

    def __init__(self, spec: kernel.Specification, best: Incumbent) -> None:
        self._spec = spec
        self._best = best
        self._seeds = count()
        self._roams = cycle([True, True, True, False])
        self._row_primes = self._primes = self._current = spec.given.select([])
        self.last_turn = 0
        """The steps that it took to regroup the cover once."""

    @cached_property
    def _rows(self) -> kernel.Terms:
        return self._spec.given.split()

    def advance(self, budget: Budget) -> None:
        try:
            rows_are_finer = _FINER * len(self._best.terms) <= len(self._spec.given) <= _MANY_ROWS
            if rows_are_finer and not self._best.products_proven:
                self._regroup_rows(budget)
            # Turns that gain enough are free, so the search never stops while it is gaining fast.
            steps = budget.scale * _STEPS
            while steps > 0 and not self._best.products_proven and not budget.expired:
                before = len(self._best.terms)
                meter = budget.scaled(_LONGEST_TURN + _TURN_PER_TERM * before)
                self._regroup_cover(meter, budget)
                self.last_turn = meter.spent
                if before - len(self._best.terms) < _FAST_GAIN * before:
                    steps -= min(2 * meter.spent + _LEAST_TURN, _MOST_FOR_A_TURN)
        except kernel.Exhausted:
            pass

    def _regroup_rows(self, budget: Budget) -> None:
        spec, seed, meter = self._spec, next(self._seeds), budget.scaled(_LONGEST_TURN)
        rows = self._rows
        samples = min(budget.scale * _SAMPLES_PER_ROW * len(rows), _MOST_ROW_PRIMES)
        pool = self._best.terms | self._row_primes
        pool |= kernel.sample_primes(spec, rows, samples, seed, budget.scaled(_ROW_SAMPLE_STEPS))
        if not self._row_primes:
            pool |= kernel.expand(spec, spec.given, rows, 1.0, seed, meter)
        useful = self._cover(rows, pool, budget.scale * _ROW_COVER_STEPS, meter, budget)
        self._row_primes = _first(useful, _MOST_ROW_PRIMES)

    def _regroup_cover(self, meter: kernel.Meter, budget: Budget) -> None:
        spec, seed = self._spec, next(self._seeds)
        if not self._current or len(self._current) > len(self._best.terms):
            self._current = self._best.terms
        if spec.outputs > 1:  # a product that feeds all the outputs it can lets the others shrink further
            self._current = kernel.expand(spec, self._current, self._current.select([]), 0, seed, meter)
        pieces, wholes = kernel.reduce(spec, self._current, seed, meter)
        pool = kernel.expand(spec, wholes, pieces, 1.0, seed, meter)
        if by_rows := self._holds_whole_rows(meter, budget):
            pieces = self._rows
            pool |= kernel.expand(spec, wholes, pieces, 1.0, seed, meter)
        else:
            pool |= kernel.expand(spec, wholes, wholes, 2.0, seed, meter)
        pool |= kernel.sample_primes(
            spec, pieces, _SAMPLES_PER_TERM * len(wholes), seed, budget.meter(meter.spent)
        )
        self._primes = _first(pool | self._primes, _KEPT_PER_TERM * len(wholes))
        roam = spec.outputs > 1 and not by_rows and next(self._roams)
        self._cover(pieces, self._current | self._primes, meter.spent, meter, budget, roam)

    def _holds_whole_rows(self, meter: kernel.Meter, budget: Budget) -> bool:
        """Whether the rows can serve as the current cover's pieces, which leaves more ways to regroup."""
        terms, rows = len(self._current), len(self._spec.given)
        if not _FINER * terms <= rows <= min(_MOST_ROWS_PER_TERM * terms, budget.memory // _BYTES_PER_ROW):
            return False
        return all(kernel.holders(self._rows, self._current, meter).rows())

    def _cover(
        self,
        pieces: kernel.Terms,
        pool: kernel.Terms,
        steps: float,
        meter: kernel.Meter,
        budget: Budget,
        roam: bool = False,
    ) -> kernel.Terms:
        """Offer a cover of the pieces from the pool, and return it before the other primes of any use.

        To `roam` is to favour long products, which can feed more outputs and so open new ways to share.
        """
        matrix = kernel.holders(pieces, pool, meter)
        weights = pool.literals()
        if roam:
            weights = [self._spec.inputs - weight for weight in weights]
        chosen, useful = quick_cover(matrix, weights, steps, next(self._seeds), budget)
        cover = kernel.prime_irredundant(self._spec, pool.select(chosen), True)
        if len(cover) <= len(self._best.terms):
            self._current = cover
            self._best.offer(cover)
        return pool.select(chosen) | pool.select(useful)


def _first(terms: kernel.Terms, most: int) -> kernel.Terms:
    return terms.select(range(min(len(terms), most)))
