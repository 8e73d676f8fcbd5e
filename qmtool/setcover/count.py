"""The fewest columns for one cyclic core.

Local search is good at finding a cover and cannot prove it. Branch and bound proves, but its tree
multiplies with each column between the cover and the bound. So that gap decides which gets the work.
"""

from time import perf_counter

from qmtool import kernel, tuning
from qmtool.kernel.budget import Budget
from qmtool.setcover.core_search import CoreSearch, Credits


class CountSearch(CoreSearch):
    def __init__(self, matrix: kernel.Matrix, credits: Credits) -> None:
        super().__init__(matrix, [0] * matrix.width, credits)
        self._next_pricing = 1

    @property
    def finished(self) -> bool:
        return self.floor == len(self.cover)

    def advance(self, budget: Budget) -> None:
        entries = self._matrix.entries
        if entries < tuning.LARGE_CORE_ENTRIES and self.floor == 1:
            self._branch(budget.meter(tuning.QUICK_BRANCH_STEPS.of(entries)))
        if budget.scale >= self._next_pricing and not self.finished:
            self._shortlist(budget)
        most = tuning.LARGE_SWAP_STEPS.of(entries) + tuning.SWAP_STEPS_PER_CHOSEN * len(self.cover)
        most += tuning.DENSE_SWAP_STEPS.of((entries / self._matrix.width) ** 2)
        swap_steps = budget.scale * min(tuning.SWAP_STEPS.of(entries), most)
        branch_steps = budget.scale * tuning.BRANCH_STEPS.of(entries)
        self._swap(budget.meter(swap_steps))
        if self._branching_share() < 1:
            share = tuning.SWAP_SHARE.of(len(self.cover) - self.floor)
            self._swap(budget.meter(max(swap_steps, share * branch_steps)))
        if (steps := self._branching_share() * branch_steps) > tuning.LEAST_BRANCH_STEPS.of(entries):
            self._branch(budget.meter(steps))
        if len(self.cover) - self.floor <= tuning.MOST_HIGHS_GAP:
            self._ask_highs(budget.scale, budget)

    def _branching_share(self) -> float:
        """The share of its steps that branching is worth at the present gap."""
        gap = len(self.cover) - self.floor - tuning.NEAR_GAP
        if self._matrix.entries >= tuning.LARGE_CORE_ENTRIES and self._tree is None:
            gap -= len(self.cover) // 32  # the bound is still the shortlist's, which is a few percent low
        return max(tuning.BRANCH_SHARE_PER_GAP ** max(gap, 0), tuning.LEAST_BRANCH_SHARE)

    def _shortlist(self, budget: Budget) -> None:
        """Restart the local search on the columns that row prices favour, more of them each time."""
        started = perf_counter()
        self._next_pricing = tuning.RETRY_GROWTH * budget.scale
        doublings = budget.scale.bit_length() - 1
        count = len(self.cover) * (tuning.SHORTLIST_PER_CHOSEN + doublings)
        rounds = tuning.PRICING_ROUNDS * (1 + doublings)
        meter, seed = budget.meter(), budget.seed + budget.scale
        listed, rounded, floor, self._prices = kernel.shortlist(
            self._matrix, self.cover, count, rounds, meter
        )
        self._raise_floor(floor, "row prices", started)
        self._adopt(rounded, "row prices")
        self._swaps = kernel.LocalSearch(listed, self._weights, self.cover, seed, self._prices)
