"""The fewest columns for one cyclic core."""

from qmtool import kernel
from qmtool.kernel.budget import Budget
from qmtool.setcover.core_search import CoreSearch

# Steps in the first round, for each entry of the matrix and at most.
_SWAP_STEPS, _MOST_SWAP_STEPS = 150, 6e7
_BRANCH_STEPS, _MOST_BRANCH_STEPS = 2_000, 2e7
_FIRST_SWAP_STEPS, _FIRST_BRANCH_STEPS = 30, 500
_LEAST_BRANCH_STEPS = 200
_BASE_BRANCH_STEPS = 3e6
_LARGE_ENTRIES = 30_000
_PRICING_ROUNDS, _PRICING_GROWTH = 120, 8
_SHORTLIST_PER_CHOSEN = 9
_NEAR_GAP, _PROGRAM_GAP = 2, 8
_SWAP_SHARE = 0.3


class CountSearch(CoreSearch):
    """Local search finds the cover, and branch and bound the proof. The gap says which gets the work."""

    def __init__(self, matrix: kernel.Matrix) -> None:
        super().__init__(matrix, [0] * matrix.width)
        self._next_pricing = 1

    @property
    def finished(self) -> bool:
        return self.floor == len(self.cover)

    def advance(self, budget: Budget) -> None:
        entries = self._matrix.entries
        if entries >= _LARGE_ENTRIES:
            if budget.scale >= self._next_pricing:
                self._shorten(budget)
        elif self.floor == 1:
            self._swap(budget.meter(_FIRST_SWAP_STEPS * entries))
            self._branch(budget.meter(_FIRST_BRANCH_STEPS * entries))
        swap_steps = budget.scale * min(_SWAP_STEPS * entries, _MOST_SWAP_STEPS)
        branch_steps = budget.scale * min(_BASE_BRANCH_STEPS + _BRANCH_STEPS * entries, _MOST_BRANCH_STEPS)
        self._swap(budget.meter(swap_steps))
        hope = self._hope()
        if hope < 1:
            self._swap(budget.meter(max(swap_steps, _SWAP_SHARE * branch_steps)))
        if (steps := self._hope() * branch_steps) > _LEAST_BRANCH_STEPS * entries:
            self._branch(budget.meter(steps))
        if len(self.cover) - self.floor <= _PROGRAM_GAP:
            self._run_program(budget.scale, budget)

    def _hope(self) -> float:
        """The share of its steps that branching is worth: each column of gap multiplies its tree."""
        gap = len(self.cover) - self.floor - _NEAR_GAP
        if self._matrix.entries >= _LARGE_ENTRIES and self._tree is None:
            gap -= len(self.cover) // 32  # the shortlist's prices are rough
        return 0.5 ** min(max(gap, 0), 7)

    def _shorten(self, budget: Budget) -> None:
        """Restart the local search on the columns that row prices favour, more of them each time."""
        self._next_pricing = _PRICING_GROWTH * budget.scale
        doublings = budget.scale.bit_length() - 1
        count = len(self.cover) * (_SHORTLIST_PER_CHOSEN + doublings)
        rounds = _PRICING_ROUNDS * (1 + doublings)
        shortlist, rounded, floor = kernel.shortlist(self._matrix, self.cover, count, rounds, budget.meter())
        self.floor = max(self.floor, floor)
        self._adopt(rounded)
        self._swaps = kernel.LocalSearch(shortlist, self._weights, self.cover, budget.scale)
