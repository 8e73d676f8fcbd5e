"""One cyclic core, its best cover so far, and the solvers that take turns at it."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from time import perf_counter

from qmtool import kernel, tuning
from qmtool.kernel.budget import Budget


@dataclass
class Credits:
    """Which solver last improved a search's cover and which its bound, and the time spent on the bound."""

    cover: str = "reduction"
    bound: str = "reduction"
    bound_seconds: float = 0


class CoreSearch(ABC):
    """Each solver goes on from where it stopped, unless another has found a better cover meanwhile."""

    def __init__(self, matrix: kernel.Matrix, weights: list[int], credits: Credits) -> None:
        self._matrix = matrix
        self._weights = weights
        self._credits = credits
        self._swaps = kernel.LocalSearch(matrix, weights, [], 0)
        self._prices: list[float] = []
        self._tree: kernel.BranchAndBound | None = None
        self._next_highs = tuning.FIRST_HIGHS_EFFORT
        self._proven = False
        self.floor = 1
        self.cover = self._swaps.run(self.floor, kernel.Meter(0, 0))
        credits.cover = "greedy choice"

    @property
    def finished(self) -> bool:
        return self._proven

    @abstractmethod
    def advance(self, budget: Budget) -> None:
        """Work for one round."""

    def _swap(self, meter: kernel.Meter) -> None:
        if self.finished:
            return
        cover = self._swaps.run(self.floor, meter)
        if self._cost(cover) < self._cost(self.cover):
            self.cover, self._tree = cover, None
            self._credits.cover = "local search"

    def _branch(self, meter: kernel.Meter) -> None:
        if self.finished:
            return
        started = perf_counter()
        tree = self._tree or kernel.BranchAndBound(self._matrix, self._weights, self.cover, self.floor)
        cover, floor, self._proven = tree.run(meter)
        self._adopt(cover, "branch and bound")
        self._raise_floor(floor, "branch and bound", started)
        self._tree = tree

    def _ask_highs(self, scale: int, budget: Budget) -> None:
        """Now and then ask HiGHS, whose cutting planes prove some cores that branching cannot."""
        if self.finished or scale < self._next_highs or self._matrix.entries > tuning.MOST_HIGHS_ENTRIES:
            return
        from qmtool.setcover import integer_program

        started = perf_counter()
        self._next_highs = tuning.RETRY_GROWTH * scale
        cover, self._proven = integer_program.solve(
            self._matrix.rows(), self._weights, self.cover, scale, budget
        )
        self._adopt(cover, "HiGHS")
        self._raise_floor(len(self.cover) if self._proven else 0, "HiGHS", started)

    def _adopt(self, cover: list[int], solver: str) -> None:
        """Take another solver's cover if it is better, and restart the local search from it."""
        if self._cost(cover) < self._cost(self.cover):
            self._swaps = kernel.LocalSearch(self._matrix, self._weights, cover, len(cover), self._prices)
            self.cover, self._tree = self._swaps.run(self.floor, kernel.Meter(0, 0)), None
            self._credits.cover = solver

    def _raise_floor(self, floor: int, solver: str, started: float) -> None:
        self._credits.bound_seconds += perf_counter() - started
        if floor > self.floor:
            self.floor = floor
            self._credits.bound = solver

    def _cost(self, cover: list[int]) -> tuple[int, int]:
        return len(cover), sum(self._weights[column] for column in cover)
