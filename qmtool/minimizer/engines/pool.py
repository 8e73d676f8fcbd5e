"""Better covers without all the primes.

Espresso reduces each product to what only it covers, expands it to one new prime, and drops what has
become redundant. The pool does the same, but expands each product in several ways, keeps the primes of
earlier turns, and lets a set-cover search choose among them all. So one turn can exchange many
products at once, where espresso must find each gain by itself.

The rows of that search are pieces of the function, and a piece counts as covered when one prime holds
all of it. That chart is cheap, but misses covers in which several primes share a piece. So from the second
round on, the best primes are also covered from their exact chart.
"""

from functools import cached_property
from itertools import count, cycle
from time import perf_counter

from qmtool import kernel, tuning
from qmtool.kernel.budget import Budget
from qmtool.minimizer.solution import Incumbent
from qmtool.setcover import quick_cover

_ENGINE = "pool of primes"
_BYTES_PER_ROW = 2_500
"""About what a row of the input takes as a piece."""


class Pool:
    def __init__(self, spec: kernel.Specification, best: Incumbent, seed: int = 0) -> None:
        self._spec = spec
        self._best = best
        self._seeds = count(seed << 32)
        self._favours_long = cycle([True, True, True, False])
        self._row_primes = self._primes = self._current = spec.given.select([])
        """`_current` is the cover that the turns work on. It may have more literals than the best."""
        self._next_try, self._next_exact_chart = 1, 2
        self._charted = tuning.CHARTED_PER_PRODUCT[1]
        self._has_gained = False
        self._credit = 0.0
        """The steps left for turns that gain little. A debt is carried over to the next round."""
        self.last_turn = 0
        """The steps that the last turn took."""

    @cached_property
    def _rows(self) -> kernel.Terms:
        return self._spec.given.split()

    def can_take_a_turn(self, budget: Budget) -> bool:
        steps = tuning.TURN_STEPS_PER_PAIR * len(self._best.terms) ** 2
        return steps <= budget.scale * tuning.MOST_POOL_STEPS

    def advance(self, budget: Budget) -> None:
        """Take turns until the round's steps have gone on turns that gained little."""
        best, started, turns, note = self._best, perf_counter(), 0, ""
        most = budget.scale * tuning.MOST_POOL_STEPS
        self._credit = min(self._credit, 0) + tuning.POOL_STEPS.of(budget.scale)
        if best.products_proven or budget.scale < self._next_try or self._credit <= 0:
            return
        if not self.can_take_a_turn(budget):
            best.log.record("cover", started, _ENGINE, "gave up: too many products for this round")
            return
        try:
            if (
                tuning.ROWS_PER_PRODUCT[0] * len(best.terms)
                <= len(self._spec.given)
                <= tuning.MOST_EXAMPLE_ROWS
            ):
                self._cover_rows(budget)
            meter = budget.meter(2 * most)
            while self._credit > 0 and meter.spent < most and not (best.products_proven or budget.expired):
                before, spent = len(best.terms), meter.spent
                self._take_turn(meter, budget)
                self.last_turn, gain = meter.spent - spent, before - len(best.terms)
                turns += 1
                self._has_gained |= gain > 0
                if gain < tuning.FAST_GAIN * before:
                    has_room = len(best.terms) - best.lower_bound > tuning.LEAST_ROOM * before
                    idle = 0 if gain else tuning.IDLE_SHARES[self._has_gained and has_room] * self.last_turn
                    self._credit -= max(tuning.TURN_CHARGE.of(self.last_turn), idle)
        except kernel.Exhausted:
            note = "gave up: out of time" if budget.expired else "gave up: out of steps or memory"
            self._next_try = tuning.RETRY_GROWTH * budget.scale
        best.log.record("cover", started, _ENGINE, note, products=len(best.terms), turns=turns)

    def _cover_rows(self, budget: Budget) -> None:
        """Cover the input's own rows from many random primes, which suits a table of examples."""
        spec, seed, meter = self._spec, next(self._seeds), budget.scaled(tuning.MOST_POOL_STEPS)
        rows = self._rows
        samples = min(int(budget.scale * tuning.ROW_SAMPLES.of(len(rows))), tuning.MOST_ROW_PRIMES)
        pool = self._best.terms | self._row_primes
        pool |= kernel.sample_primes(spec, rows, samples, seed, budget.scaled(tuning.ROW_SAMPLE_STEPS))
        if not self._row_primes:
            pool |= kernel.expand(spec, spec.given, rows, 1.0, seed, meter)
        useful = self._cover(
            kernel.holders(rows, pool, meter), pool, budget.scale * tuning.ROW_COVER_STEPS, budget
        )
        self._row_primes = _first(useful, tuning.MOST_ROW_PRIMES)

    def _take_turn(self, meter: kernel.Meter, budget: Budget) -> None:
        """Reduce the current cover, expand it in several ways, and cover the pieces again."""
        spec, seed, spent = self._spec, next(self._seeds), meter.spent
        if not self._current or len(self._current) > len(self._best.terms):
            self._current = self._best.terms
        if spec.outputs > 1:
            # When each product feeds all the outputs that it can, the others can be reduced further.
            self._current = kernel.expand(spec, self._current, self._current.select([]), 0, seed, meter)
        pieces, reduced = kernel.reduce(spec, self._current, seed, meter)
        pool = kernel.expand(spec, reduced, pieces, 1.0, seed, meter)
        if by_rows := self._holds_whole_rows(meter, budget):
            pieces = self._rows
            pool |= kernel.expand(spec, reduced, pieces, 1.0, seed, meter)
        else:
            pool |= kernel.expand(spec, reduced, reduced, 2.0, seed, meter)
        each = tuning.SAMPLES_PER_PRODUCT if spec.outputs == 1 else tuning.SHARED_SAMPLES_PER_PRODUCT
        samples = each * len(reduced)
        pool |= kernel.sample_primes(spec, pieces, samples, seed, budget.meter(meter.spent - spent))
        self._primes = _first(pool | self._primes, tuning.KEPT_PER_PRODUCT * len(reduced))
        favour_long = spec.outputs > 1 and not by_rows and next(self._favours_long)
        steps, before, primes = meter.spent - spent, self._current, self._current | self._primes
        chart = kernel.holders(pieces, primes, meter)
        useful = self._cover(chart, primes, tuning.POOL_COVER_SHARE * steps, budget, favour_long)
        if budget.scale >= self._next_exact_chart:
            primes = _first(before | useful | self._primes, self._charted * len(before))
            most = tuning.POOL_CHART_SHARE * steps + tuning.POOL_CHART_STEPS.of(spec.rows)
            try:
                chart = kernel.chart(spec, primes, budget.meter(most))
            except kernel.Exhausted:
                if self._charted > tuning.CHARTED_PER_PRODUCT[0]:
                    self._charted -= 1
                else:
                    self._next_exact_chart = tuning.RETRY_GROWTH * budget.scale
            else:
                self._cover(chart, primes, tuning.POOL_COVER_SHARE * steps, budget, favour_long)

    def _holds_whole_rows(self, meter: kernel.Meter, budget: Budget) -> bool:
        """Whether the input's rows are finer than the current cover, and each lies in one of its products."""
        terms, rows = len(self._current), len(self._spec.given)
        least, most = tuning.ROWS_PER_PRODUCT
        if not least * terms <= rows <= min(most * terms, budget.memory // _BYTES_PER_ROW):
            return False
        return all(kernel.holders(self._rows, self._current, meter).rows())

    def _cover(
        self,
        matrix: kernel.Matrix,
        pool: kernel.Terms,
        steps: float,
        budget: Budget,
        favour_long: bool = False,
    ) -> kernel.Terms:
        """Offer a cover of the pool's chart. Returns its primes, and then the undominated others.

        A product with many literals fits more outputs, so favouring those opens new ways to share.
        """
        weights = pool.literals()
        if favour_long:
            weights = [self._spec.inputs - weight for weight in weights]
        chosen, useful = quick_cover(matrix, weights, steps, next(self._seeds), budget)
        cover = self._best.offer_primes(pool.select(chosen), _ENGINE, budget)
        if len(cover) <= len(self._best.terms):
            self._current = cover
        return pool.select(chosen) | pool.select(useful)


def _first(terms: kernel.Terms, most: int) -> kernel.Terms:
    return terms.select(range(min(len(terms), most)))
