"""The fewest columns for one cyclic core."""

from qmtool import kernel
from qmtool.kernel.budget import Budget

# Steps in the first round, for each entry of the matrix and at most.
_SWAP_STEPS, _MOST_SWAP_STEPS = 150, 6e7
_BRANCH_STEPS, _MOST_BRANCH_STEPS = 4_000, 3e7
_FIRST_SWAP_STEPS = 30
_LARGE_ENTRIES = 30_000
_PRICING_ROUNDS = 120
_SHORTLIST_PER_CHOSEN = 9
_NEAR_GAP = 2


class CountSearch:
    """Local search finds the cover, and branch and bound the proof. The gap says which gets the work."""

    def __init__(self, matrix: kernel.Matrix) -> None:
        self._matrix = matrix
        self._no_weights = [0] * matrix.width
        self._swaps = kernel.LocalSearch(matrix, self._no_weights, [], 0)
        self._priced_at = 0
        self._branched = False
        self.floor = 1
        self.cover = self._swaps.run(self.floor, kernel.Meter(0, 0))

    @property
    def finished(self) -> bool:
        return self.floor == len(self.cover)

    def advance(self, budget: Budget) -> None:
        entries = self._matrix.entries
        if entries >= _LARGE_ENTRIES:
            if budget.scale >= 8 * self._priced_at:
                self._shorten(budget)
        elif not self._branched:
            self._swap(budget.meter(_FIRST_SWAP_STEPS * entries))
            self._branch(budget.meter(_BRANCH_STEPS / 8 * entries))
        self._swap(budget.scaled(min(_SWAP_STEPS * entries, _MOST_SWAP_STEPS)))
        steps = budget.scale * min(_BRANCH_STEPS * entries, _MOST_BRANCH_STEPS) * self._hope()
        if steps > 200 * entries:
            self._branch(budget.meter(steps))
        else:
            self._swap(budget.scaled(min(_SWAP_STEPS * entries, _MOST_SWAP_STEPS)))

    def _hope(self) -> float:
        """The share of its steps that branching is worth: each column of gap multiplies its tree."""
        gap = len(self.cover) - self.floor - _NEAR_GAP
        if not self._branched:
            gap -= len(self.cover) // 32  # the first prices are rough
        return 0.5 ** min(max(gap, 0), 7)

    def _shorten(self, budget: Budget) -> None:
        """Restart the local search on the columns that row prices favour, more of them each time."""
        self._priced_at = budget.scale
        doublings = budget.scale.bit_length() - 1
        count = len(self.cover) * (_SHORTLIST_PER_CHOSEN + doublings)
        rounds = _PRICING_ROUNDS * (1 + doublings)
        shortlist, rounded, floor = kernel.shortlist(self._matrix, self.cover, count, rounds, budget.meter())
        self.floor = max(self.floor, floor)
        self.cover = min(self.cover, rounded, key=len)
        self._swaps = kernel.LocalSearch(shortlist, self._no_weights, self.cover, budget.scale)

    def _swap(self, meter: kernel.Meter) -> None:
        if not self.finished:
            self.cover = min(self.cover, self._swaps.run(self.floor, meter), key=len)

    def _branch(self, meter: kernel.Meter) -> None:
        if self.finished:
            return
        self._branched = True
        cover, self.floor, _ = kernel.branch_and_bound(
            self._matrix, self._no_weights, self.cover, self.floor, meter
        )
        if len(cover) < len(self.cover):
            self.cover = cover
            self._swaps = kernel.LocalSearch(self._matrix, self._no_weights, cover, len(cover))
