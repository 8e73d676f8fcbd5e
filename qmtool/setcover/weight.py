"""The fewest columns, and then the least weight, for one cyclic core."""

from qmtool import kernel, tuning
from qmtool.kernel.budget import Budget
from qmtool.setcover.blocks import Blocks
from qmtool.setcover.core_search import CoreSearch, Credits
from qmtool.setcover.count import CountSearch


class WeightSearch(CoreSearch):
    """The count is settled first, without the weights, since the matrix then reduces further."""

    def __init__(self, matrix: kernel.Matrix, weights: list[int], credits: Credits) -> None:
        super().__init__(matrix, weights, credits)
        self._counting: Blocks | None = None

    def advance(self, budget: Budget) -> None:
        entries, scale = self._matrix.entries, budget.weight_scale
        if self.floor < len(self.cover):
            self._count(budget)
        swap_steps = scale * tuning.WEIGHT_SWAP_STEPS.of(entries)
        if self.floor < len(self.cover):
            self._swap(budget.meter(tuning.EARLY_WEIGHT_SHARE * swap_steps))
            return
        self._swap(budget.meter(swap_steps))
        self._branch(budget.meter(scale * tuning.WEIGHT_BRANCH_STEPS.of(entries)))
        self._ask_highs(scale, budget)

    def _count(self, budget: Budget) -> None:
        if self._counting is None:
            unweighted = [0] * self._matrix.width
            self._counting = Blocks(
                self._matrix, unweighted, budget, lambda block, _: CountSearch(block, self._credits)
            )
        self._counting.advance(budget)
        self._adopt(self._counting.cover, self._credits.cover)
        if self._counting.floor > self.floor:
            self.floor, self._tree = self._counting.floor, None
