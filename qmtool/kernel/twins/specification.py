"""Some outputs of a function, packed for the minimizer's loops."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from qmtool.kernel.twins.bits import cells_of, cube_of, first, members, require, set_of
from qmtool.kernel.twins.cube_index import CubeIndex
from qmtool.kernel.twins.diagram import Diagram
from qmtool.kernel.twins.meter import Meter
from qmtool.kernel.twins.terms import Terms


class Output:
    """One output's rows. A cover must hold `on` less `free`.

    It may hold every point outside `off` if that is listed, and otherwise only `on` and `free`.
    """

    def __init__(self, inputs: int, cubes: Sequence[int], marks: str, lists_off: bool) -> None:
        self.inputs = inputs
        self.on, self.free, self.off = (
            [cube for cube, mark in zip(cubes, marks, strict=True) if mark == wanted] for wanted in "1-0"
        )
        self.lists_off = lists_off

    @cached_property
    def judge(self) -> CubeIndex:
        """The cubes that decide what is allowed: OFF if listed, and otherwise ON and don't-care."""
        return CubeIndex(self.off if self.lists_off else self.on + self.free, self.inputs)

    @cached_property
    def _on_index(self) -> CubeIndex:
        return CubeIndex(self.on, self.inputs)

    def off_cube(self, cube: int, meter: Meter) -> int | None:
        """A cube of OFF points that meets this one, or None if this one is an implicant."""
        judge = self.judge
        if not self.lists_off:
            return judge.gap(cube, judge.all, meter)
        met = judge.meeting(cube, judge.all, meter)
        return judge.cubes[met.bit_length() - 1] if met else None

    def on_regions(self, implicant: int, meter: Meter) -> Iterator[int]:
        """Cubes that make up the ON points of an implicant, but for points of the don't-care rows."""
        if self.lists_off:
            met = self._on_index.meeting(implicant, self._on_index.all, meter)
            yield from (implicant | self.on[row] for row in members(met))
        else:
            yield implicant

    def union(self, diagram: Diagram, cubes: Sequence[int]) -> int:
        return diagram.union("".join(cells_of(cube, self.inputs) for cube in cubes), len(cubes))

    def allowed(self, diagram: Diagram) -> int:
        """The points that are not OFF."""
        if self.lists_off:
            return diagram.negate(self.union(diagram, self.off))
        return self.union(diagram, self.on + self.free)


class Specification:
    """The `chosen` outputs, in that order, of a table with `width` inputs.

    `cells` has the rows' cubes back to back, and `marks` a `1`, `0`, `-` or `~` for each row and
    output. `rest` is each output's value where no row speaks: `0` or `-` for a chosen one. Don't-care
    rows win over ON rows and lose to OFF rows. Raises `ValueError` if these do not fit together.
    """

    columns: list[int]
    """The table's columns that some row of these outputs binds, in the order that diagrams test them."""
    inputs: int
    """How many those are."""
    outputs: int
    rows: int
    """The ON, OFF and don't-care rows, counted once for each output that they speak of."""
    given: Terms
    """The rows that are ON in some output, in their order. They are implicants, and a cover."""

    def __init__(self, width: int, cells: str, marks: str, rest: str, chosen: Sequence[int], /) -> None:
        require(rest and len(cells) * len(rest) == len(marks) * width, "the rows do not fit")
        require(all(0 <= j < len(rest) and rest[j] != "1" for j in chosen), "no such output, or no ON rows")
        said = zip(*(marks[j :: len(rest)] for j in chosen), strict=True)
        spoken = {row: "".join(each) for row, each in enumerate(said) if each.count("~") < len(each)}
        cells = "".join(cells[row * width : (row + 1) * width] for row in spoken)
        self._width = width
        self.columns = _order_inputs(cells, width)
        self.inputs, self.outputs = len(self.columns), len(chosen)
        narrow = zip(*(cells[column::width] for column in self.columns), strict=True)
        cubes = [cube_of("".join(row)) for row in narrow] or [0] * len(spoken)
        marks = "".join(spoken.values())
        self._outputs = [
            Output(self.inputs, cubes, marks[k :: self.outputs], rest[j] == "-") for k, j in enumerate(chosen)
        ]
        self.rows = len(marks) - marks.count("~")
        self._cube_bits = first(2 * self.inputs)
        self.given = self._terms(
            self._term(cube, set_of(k for k, mark in enumerate(each) if mark == "1"))
            for cube, each in zip(cubes, spoken.values(), strict=True)
            if "1" in each
        )

    def text(self, terms: Terms, /) -> tuple[str, str]:
        """The terms' cells at the table's full width, and a `1` or `~` for each term and chosen output."""
        self.given._check_shape(terms)
        cells = bytearray(b"-" * (len(terms) * self._width))
        marks = bytearray(b"~" * (len(terms) * self.outputs))
        for number, term in enumerate(terms._items):
            for literal in members(term & self._cube_bits):
                cells[number * self._width + self.columns[literal // 2]] = b"01"[literal % 2]
            for output in members(self._fed(term)):
                marks[number * self.outputs + output] = ord("1")
        return cells.decode(), marks.decode()

    def _terms(self, terms: Iterable[int]) -> Terms:
        return Terms(self.inputs, self.outputs, terms)

    def _term(self, cube: int, fed: int) -> int:
        return cube | (first(self.outputs) & ~fed) << 2 * self.inputs

    def _fed(self, term: int) -> int:
        """The set of outputs that a term feeds."""
        return first(self.outputs) & ~(term >> 2 * self.inputs)

    def _output_bit(self, output: int) -> int:
        return 1 << 2 * self.inputs + output

    def _feeding(self, terms: Sequence[int], output: int) -> dict[int, int]:
        """The cubes of the terms that feed an output, by the terms' numbers."""
        bit = self._output_bit(output)
        return {number: term & self._cube_bits for number, term in enumerate(terms) if not term & bit}

    def _allows(self, term: int, meter: Meter) -> bool:
        """Whether a term is an implicant."""
        cube = term & self._cube_bits
        return all(self._outputs[j].off_cube(cube, meter) is None for j in members(self._fed(term)))


def _order_inputs(cells: str, width: int) -> list[int]:
    """The columns in use: those of one cube close together, and among them the most used first."""
    ranks = {}
    for index in range(width):
        column = cells[index::width]
        if from_first_use := column.lstrip("-"):
            uses = len(column) - column.count("-")
            ranks[index] = 4 * uses < len(column) and len(column) - len(from_first_use), -uses
    return sorted(ranks, key=ranks.__getitem__)


def has_common_off_point(spec: Specification, meter: Meter, /) -> bool:
    """Whether some point is in no output's ON or don't-care rows. Raises `Exhausted`."""
    index = CubeIndex([cube for output in spec._outputs for cube in output.on + output.free], spec.inputs)
    return index.gap(0, index.all, meter) is not None
