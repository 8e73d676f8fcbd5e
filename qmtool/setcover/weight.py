"""The fewest columns, and then the least weight, for one cyclic core."""

from qmtool import kernel
from qmtool.kernel.budget import Budget
from qmtool.setcover.blocks import Blocks, Search
from qmtool.setcover.count import CountSearch

# Steps in the first round, for each entry of the matrix and at most.
_SWAP_STEPS, _MOST_SWAP_STEPS = 150, 1e7
_BRANCH_STEPS, _MOST_BRANCH_STEPS = 4_000, 2e7
_SMALL_ENTRIES, _SMALL_STEPS = 400, 1e6


class WeightSearch:
    """The count is settled first, without the weights, since the matrix then reduces further."""

    def __init__(self, matrix: kernel.Matrix, weights: list[int]) -> None:
        self._matrix = matrix
        self._weights = weights
        self._counting: Search | None = None
        self._swaps = kernel.LocalSearch(matrix, weights, [], 0)
        self.floor = 1
        self.cover = self._swaps.run(self.floor, kernel.Meter(0, 0))
        self.finished = False

    def advance(self, budget: Budget) -> None:
        entries = self._matrix.entries
        if self._counting is None and entries <= _SMALL_ENTRIES:
            self._branch(budget.meter(_SMALL_STEPS))
            if self.finished:
                return
        if self.floor < len(self.cover):
            self._counting = self._counting or Blocks(
                self._matrix, [0] * len(self._weights), budget, lambda block, _: CountSearch(block)
            )
            self._counting.advance(budget)
            self.floor = max(self.floor, self._counting.floor)
            self._adopt(self._counting.cover)
        steps = budget.weight_scale * min(_SWAP_STEPS * entries, _MOST_SWAP_STEPS)
        self.cover = self._swaps.run(self.floor, budget.meter(steps))
        if self.floor == len(self.cover):
            self._branch(budget.meter(budget.weight_scale * min(_BRANCH_STEPS * entries, _MOST_BRANCH_STEPS)))

    def _branch(self, meter: kernel.Meter) -> None:
        cover, self.floor, self.finished = kernel.branch_and_bound(
            self._matrix, self._weights, self.cover, self.floor, meter
        )
        self._adopt(cover)

    def _adopt(self, cover: list[int]) -> None:
        if self._cost(cover) < self._cost(self.cover):
            self._swaps = kernel.LocalSearch(self._matrix, self._weights, cover, len(cover))
            self.cover = self._swaps.run(self.floor, kernel.Meter(0, 0))

    def _cost(self, cover: list[int]) -> tuple[int, int]:
        return len(cover), sum(self._weights[column] for column in cover)
