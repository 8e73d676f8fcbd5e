"""Row-weighting local search (Gao, Yao, Weise and Li, 2015).

It holds columns that would be a better cover if only they were one, and swaps them. Rows left
uncovered gain urgency, and a swap may not undo the last.
"""

import heapq
from collections.abc import Sequence
from random import Random

from qmtool.kernel.twins.matrix import Matrix
from qmtool.kernel.twins.meter import Meter, unlimited


class LocalSearch:
    """With weights that are all 0 it seeks fewer columns, and otherwise less weight too.

    Any columns will do as a start. They are completed to an irredundant cover.
    Any `prices`, one for each row, are a hint at which rows are hard to cover.
    """

    def __init__(
        self,
        matrix: Matrix,
        weights: Sequence[int],
        start: Sequence[int],
        seed: int,
        /,
        prices: Sequence[float] = (),
    ) -> None:
        matrix._check(weights, start)
        if len(prices) not in (0, matrix.height) or not all(0 <= price < 1e100 for price in prices):
            raise ValueError("each row needs a price")
        self._random = Random(seed)
        self._choice = choice = _Choice(matrix, weights)
        for column in dict.fromkeys(start):
            choice.flip(column)
        choice.complete()
        self._best, self._limit = choice.irredundant(), choice.cost

    def run(self, floor: int, meter: Meter, /) -> list[int]:
        """Go on from the last run, and return the best cover so far, which is irredundant.

        A search for fewer columns ends at `floor`. Otherwise it may go on until the meter runs out,
        so that must be finite. A spent meter still gets a cover.
        """
        choice, added = self._choice, None
        choice.meter = meter
        while self._limit > (max(floor, 1), 0) and meter._afford(60 + 5 * len(choice.columns)):
            while choice.cost >= self._limit:
                choice.flip(choice.cheapest_to_lose(added))
            choice.raise_urgency()
            if choice.uncovered:
                added = choice.best_for(self._random.choice(list(choice.uncovered)))
                choice.flip(added)
            if not choice.uncovered:
                cover = choice.irredundant()
                if choice.cost < self._limit:
                    self._best, self._limit = cover, choice.cost
        return list(self._best)


class _Choice:
    """Some columns. A column's score is the urgency that it alone covers, or would cover if chosen."""

    def __init__(self, matrix: Matrix, weights: Sequence[int]) -> None:
        self.columns: dict[int, None] = {}
        self.uncovered = dict.fromkeys(range(matrix.height))
        self.meter = unlimited()
        self._matrix = matrix
        self._weights = weights
        self._weight = 0
        self._coverers: list[list[int]] = [[] for _ in range(matrix.height)]
        self._urgency = [1] * matrix.height
        self._score = [len(rows) for rows in matrix._columns]
        self._moved = [0] * matrix.width
        self._clock = 0

    @property
    def cost(self) -> tuple[int, int]:
        return len(self.columns), self._weight

    def flip(self, column: int) -> None:
        """Choose a column, or give it up."""
        score, own = self._score, self._score[column]
        sign = -1 if column in self.columns else 1
        steps = 40 + 12 * len(self._matrix._columns[column])
        for row in self._matrix._columns[column]:
            coverers, change = self._coverers[row], sign * self._urgency[row]
            if sign < 0:
                coverers.remove(column)
            if len(coverers) == 1:
                score[coverers[0]] -= change
            elif not coverers:
                _toggle(self.uncovered, row)
                for other in self._matrix._rows[row]:
                    score[other] -= change
                steps += 2 * len(self._matrix._rows[row])
            if sign > 0:
                coverers.append(column)
        _toggle(self.columns, column)
        self._weight += sign * self._weights[column]
        self._clock += 1
        score[column], self._moved[column] = own, self._clock
        self.meter._afford(steps)

    def complete(self) -> None:
        """Add the most useful column until all is covered."""
        waiting = [(-self._value(column), column) for column in range(self._matrix.width)]
        heapq.heapify(waiting)
        while self.uncovered:
            promised, column = heapq.heappop(waiting)
            if column in self.columns:
                continue
            if self._value(column) == -promised:
                self.flip(column)
            else:
                heapq.heappush(waiting, (-self._value(column), column))

    def irredundant(self) -> list[int]:
        """Give up the needless columns, the heaviest first, and list the others."""
        for column in sorted(self.columns, key=lambda column: -self._weights[column]):
            if not self._score[column]:
                self.flip(column)
        return list(self.columns)

    def best_for(self, row: int) -> int:
        columns = self._matrix._rows[row]
        self.meter._afford(10 * len(columns))
        return max(columns, key=lambda c: (self._moved[c] != self._clock, self._value(c), -self._moved[c]))

    def cheapest_to_lose(self, spared: int | None) -> int:
        return min(self.columns, key=lambda c: (c == spared, self._value(c), self._moved[c]))

    def raise_urgency(self) -> None:
        for row in self.uncovered:
            self._urgency[row] += 1
            for column in self._matrix._rows[row]:
                self._score[column] += 1
            self.meter._afford(10 + 2 * len(self._matrix._rows[row]))

    def _value(self, column: int) -> float:
        return self._score[column] / (self._weights[column] + 1)


def _toggle(items: dict[int, None], item: int) -> None:
    if item in items:
        del items[item]
    else:
        items[item] = None
