"""From a network to two levels: one cover an output, over the inputs."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from qmtool import kernel
from qmtool.logic import algebra, limits
from qmtool.logic.cover import Cover
from qmtool.logic.design import Design
from qmtool.logic.errors import InputError, LimitError
from qmtool.logic.function import DONT_CARE, OFF, ON, SILENT, Function, check_size
from qmtool.logic.network import Network
from qmtool.logic.sums import Sums

_DIAGRAM_SHARE = 2 / 3
"""One diagram may take this much of the steps, which leaves some for other variable orders."""
_BUILDING_SHARE = 1 / 20
_STEPS_A_LITERAL = 2_000
"""An output may take that share to build, and this for each literal. Past that, the order is a bad one.

A multiplier has no good order, and so is refused long before the steps run out.
"""


class _Listed(NamedTuple):
    """The points at which an output is ON, or those at which it is OFF."""

    mark: str
    cover: Cover


class _Derived(NamedTuple):
    """As `_Listed`, but with the inputs in a diagram's order. It is widened only if no output is refused."""

    mark: str
    cover: Cover
    columns: list[int]


def as_function(design: Design) -> Function:
    """A design's logic in two levels, over binary inputs."""
    if design.variables:
        raise InputError("this takes binary inputs only, and the design has multiple-valued ones")
    return design.logic if isinstance(design.logic, Function) else collapse(design.logic)


def collapse(network: Network) -> Function:
    """The function of a network, with its don't-cares. Raises `LimitError` if that is too large to list.

    An output that is built as a sum of products, or as the complement of one, keeps its cubes.
    """
    table = _Table(network.inputs, network.outputs)
    free = {}
    if network.dont_cares:
        for name, (mark, cover) in _covers(network.dont_cares):
            free[name] = cover if mark == ON else algebra.complement(cover)
    covers = {}
    for name, (mark, cover) in _covers(network):
        # OFF rows would win over the don't-cares, where ON rows lose to them.
        covers[name] = mark, algebra.difference(cover, free[name]) if mark == OFF and name in free else cover
    for output, name in enumerate(network.outputs):
        table.add(output, *covers[name])
        if name in free:
            table.add(output, DONT_CARE, free[name])
    return table.function("".join(ON if covers[name][0] == OFF else OFF for name in network.outputs))


class _Table:
    """Rows in the making. A cube that several outputs have is one row."""

    def __init__(self, inputs: tuple[str, ...], outputs: tuple[str, ...]) -> None:
        check_size(len(inputs), len(outputs), 0)
        self._inputs, self._outputs = inputs, outputs
        self._rows: dict[str, int] = {}
        self._marks = bytearray()

    def add(self, output: int, mark: str, cover: Cover) -> None:
        """Give an output this mark on these cubes, in place of any that it had there."""
        width = len(self._outputs)
        rows = [self._rows.setdefault(cube, len(self._rows)) for cube in cover]
        check_size(len(self._inputs), width, len(self._rows))
        self._marks += SILENT.encode() * (len(self._rows) * width - len(self._marks))
        for row in rows:
            self._marks[row * width + output] = ord(mark)

    def function(self, rest: str) -> Function:
        cubes = Cover.of(len(self._inputs), self._rows)
        return Function(self._inputs, self._outputs, cubes, self._marks.decode(), rest)


def _covers(network: Network) -> Iterator[tuple[str, _Listed]]:
    """A cover of each output, in any order."""
    sums, deep, cubes = Sums(network), [], 0
    for name in dict.fromkeys(network.outputs):
        for mark in (ON, OFF):
            if (cover := sums.cover(name, mark == ON)) is not None:
                cubes += len(cover)
                check_size(len(network.inputs), 0, cubes)
                yield name, _Listed(mark, cover)
                break
        else:
            deep.append(name)
    if deep:
        for name, (mark, cover, columns) in _Derivation(network).covers(deep).items():
            yield name, _Listed(mark, cover.widen(len(network.inputs), columns))


