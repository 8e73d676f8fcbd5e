"""A matrix as its forced columns and its independent blocks, each with a search of its own."""

from collections.abc import Callable, Sequence

from qmtool import kernel, tuning
from qmtool.kernel.budget import Budget
from qmtool.setcover.core_search import CoreSearch


class Blocks:
    """The best cover so far and a bound on it. Each call of `advance` may improve either."""

    def __init__(
        self,
        matrix: kernel.Matrix,
        weights: Sequence[int],
        budget: Budget,
        search_of: Callable[[kernel.Matrix, list[int]], CoreSearch],
    ) -> None:
        meter = budget.meter(tuning.REDUCTION_STEPS.of(matrix.entries))
        self._forced, blocks = kernel.cyclic_core(matrix, weights, meter)
        self.sizes = {
            "essential": len(self._forced),
            "blocks": len(blocks),
            "rows": sum(block.height for block, _ in blocks),
            "columns": sum(block.width for block, _ in blocks),
        }
        """What the reduction left."""
        self._blocks = [
            (search_of(block, [weights[c] for c in columns]), columns) for block, columns in blocks
        ]

    def advance(self, budget: Budget) -> None:
        for search, _ in self._blocks:
            if not search.finished and not budget.expired:
                search.advance(budget)

    @property
    def cover(self) -> list[int]:
        """An irredundant cover."""
        return self._forced + [columns[c] for search, columns in self._blocks for c in search.cover]

    @property
    def floor(self) -> int:
        """No cover has fewer columns."""
        return len(self._forced) + sum(search.floor for search, _ in self._blocks)

    @property
    def finished(self) -> bool:
        """Whether the cover is proven best."""
        return all(search.finished for search, _ in self._blocks)
