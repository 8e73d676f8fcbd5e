"""Tables with multiple-valued inputs.

Such a table is an ordinary `Function`. After its binary columns it has a field for each variable, with a
column for each value. A cell of a field is `-` if the row allows that value, and `0` if it does not. So a
cube is right on the one-hot codes, which have a single 1 in each field, and its literals count the values
that it rules out. What it says of any other code, an illegal one, means nothing.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise, product

from qmtool.logic import algebra, limits
from qmtool.logic.cover import Cover
from qmtool.logic.design import Variable
from qmtool.logic.errors import LimitError
from qmtool.logic.function import DONT_CARE, OFF, ON, SILENT, Function

MarkedCube = tuple[str, str]
"""A row of a table: its cube and its marks."""
_Parts = frozenset[tuple[str, ...]]
"""Cubes, each as its fields and then its binary cells."""


def allowed(field: str) -> list[int]:
    """The values that a field allows."""
    return [value for value, cell in enumerate(field) if cell != "0"]


def one_hot_code(value: int, size: int) -> str:
    return ("0" * value + "1").ljust(size, "0")


def check_one_hot_size(rows: int, columns: int, most_rows: int = limits.MAX_DERIVED_CUBES) -> None:
    """Refuse a table of one-hot columns that is past the limits, before it is built."""
    if rows > most_rows or rows * columns > limits.MAX_ONE_HOT_CELLS:
        raise LimitError(
            f"with a column for each value, this takes at least {rows:,} rows of {columns:,} cells; "
            f"the limits are {most_rows:,} rows and {limits.MAX_ONE_HOT_CELLS:,} cells"
        )


def table_of(rows: Iterable[MarkedCube], like: Function, rest: str) -> Function:
    """These rows under the names of another table, with one implied set for all outputs."""
    listed = list(rows)
    cubes = Cover.of(len(like.inputs), (cube for cube, _ in listed))
    return replace(like, cubes=cubes, marks="".join(marks for _, marks in listed), rest=rest * len(like.rest))


def rows_with(function: Function, mark: str) -> list[MarkedCube]:
    """The rows that give some output this mark, silent on the other outputs."""
    others = str.maketrans({other: SILENT for other in (ON, OFF, DONT_CARE) if other != mark})
    rows = ((cube, function.row_marks(row)) for row, cube in enumerate(function.cubes))
    return [(cube, marks.translate(others)) for cube, marks in rows if mark in marks]


class Fields:
    """Where the variables lie among the `width` inputs of a table."""

    def __init__(self, width: int, variables: Sequence[Variable]) -> None:
        self.width = width
        self.variables = variables
        self.sizes = [len(variable.values) for variable in variables]
        self.binary = width - sum(self.sizes)
        self.spans = [slice(*ends) for ends in pairwise(accumulate(self.sizes, initial=self.binary))]

    def of(self, cube: str) -> list[str]:
        return [cube[span] for span in self.spans]

    def text(self, cube: str) -> str:
        """A cube as a PLA shows it: a blank before each field, and a 1 for each value that is allowed."""
        return " ".join([cube[: self.binary], *(field.replace("-", "1") for field in self.of(cube))])

    def by_name(self, cube: str) -> Iterator[str]:
        """A cube as symbolic rows. Each names one value of a variable, or has `-` for all or `~` for none."""
        names = (
            [variable.values[value] for value in allowed(field)] or ["~"] if "0" in field else ["-"]
            for variable, field in zip(self.variables, self.of(cube), strict=True)
        )
        return map(" ".join, product([cube[: self.binary]], *names))

    def single_values(self, cube: str) -> int:
        """How many rows a cube makes, if each has one value of every variable that the cube restricts."""
        return math.prod(field.count("-") for field in self.of(cube) if "0" in field)

    def is_empty(self, cube: str) -> bool:
        return not all(field.strip("0") for field in self.of(cube))

    def decoded(self, cube: str) -> str | None:
        """The cube that holds the same one-hot codes as a binary one, or None if that holds none."""
        fields = []
        for field in self.of(cube):
            if field.count("1") > 1 or not field.strip("0"):
                return None
            fields.append(field.replace("-", "0").replace("1", "-") if "1" in field else field)
        return cube[: self.binary] + "".join(fields)

    def point(self, cells: str, values: Sequence[int]) -> str:
        """The one-hot point with these binary cells and values."""
        return cells + "".join(map(one_hot_code, values, self.sizes))

    def values_at(self, point: str) -> list[int]:
        """The value of each input, binary or not, at a one-hot point."""
        return [*map(int, point[: self.binary]), *(field.index("1") for field in self.of(point))]

    def described(self, point: str) -> str:
        """A one-hot point for a message: its binary cells, and the name of each value."""
        values = self.values_at(point)[self.binary :]
        names = (variable.values[value] for variable, value in zip(self.variables, values, strict=True))
        return " ".join([point[: self.binary], *names]).strip()

    def difference(self, cover: Cover, removed: Cover, most: int = limits.MAX_DERIVED_CUBES) -> Cover:
        """The points of `cover` that are not in `removed`. Raises `LimitError` past about `most` cubes."""
        kept, gone = (
            frozenset((*self.of(cube), cube[: self.binary]) for cube in side if not self.is_empty(cube))
            for side in (cover, removed)
        )
        left = _Subtraction(self, most).difference(kept, gone)
        return Cover.of(self.width, sorted(parts[-1] + "".join(parts[:-1]) for parts in left))


class _Subtraction:
    """Takes one cover from another by splitting on one variable after another, the most restricted first.

    The values that lie in the same rows are taken together, and the binary cells are left to a diagram.
    """

    def __init__(self, fields: Fields, most: int) -> None:
        self._everything = (*("-" * size for size in fields.sizes), "-" * fields.binary)
        self._most = most
        self._steps_left = most * limits.SPLITTING_STEPS_PER_CUBE
        self._known: dict[tuple[_Parts, _Parts], _Parts] = {}

    def difference(self, kept: _Parts, gone: _Parts) -> _Parts:
        if not kept or not gone:
            return kept
        if self._everything in gone:
            return frozenset()
        if (kept, gone) in self._known:
            return self._known[kept, gone]
        *fields, binary = self._everything
        uses = [sum(parts[index] != field for parts in gone) for index, field in enumerate(fields)]
        if any(uses):
            index = uses.index(max(uses))
            found: dict[tuple[str, ...], bytearray] = defaultdict(
                lambda: bytearray(b"0" * len(fields[index]))
            )
            for sides, values in self._cofactors(kept, gone, index).items():
                for parts in self.difference(*sides):
                    field = found[parts]
                    for value in values:
                        field[value] = ord("-")
            left = frozenset(_with_field(parts, index, field.decode()) for parts, field in found.items())
        else:
            left = frozenset(
                self._binary_difference(kept, Cover.of(len(binary), sorted(p[-1] for p in gone)))
            )
        self._steps_left -= (len(kept) + len(gone) + len(left)) * len(fields)
        if len(left) > self._most or self._steps_left < 0:
            raise LimitError("the complement of a multiple-valued cover is too large to list")
        self._known[kept, gone] = left
        return left

    def _cofactors(self, kept: _Parts, gone: _Parts, index: int) -> dict[tuple[_Parts, _Parts], list[int]]:
        """What is left of both covers at each value of a variable, with the values that give it."""
        anything = self._everything[index]
        rests: list[tuple[list[tuple[str, ...]], ...]] = [([], []) for _ in anything]
        for side, cubes in enumerate((kept, gone)):
            for parts in cubes:
                rest = _with_field(parts, index, anything)
                for value in allowed(parts[index]):
                    rests[value][side].append(rest)
        values = defaultdict(list)
        for value, (ours, theirs) in enumerate(rests):
            values[frozenset(ours), frozenset(theirs)].append(value)
        return values

    @staticmethod
    def _binary_difference(kept: _Parts, gone: Cover) -> Iterator[tuple[str, ...]]:
        cubes = defaultdict(list)
        for parts in sorted(kept):
            cubes[parts[:-1]].append(parts[-1])
        for fields, cells in cubes.items():
            yield from ((*fields, cube) for cube in algebra.difference(Cover.of(gone.width, cells), gone))


def _with_field(parts: tuple[str, ...], index: int, field: str) -> tuple[str, ...]:
    return (*parts[:index], field, *parts[index + 1 :])
