"""The search for a best cover, in rounds."""

from collections.abc import Sequence

from qmtool import kernel
from qmtool.kernel.budget import Budget

_REDUCTION_STEPS_PER_ENTRY = 2_000
_SMALL_BLOCK_ENTRIES = 600
_LS = 100
_BB = 1500
_BBMAX = 2e7
_WLS = 100
_WBB = 1500


class CoverSearch:
    """The best cover so far and a bound on it. Each call of `advance` may improve either."""

    def __init__(self, matrix: kernel.Matrix, weights: Sequence[int], budget: Budget) -> None:
        meter = budget.meter(1e6 + _REDUCTION_STEPS_PER_ENTRY * matrix.entries)
        self._forced, blocks = kernel.reduce(matrix, weights, meter)
        self._weighted = any(weights)
        self._blocks = [
            ((_WeightedBlock if self._weighted else _Block)(block, [weights[c] for c in columns]), columns)
            for block, columns in blocks
        ]

    def advance(self, budget: Budget) -> None:
        for block, _ in self._blocks:
            if not block.finished:
                block.advance(budget)

    @property
    def cover(self) -> list[int]:
        """An irredundant cover, from the first `advance` on."""
        return self._forced + [columns[c] for block, columns in self._blocks for c in block.cover]

    @property
    def lower_bound(self) -> int:
        """No cover has fewer columns."""
        return len(self._forced) + sum(block.floor for block, _ in self._blocks)

    @property
    def finished(self) -> bool:
        """Whether the cover is proven best, in its weight too."""
        return all(block.finished for block, _ in self._blocks)


class _Block:
    """A cyclic core in which only the number of columns counts."""

    def __init__(self, matrix: kernel.Matrix, weights: list[int]) -> None:
        self.matrix = matrix
        self.weights = weights
        self.cover: list[int] = []
        self.floor = 1
        self.finished = False

    def advance(self, budget: Budget) -> None:
        entries = self.matrix.entries
        if not self.cover:
            self.swap(budget.meter(20 * entries), 0)
            self.branch(budget.meter(min(_BB * entries, _BBMAX)))
        if not self.finished:
            self.swap(budget.scaled(_LS * entries + 1e6), budget.scale)
        if not self.finished:
            self.branch(budget.scaled(min(_BB * entries + 1e6, _BBMAX)))

    def swap(self, meter: kernel.Meter, seed: int) -> None:
        self.cover = kernel.local_search(self.matrix, self.weights, self.cover, self.floor, seed, meter)

    def branch(self, meter: kernel.Meter) -> None:
        self.cover, self.floor, self.finished = kernel.branch_and_bound(
            self.matrix, self.weights, self.cover, self.floor, meter
        )


class _WeightedBlock(_Block):
    """A core with weights. Its least count is found first, without them, since it then reduces further."""

    counting: CoverSearch | None = None

    def advance(self, budget: Budget) -> None:
        entries = self.matrix.entries
        if not self.cover and entries <= _SMALL_BLOCK_ENTRIES:
            self.swap(budget.meter(0), 0)
            self.branch(budget.meter(2e6))
            if self.finished:
                return
        if not self.cover or self.floor < len(self.cover):
            self.counting = self.counting or CoverSearch(self.matrix, [0] * len(self.weights), budget)
            self.counting.advance(budget)
            self.floor = max(self.floor, self.counting.lower_bound)
            self.cover = min(filter(None, (self.cover, self.counting.cover)), key=len)
        self.swap(budget.meter(budget.weight_scale * min(_WLS * entries, _BBMAX / 4)), budget.scale)
        if self.floor == len(self.cover):
            self.branch(budget.meter(budget.weight_scale * min(_WBB * entries + 1e6, _BBMAX)))
