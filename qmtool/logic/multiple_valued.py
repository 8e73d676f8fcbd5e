"""Tables with multiple-valued inputs.

Such a table is an ordinary `Function`. After its binary columns it has a field for each variable, with a
column for each value. A cell of a field is `-` if the row allows that value, and `0` if it does not. So a
cube is right on the one-hot codes, which have a single 1 in each field, and its literals count the values
that it rules out. What it says of any other code, an illegal one, means nothing.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import reduce
from itertools import accumulate, combinations, pairwise, product
from operator import and_, or_

from qmtool.logic import algebra, limits
from qmtool.logic.clash import Clash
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


def split_rows(
    rows: Sequence[MarkedCube],
    mark: str,
    pieces: Callable[[str], Iterable[str]],
    most: int = limits.MAX_DERIVED_CUBES,
) -> list[MarkedCube]:
    """The pieces of rows that have one mark. A piece of several rows comes once, for all their outputs."""
    if not rows:
        return []
    width, outputs = map(len, rows[0])
    fed: dict[str, int] = {}
    for cube, marks in rows:
        own = int(marks.translate({ord(mark): "1", ord(SILENT): "0"}), 2)
        for piece in pieces(cube):
            if piece not in fed:
                check_one_hot_size(len(fed) + 1, width + outputs, most)
            fed[piece] = fed.get(piece, 0) | own
    symbols = str.maketrans("01", SILENT + mark)
    return [(piece, f"{bits:0{outputs}b}".translate(symbols)) for piece, bits in fed.items()]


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


class LegalCodes:
    """Keeps the illegal codes out of some cubes, so that work on binary cubes is right for them.

    One way is to split a cube into a row for each value of a variable. The other is to list the variable's
    illegal codes, which takes a row for each pair of its values. Each variable goes the way of fewer rows.
    All are split if that makes no more than `few` rows, and with no cubes given, none is.
    """

    def __init__(self, fields: Fields, cubes: Iterable[str] | None = None, few: int = 0) -> None:
        self._fields = fields
        self._split: set[int] = set()
        self.rows = 0
        """How many different ones the cubes make once they are split, with those of the illegal codes."""
        pieces = set(cubes or ())
        if sum(math.prod(field.count("-") for field in fields.of(cube)) for cube in pieces) > few:
            few = 0
        for index in sorted(range(len(fields.sizes)), key=lambda index: -fields.sizes[index]):
            listed = 1 + math.comb(fields.sizes[index], 2)
            most = min(max(len(pieces) + listed, few), limits.MAX_ONE_HOT_CELLS // fields.width)
            finer = None if cubes is None else _split_on(fields.spans[index], pieces, most)
            if finer is None:
                self.rows += listed
            else:
                self._split.add(index)
                pieces = finer
        self.rows += len(pieces)

    def pieces(self, cube: str) -> Iterator[str]:
        choices = [
            [one_hot_code(value, len(field)) for value in allowed(field)] if index in self._split else [field]
            for index, field in enumerate(self._fields.of(cube))
        ]
        return map("".join, product([cube[: self._fields.binary]], *choices))

    def illegal(self) -> Cover:
        """The codes with no 1, or with two, of the variables that are not split."""
        width, cubes = self._fields.width, []
        for index, span in enumerate(self._fields.spans):
            if index not in self._split:
                cubes.append(("-" * span.start + "0" * (span.stop - span.start)).ljust(width, "-"))
                for first, second in combinations(range(span.start, span.stop), 2):
                    cubes.append((("-" * first + "1").ljust(second, "-") + "1").ljust(width, "-"))
        return Cover.of(width, cubes)


def _split_on(span: slice, cubes: set[str], most: int) -> set[str] | None:
    """The cubes with one value each in this field, or None if they are more than `most`."""
    codes = [one_hot_code(value, span.stop - span.start) for value in range(span.stop - span.start)]
    pieces: set[str] = set()
    for cube in cubes:
        before, after = cube[: span.start], cube[span.stop :]
        pieces.update(before + codes[value] + after for value in allowed(cube[span]))
        if len(pieces) > most:
            return None
    return pieces


class RowIndex:
    """Tests a cube against all the rows of a table at once. A set of rows is an integer, with a bit a row."""

    def __init__(self, function: Function, fields: Fields) -> None:
        self._fields = fields
        columns = [function.cubes.column(index) for index in range(fields.width)]
        self._binary = [
            {bit: self.marked(column, bit + "-") for bit in "01"} for column in columns[: fields.binary]
        ]
        self._values = [[self.marked(column, "-") for column in columns[span]] for span in fields.spans]

    @staticmethod
    def marked(column: str, symbols: str) -> int:
        """The rows that have one of these symbols in a column."""
        return int("0" + column[::-1].translate({ord(each): "01"[each in symbols] for each in "01-~"}), 2)

    def meeting_binary_cells(self, cube: str, rows: int) -> int:
        for cell, sides in zip(cube, self._binary, strict=False):
            if rows and cell != "-":
                rows &= sides[cell]
        return rows

    def meeting_each_field(self, cube: str) -> list[int]:
        pairs = zip(self._fields.of(cube), self._values, strict=True)
        return [reduce(or_, map(rows.__getitem__, allowed(field)), 0) for field, rows in pairs]


def find_valued_clash(function: Function, fields: Fields) -> Clash | None:
    """Two rows that contradict each other, if there are any."""
    if ON not in function.marks or OFF not in function.marks:
        return None
    index, cubes = RowIndex(function, fields), function.cubes
    off_rows = [index.marked(function.column(output), OFF) for output in range(len(function.outputs))]
    for row, cube in enumerate(cubes):
        outputs = [output for output, mark in enumerate(function.row_marks(row)) if mark == ON]
        meeting = index.meeting_binary_cells(cube, reduce(or_, map(off_rows.__getitem__, outputs), 0))
        if meeting := meeting and reduce(and_, index.meeting_each_field(cube), meeting):
            other = (meeting & -meeting).bit_length() - 1
            output = next(output for output in outputs if off_rows[output] >> other & 1)
            return Clash(output, row, other, fields.described(_common_point(cube, cubes[other], fields)))
    return None


def _common_point(one: str, other: str, fields: Fields) -> str:
    both = "".join(ours if theirs == "-" else theirs for ours, theirs in zip(one, other, strict=True))
    codes = (one_hot_code(field.index("-"), len(field)) for field in fields.of(both))
    return both[: fields.binary].replace("-", "0") + "".join(codes)
