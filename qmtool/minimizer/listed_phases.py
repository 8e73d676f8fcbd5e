"""The best of a list of phases, each of which is minimized as a design of its own."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import product

from qmtool.logic.design import Design
from qmtool.minimizer.options import Options
from qmtool.minimizer.result import Result

Minimize = Callable[[Design, Options], Result]


class TimeShares:
    """Shares one time limit, if the options have one, among several searches."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self._deadline = time.time() + (math.inf if options.time_limit is None else options.time_limit)

    @property
    def expired(self) -> bool:
        return time.time() >= self._deadline

    def share(self, searches: int = 1) -> Options:
        """The options for the first of this many searches."""
        if self._options.time_limit is None:
            return self._options
        return replace(self._options, time_limit=max(self._deadline - time.time(), 0) / searches)

    def trial(self, trials: int) -> Options:
        """The options for a short search. Under a time limit, all the trials take half of what is left."""
        if math.isfinite(self._deadline):
            return self.share(2 * trials)
        return replace(self._options, effort=0 if self._options.effort == 0 else 1, time_limit=None)


def all_phases(outputs: int) -> list[str]:
    """Every choice, counting up from all inverted."""
    return ["".join(marks) for marks in product("01", repeat=outputs)]


def best_of_phases(
    design: Design,
    options: Options,
    phases: Sequence[str],
    minimize: Minimize,
    on_trial: Callable[[Result], None] | None = None,
) -> Result:
    """Every phase gets a short search, and then a full one unless its bound rules it out.

    The result's bound holds for all of these phases. Of two that cost the same, the later one wins.
    """
    time_shares = TimeShares(options)
    best: Result | None = None
    costs, bounds = {}, dict.fromkeys(phases, 0)
    for index, phase in enumerate(phases):
        if best and time_shares.expired:
            break
        trial = minimize(replace(design, requested_phase=phase), time_shares.trial(len(phases) - index))
        costs[phase], bounds[phase] = _cost(trial), trial.lower_bound
        best = min(trial, best or trial, key=_cost)
        if on_trial:
            on_trial(trial)
    assert best is not None
    for place, phase in enumerate(sorted(costs, key=costs.__getitem__)):
        if (place == 0 or bounds[phase] < best.products) and not time_shares.expired:
            rival = minimize(replace(design, requested_phase=phase), time_shares.share())
            bounds[phase] = max(bounds[phase], rival.lower_bound)
            best = min(best, rival, key=_cost)
    least = min(bounds.values())
    return replace(best, lower_bound=least, products_proven=least == best.products, literals_proven=False)


def _cost(result: Result) -> tuple[int, int]:
    return result.products, result.literals
