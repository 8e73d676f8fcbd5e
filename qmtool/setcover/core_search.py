"""One cyclic core, its best cover so far, and the solvers that take turns at it."""

from abc import ABC, abstractmethod

from qmtool import kernel
from qmtool.kernel.budget import Budget

_FIRST_PROGRAM_SCALE = 256 if kernel.COMPILED else 8
_PROGRAM_GROWTH = 8
_MOST_PROGRAM_ENTRIES = 50_000


class CoreSearch(ABC):
    """Each solver goes on from where it stopped, unless another has found a better cover meanwhile."""

    def __init__(self, matrix: kernel.Matrix, weights: list[int]) -> None:
        self._matrix = matrix
        self._weights = weights
        self._swaps = kernel.LocalSearch(matrix, weights, [], 0)
        self._tree: kernel.BranchAndBound | None = None
        self._next_program = _FIRST_PROGRAM_SCALE
        self._proven = False
        self.floor = 1
        self.cover = self._swaps.run(self.floor, kernel.Meter(0, 0))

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

    def _branch(self, meter: kernel.Meter) -> None:
        if self.finished:
            return
        tree = self._tree or kernel.BranchAndBound(self._matrix, self._weights, self.cover, self.floor)
        cover, floor, self._proven = tree.run(meter)
        self._adopt(cover)
        self.floor = max(self.floor, floor)
        self._tree = tree

    def _run_program(self, scale: int, budget: Budget) -> None:
        """Now and then ask HiGHS, whose cutting planes prove some cores that branching cannot."""
        if self.finished or scale < self._next_program or self._matrix.entries > _MOST_PROGRAM_ENTRIES:
            return
        from qmtool.setcover import integer_program

        self._next_program = _PROGRAM_GROWTH * scale
        cover, self._proven = integer_program.solve(
            self._matrix.rows(), self._weights, self.cover, scale, budget
        )
        self._adopt(cover)
        if self._proven:
            self.floor = len(self.cover)

    def _adopt(self, cover: list[int]) -> None:
        if self._cost(cover) < self._cost(self.cover):
            self._swaps = kernel.LocalSearch(self._matrix, self._weights, cover, len(cover))
            self.cover, self._tree = self._swaps.run(self.floor, kernel.Meter(0, 0)), None

    def _cost(self, cover: list[int]) -> tuple[int, int]:
        return len(cover), sum(self._weights[column] for column in cover)
