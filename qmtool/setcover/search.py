"""The two ways to ask for a cover: the best, round by round, or a good one at once."""

from collections.abc import Sequence

from qmtool import kernel
from qmtool.kernel.budget import Budget
from qmtool.setcover.blocks import Blocks
from qmtool.setcover.core_search import CoreSearch, Credits
from qmtool.setcover.count import CountSearch
from qmtool.setcover.weight import WeightSearch


class CoverSearch(Blocks):
    """The search for the fewest columns, and among those the least weight."""

    def __init__(self, matrix: kernel.Matrix, weights: Sequence[int], budget: Budget) -> None:
        self.credits = Credits()
        super().__init__(matrix, weights, budget, self._search_of)

    def _search_of(self, block: kernel.Matrix, weights: list[int]) -> CoreSearch:
        if min(weights) == max(weights):  # then the fewest columns are the lightest too
            return CountSearch(block, self.credits)
        return WeightSearch(block, weights, self.credits)


def quick_cover(
    matrix: kernel.Matrix, weights: Sequence[int], steps: float, seed: int, budget: Budget
) -> tuple[list[int], list[int]]:
    """A cover by local search alone, in about this many steps; and the columns that no other dominates."""
    forced, blocks = kernel.cyclic_core(matrix, weights, budget.meter(4 * steps))
    cover, useful = list(forced), list(forced)
    entries = sum(block.entries for block, _ in blocks)
    for block, columns in blocks:
        share = min(steps * block.entries / entries, 2_000 * block.entries)
        few = kernel.LocalSearch(block, [0] * block.width, [], seed).run(1, budget.meter(share))
        light = kernel.LocalSearch(block, [weights[c] for c in columns], few, seed).run(
            1, budget.meter(share / 8)
        )
        cover += [columns[c] for c in light]
        useful += columns
    return cover, useful
