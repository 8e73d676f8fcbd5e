"""Proofs without all the primes.

Whatever it takes to cover a few ON points, the witnesses, bounds every cover. Each turn solves
that small chart, and adds points that its solution misses, until bound and cover meet.
"""

from itertools import count
from time import perf_counter

from qmtool import kernel, tuning
from qmtool.kernel.budget import Budget
from qmtool.minimizer.solution import Incumbent, cost
from qmtool.setcover import CoverSearch

_ENGINE = "witnesses"
_BYTES_PER_COLUMN = 400
"""About what a column takes in the witnesses' chart and its searches."""
_BATCH = 32


class Witnesses:
    def __init__(self, spec: kernel.Specification, best: Incumbent) -> None:
        self._spec = spec
        self._best = best
        self._seeds = count()
        self._points = self._primes = self._chosen = self._seen = spec.given.select([])
        """`_chosen` is the last cover of the points, and `_seen` the primes of all such covers."""
        self._listed = 0
        """For how many of the points `_primes` has all the primes."""
        self._least_steps = 0.0
        self.promising = False
        """Whether the last turn's groups were few. Where they multiply, a proof is far off."""

    def advance(self, budget: Budget, pool_turn: int = 0) -> None:
        """Work on the proof of the products for one round.

        It gets at least the steps of the pool's last turn, since a proof saves all the pool's later ones.
        """
        steps = budget.scale * max(tuning.WITNESS_STEPS.of(tuning.size_of(self._spec.rows)), pool_turn)
        if steps < self._least_steps:
            return
        if tuning.WITNESS_STEPS_PER_PAIR * len(self._best.terms) ** 2 > steps:
            self._best.log.record(
                "bound", perf_counter(), _ENGINE, "gave up: too many products for this round"
            )
            return
        meter, started, note, most = budget.meter(steps), perf_counter(), "", budget.spent + steps
        try:
            while not self._best.products_proven and not budget.expired:
                if not self._bound_products(meter, budget) and budget.spent > most:
                    raise kernel.Exhausted
        except kernel.Exhausted:
            note = "gave up: out of time" if budget.expired else "gave up: out of steps or columns"
            if not self.promising:
                self._least_steps = tuning.RETRY_GROWTH * steps
                note += ", and the groups are too many for a proof soon"
        bound = self._best.lower_bound
        self._best.log.record("bound", started, _ENGINE, note, products=bound, witnesses=len(self._points))

    def advance_literals(self, budget: Budget) -> None:
        """Work on the proof of the literals, which needs every prime through the witnesses."""
        best, meter = self._best, budget.meter(budget.weight_scale * tuning.WITNESS_LITERAL_STEPS)
        started = perf_counter()
        try:
            while not best.literals_proven and not budget.expired:
                if self._listed == len(self._points):
                    self._points |= self._missed(meter)
                primes = self._primes_through_witnesses(meter, budget)
                search = CoverSearch(kernel.holders(self._points, primes, meter), primes.literals(), budget)
                search.advance(budget)
                self._mend(primes.select(search.cover), meter, budget)
                if not search.finished:
                    break
                best.literals_proven = cost(self._chosen) == best.cost
        except kernel.Exhausted:
            pass
        note = "the literals are proven" if best.literals_proven else "gave up on the literals for this round"
        best.log.record(
            "bound", started, _ENGINE, note, witnesses=len(self._points), primes=len(self._primes)
        )

    def _primes_through_witnesses(self, meter: kernel.Meter, budget: Budget) -> kernel.Terms:
        """They are listed for a few points at a time, so that a spent meter loses little."""
        while self._listed < len(self._points):
            batch = range(self._listed, min(self._listed + _BATCH, len(self._points)))
            room = self._most_columns(budget) - len(self._primes)
            self._primes |= kernel.primes_through(self._spec, self._points.select(batch), max(room, 0), meter)
            self._listed = batch.stop
        return self._primes

    def _bound_products(self, meter: kernel.Meter, budget: Budget) -> bool:
        """Take one turn. Returns whether the witnesses' chart was solved to the end."""
        spec, best, seed = self._spec, self._best, next(self._seeds)
        points = self._points | self._missed(meter)
        try:
            groups = kernel.groups(spec, points, self._most_columns(budget), meter)
        except kernel.Exhausted:
            best.raise_bound(
                len(kernel.independent_set(spec, points, budget.meter(meter.spent))), "independent set"
            )
            raise
        self._points = points
        search = CoverSearch(kernel.holders(points, groups, meter), [0] * len(groups), budget)
        search.advance(budget)
        best.raise_bound(search.floor, _ENGINE)
        self.promising = len(groups) <= tuning.PROMISING_GROUPS * len(points)
        if not best.products_proven:
            pieces, _ = kernel.reduce(spec, best.terms, seed, meter)
            self._mend(
                kernel.expand(spec, groups.select(search.cover), pieces, 0.5, seed, meter), meter, budget
            )
        return search.finished

    def _most_columns(self, budget: Budget) -> int:
        return min(budget.scale * tuning.WITNESS_COLUMNS, budget.memory // _BYTES_PER_COLUMN)

    def _missed(self, meter: kernel.Meter) -> kernel.Terms:
        return kernel.hard_points(
            self._spec, self._best.terms, self._chosen, self._seen, next(self._seeds), meter
        )

    def _mend(self, chosen: kernel.Terms, meter: kernel.Meter, budget: Budget) -> None:
        """Note the primes that cover the witnesses, and offer the best cover from them and the last."""
        self._chosen = chosen
        self._seen |= chosen
        both = self._best.terms | chosen
        search = CoverSearch(kernel.chart(self._spec, both, meter), both.literals(), budget)
        search.advance(Budget(1, budget.memory, budget.deadline, warnings=budget.warnings))
        self._best.offer_primes(both.select(search.cover), _ENGINE, budget)
