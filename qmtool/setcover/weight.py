"""The fewest columns, and then the least weight, for one cyclic core."""

from qmtool import kernel
from qmtool.kernel.budget import Budget
from qmtool.setcover.blocks import Blocks
from qmtool.setcover.core_search import CoreSearch
from qmtool.setcover.count import CountSearch

# Steps in the first round, for each entry of the matrix and at most.
_SWAP_STEPS, _MOST_SWAP_STEPS = 100, 1e7
_BRANCH_STEPS, _MOST_BRANCH_STEPS = 3_000, 1.2e7
_BASE_BRANCH_STEPS = 6e6
_SMALL_ENTRIES, _SMALL_STEPS = 400, 1e6


class WeightSearch(CoreSearch):
    """The count is settled first, without the weights, since the matrix then reduces further."""

    def __init__(self, matrix: kernel.Matrix, weights: list[int]) -> None:
        super().__init__(matrix, weights)
        self._counting: Blocks | None = None

    def advance(self, budget: Budget) -> None:
        entries = self._matrix.entries
        if self._counting is None and entries <= _SMALL_ENTRIES:
            self._branch(budget.meter(_SMALL_STEPS))
        if self.floor < len(self.cover):
            self._count(budget)
        self._swap(budget.meter(budget.weight_scale * min(_SWAP_STEPS * entries, _MOST_SWAP_STEPS)))
        if self.floor == len(self.cover):
            self._branch(
                budget.meter(
                    budget.weight_scale
                    * min(_BASE_BRANCH_STEPS + _BRANCH_STEPS * entries, _MOST_BRANCH_STEPS)
                )
            )
            self._run_program(budget.weight_scale, budget)

    def _count(self, budget: Budget) -> None:
        if self._counting is None:
            self._counting = Blocks(
                self._matrix, [0] * self._matrix.width, budget, lambda block, _: CountSearch(block)
            )
        self._counting.advance(budget)
        self._adopt(self._counting.cover)
        if self._counting.floor > self.floor:
            self.floor, self._tree = self._counting.floor, None