class _Derivation:
    """Covers by way of decision diagrams, all within one allowance of steps and cubes.

    Outputs share a diagram for as long as it stays small. The output that bursts it gets a new one,
    with the variables in an order of its own, and then in the other orders.
    """

    def __init__(self, network: Network) -> None:
        self._columns = {name: index for index, name in enumerate(network.inputs)}
        self._nodes = {node.name: node for node in network.nodes}
        self._depths = network.depths()
        self._steps = limits.MAX_COLLAPSE_STEPS
        self._cubes = min(limits.MAX_DERIVED_CUBES, limits.MAX_CELLS // max(len(network.inputs), 1))

    def covers(self, outputs: Sequence[str]) -> dict[str, _Derived]:
        found: dict[str, _Derived] = {}
        # The deepest go first, since they are the likeliest to be refused.
        waiting = sorted(outputs, key=self._depths.__getitem__, reverse=True)
        while waiting:
            for order in self._orders(waiting):
                found.update(self._in_one_diagram(waiting, order))
                if waiting[0] in found:
                    break
            else:
                raise LimitError(f"output '{waiting[0]}' is too large to collapse into a sum of products")
            waiting = [name for name in waiting if name not in found]
        return found

    def _orders(self, outputs: Sequence[str]) -> Iterator[list[str]]:
        """Orders of the inputs that some outputs read: depth first in two ways, and as declared."""
        tried: list[list[str]] = []
        for deep_first in (False, True, None):
            if deep_first is None:
                order = sorted(tried[0], key=self._columns.__getitem__)
            else:
                order = self._depth_first(outputs, deep_first)
            if order not in tried:
                tried.append(order)
                yield order

    def _depth_first(self, outputs: Sequence[str], deep_first: bool) -> list[str]:
        pending, seen = list(reversed(outputs)), dict[str, None]()
        while pending:
            if (signal := pending.pop()) not in seen:
                seen[signal] = None
                if node := self._nodes.get(signal):
                    pending += sorted(node.inputs, key=self._depths.__getitem__, reverse=deep_first)[::-1]
        return [signal for signal in seen if signal in self._columns]

    def _in_one_diagram(self, outputs: Sequence[str], order: Sequence[str]) -> Iterator[tuple[str, _Derived]]:
        """The covers of as many of the outputs, from the first on, as one diagram can give."""
        steps = min(max(self._steps, 0), int(limits.MAX_COLLAPSE_STEPS * _DIAGRAM_SHARE))
        meter = kernel.Meter(steps, limits.MAX_DIAGRAM_BYTES)
        columns = [self._columns[name] for name in order]
        try:
            diagram = kernel.Diagram(len(order), meter)
            built = {name: diagram.variable(index) for index, name in enumerate(order)}
            for name in outputs:
                mark, (count, cells) = self._listed(diagram, self._build(diagram, meter, name, built))
                self._cubes -= count
                yield name, _Derived(mark, Cover(len(order), count, cells), columns)
        except kernel.Exhausted:
            self._steps -= meter.spent

    def _build(self, diagram: kernel.Diagram, meter: kernel.Meter, output: str, built: dict[str, int]) -> int:
        """The function of an output. `built` gains those of the nodes that it needs."""
        pending, most = [output], meter.spent + limits.MAX_COLLAPSE_STEPS * _BUILDING_SHARE
        while pending:
            if (signal := pending.pop()) in built:
                continue
            node = self._nodes[signal]
            if needed := [name for name in node.inputs if name not in built]:
                pending += [signal, *needed]
            elif meter.spent > most:
                raise kernel.Exhausted
            else:
                most += _STEPS_A_LITERAL * node.cover.literals
                total = diagram.compose(
                    node.cover.cells, len(node.cover), [built[name] for name in node.inputs]
                )
                built[signal] = diagram.negate(total) if node.inverted else total
        return built[output]

    def _listed(self, diagram: kernel.Diagram, function: int) -> tuple[str, tuple[int, str]]:
        """The ON cubes of a function or, if those are too many, its OFF cubes."""
        try:
            return ON, diagram.cubes_between(function, function, self._cubes)
        except kernel.Exhausted:
            opposite = diagram.negate(function)
            return OFF, diagram.cubes_between(opposite, opposite, self._cubes)
