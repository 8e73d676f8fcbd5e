"""Compares a network with a table of any size at a few thousand inputs. It can only find a difference.

Random inputs seldom wake a product of many literals. So half of the inputs are taken from the table's
own rows: a point inside a row, or one just outside it.
"""

from random import Random

from qmtool.equivalence.covers import Mismatch
from qmtool.equivalence.simulation import evaluate
from qmtool.logic.cover import Cover
from qmtool.logic.function import DONT_CARE, OFF, ON, Function
from qmtool.logic.network import Network

_FEWEST_POINTS, _MOST_POINTS = 256, 4096
_CELL_VISITS = 20_000_000_000
"""Points times cells of the table. That many take about a third of a second."""
_CELLS_A_COLUMN = 8_000
"""What Python spends on a column, however short it is, counted in cells."""


def sampled_mismatch(network: Network, table: Function) -> Mismatch | None:
    """A sampled input at which the table's value is not the network's. Don't-care counts as a value."""
    cells = (len(table.inputs) + len(table.outputs)) * (len(table.cubes) + _CELLS_A_COLUMN)
    points = _points(table.cubes, min(max(_CELL_VISITS // max(cells, 1), _FEWEST_POINTS), _MOST_POINTS))
    rows = _TableByColumns(table)
    for point, asked in zip(points, _network_values(network, points), strict=True):
        if (found := rows.values(point)) != asked:
            output = next(index for index, value in enumerate(found) if value != asked[index])
            return Mismatch(output, point, asked[output], found[output])
    return None


def _points(cubes: Cover, count: int) -> Cover:
    random, points = Random(0), []
    for index in range(count):
        point = list(f"{random.getrandbits(cubes.width + 1):0{cubes.width + 1}b}"[1:])
        if index % 2 and len(cubes):
            cube = cubes[random.randrange(len(cubes))]
            fixed = [column for column, cell in enumerate(cube) if cell != "-"]
            flipped = random.choice(fixed) if fixed and index % 4 == 3 else None
            for column in fixed:
                point[column] = "10"[int(cube[column])] if column == flipped else cube[column]
        points.append("".join(point))
    return Cover.of(cubes.width, points)


def _network_values(network: Network, points: Cover) -> Cover:
    """For each point, the value of each output."""
    signals = _simulated(network, points)
    columns = {name: f"{signals[name]:0{len(points)}b}" for name in network.outputs}
    if network.dont_cares:
        signals = _simulated(network.dont_cares, points)
        for name in columns.keys() & network.dont_cares.outputs:
            pairs = zip(columns[name], f"{signals[name]:0{len(points)}b}", strict=True)
            columns[name] = "".join(DONT_CARE if free == "1" else value for value, free in pairs)
    return Cover.from_columns(len(points), [columns[name] for name in network.outputs])


def _simulated(network: Network, points: Cover) -> dict[str, int]:
    """Each signal's values at all the points, as the bits of an integer."""
    everywhere = (1 << len(points)) - 1
    signals = {name: int(points.column(index), 2) for index, name in enumerate(network.inputs)}
    for node in network.nodes:
        total = evaluate(node.cover, [signals[name] for name in node.inputs], everywhere)
        signals[node.name] = total ^ everywhere if node.inverted else total
    return signals


class _TableByColumns:
    """Sets of rows as the bits of integers, so that one point meets all the rows at once."""

    def __init__(self, table: Function) -> None:
        self._all = (1 << len(table.cubes)) - 1
        self._rest = table.rest
        columns = map(table.cubes.column, range(len(table.inputs)))
        self._admitting = [{bit: _rows_with(column, bit + "-") for bit in "01"} for column in columns]
        # Where rows overlap, OFF wins over don't-care, and don't-care over ON.
        self._marked = [
            [(mark, _rows_with(column, mark)) for mark in (OFF, DONT_CARE, ON) if mark in column]
            for column in map(table.column, range(len(table.outputs)))
        ]

    def values(self, point: str) -> str:
        rows = self._all
        for bit, admitting in zip(point, self._admitting, strict=True):
            rows &= admitting[bit]
        return "".join(
            next((mark for mark, having in marked if having & rows), rest)
            for marked, rest in zip(self._marked, self._rest, strict=True)
        )


def _rows_with(column: str, cells: str) -> int:
    flags = "".join("01"[cell in cells] for cell in "01-~")
    return int("0" + column.translate(str.maketrans("01-~", flags)), 2)
