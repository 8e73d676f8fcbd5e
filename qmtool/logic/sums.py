"""Reading a sum of products straight off a network that is built as one.

Such a signal keeps the cubes that its author gave it, and needs no decision diagram however wide it is.
"""

from collections.abc import Iterator

from qmtool.logic import limits
from qmtool.logic.cover import Cover
from qmtool.logic.network import Network, Node

Literal = tuple[str, bool]
"""A signal, and the value that it is to have."""

_SPARE_VISITS = 1_000_000
_VISITS_A_LITERAL = 8


class _DeeperError(Exception):
    """The signal is not built as a sum of products, or finding that out would not take linear time."""


class Sums:
    """Sees through any tree of ORs over trees of ANDs, and through inverters by De Morgan's laws."""

    def __init__(self, network: Network) -> None:
        self._columns = {name: index for index, name in enumerate(network.inputs)}
        self._nodes = {node.name: node for node in network.nodes}
        self._visits = _SPARE_VISITS + _VISITS_A_LITERAL * sum(node.cover.literals for node in network.nodes)

    def cover(self, signal: str, value: bool) -> Cover | None:
        """The cubes of the network's inputs on which a signal has this value, if it is built of them."""
        count, cells = 0, []
        try:
            for part in self._parts((signal, value)):
                count += len(part)
                cells.append(part.cells)
                if count * part.width > limits.MAX_CELLS:
                    raise _DeeperError
        except _DeeperError:
            return None
        return Cover(len(self._columns), count, "".join(cells))

    def _parts(self, root: Literal) -> Iterator[Cover]:
        pending, seen = [[root]], set()
        while pending:
            factors = pending.pop()
            if len(factors) != 1 or factors[0][0] in self._columns:
                yield self._product(factors)
            elif factors[0] not in seen:
                seen.add(factors[0])
                signal, value = factors[0]
                node = self._nodes[signal]
                self._visit(1 + len(node.inputs))
                if value == node.inverted and len(node.cover) == 1:
                    pending += ([each] for each in reversed(_literals(node, node.cover[0], False)))
                elif value == node.inverted:
                    yield self._product(factors)
                elif self._reads_only_inputs(node):
                    if len(self._columns) * len(node.cover) > limits.MAX_CELLS:
                        raise _DeeperError
                    yield node.cover.widen(len(self._columns), [self._columns[name] for name in node.inputs])
                else:
                    self._visit(len(node.cover))
                    pending += reversed([_literals(node, cube, True) for cube in node.cover])

    def _reads_only_inputs(self, node: Node) -> bool:
        return len(self._columns.keys() & node.inputs) == len(node.inputs)

    def _product(self, factors: list[Literal]) -> Cover:
        """The one cube in which all the factors hold, or none if they contradict each other."""
        width = len(self._columns)
        cube = bytearray(b"-" * width)
        pending, values = list(factors), dict[str, bool]()
        while pending:
            signal, value = pending.pop()
            self._visit(1)
            if signal in values:
                if values[signal] != value:
                    return Cover(width)
                continue
            values[signal] = value
            if signal in self._columns:
                cube[self._columns[signal]] = b"01"[value]
            elif (needed := _factors(self._nodes[signal], value)) is not None:
                pending += needed
            else:
                return Cover(width)
        return Cover(width, 1, cube.decode())

    def _visit(self, count: int) -> None:
        self._visits -= count
        if self._visits < 0:
            raise _DeeperError


def _factors(node: Node, value: bool) -> list[Literal] | None:
    """The literals whose product gives a node this value, or None if it never has it."""
    if value != node.inverted:
        if len(node.cover) > 1:
            raise _DeeperError
        return _literals(node, node.cover[0], True) if node.cover else None
    factors = []
    for cube in node.cover:
        opposed = _literals(node, cube, False)
        if len(opposed) > 1:
            raise _DeeperError
        if not opposed:
            return None
        factors += opposed
    return factors


def _literals(node: Node, cube: str, plain: bool) -> list[Literal]:
    """The literals of one of a node's cubes, each negated unless `plain`."""
    return [
        (name, (cell == "1") == plain) for name, cell in zip(node.inputs, cube, strict=True) if cell != "-"
    ]
