"""A list of cubes, packed into one string."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import compress
from typing import Self


@dataclass(frozen=True, slots=True)
class Cover:
    """`count` cubes of `width` cells each, back to back. A cell is `0`, `1` or `-`.

    One string holds a million rows in a byte a cell, gives a column as a slice, and reaches
    the kernel without a copy.
    """

    width: int
    count: int = 0
    cells: str = ""

    def __post_init__(self) -> None:
        if len(self.cells) != self.width * self.count:
            raise ValueError(f"{len(self.cells)} cells are not {self.count} cubes of {self.width}")

    @classmethod
    def of(cls, width: int, cubes: Iterable[str]) -> Self:
        rows = list(cubes)
        return cls(width, len(rows), "".join(rows))

    @classmethod
    def from_columns(cls, count: int, columns: Sequence[str]) -> Self:
        return cls(len(columns), count, interleave(columns))

    def __len__(self) -> int:
        return self.count

    def __getitem__(self, row: int) -> str:
        return self.cells[row * self.width : (row + 1) * self.width]

    def __iter__(self) -> Iterator[str]:
        cells, width = self.cells, self.width
        return (cells[row * width : (row + 1) * width] for row in range(self.count))

    def __add__(self, other: "Cover") -> "Cover":
        return Cover(self.width, self.count + other.count, self.cells + other.cells)

    @property
    def literals(self) -> int:
        return len(self.cells) - self.cells.count("-")

    def column(self, index: int) -> str:
        return self.cells[index :: self.width]

    def support(self) -> list[int]:
        """The columns in which some cube has a literal."""
        if not self.count:
            return []
        return [index for index in range(self.width) if self.column(index).count("-") != self.count]

    def select(self, rows: Iterable[int]) -> "Cover":
        cells, width = self.cells, self.width
        return Cover.of(width, [cells[row * width : (row + 1) * width] for row in rows])

    def within(self, rows: range) -> "Cover":
        """The cubes of a stretch of rows."""
        return Cover(self.width, len(rows), self.cells[rows.start * self.width : rows.stop * self.width])

    def where(self, flags: Iterable[object]) -> "Cover":
        """The cubes whose flag is true."""
        return self.select(compress(range(self.count), flags))

    def project(self, columns: Sequence[int]) -> "Cover":
        """The given columns alone, in the given order."""
        return Cover.from_columns(self.count, [self.column(index) for index in columns])

    def freed(self, index: int) -> "Cover":
        """The same cubes with no literal in one column."""
        cells = bytearray(self.cells, "ascii")
        cells[index :: self.width] = b"-" * self.count
        return Cover(self.width, self.count, cells.decode())

    def widen(self, width: int, columns: Sequence[int]) -> "Cover":
        """The inverse of `project`: column k goes to `columns[k]`, and the others are `-`."""
        cells = bytearray(b"-" * (width * self.count))
        for source, target in enumerate(columns):
            cells[target::width] = self.column(source).encode()
        return Cover(width, self.count, cells.decode())


def interleave(columns: Sequence[str]) -> str:
    """The rows, back to back, of the table that has these equally long columns."""
    cells = bytearray(sum(map(len, columns)))
    for index, column in enumerate(columns):
        cells[index :: len(columns)] = column.encode()
    return cells.decode()
