"""From a network to two levels: one cover an output, over the inputs."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from qmtool.logic import algebra
from qmtool.logic.cover import Cover
from qmtool.logic.derivation import Derivation
from qmtool.logic.design import Design
from qmtool.logic.errors import InputError, LimitError
from qmtool.logic.function import DONT_CARE, OFF, ON, SILENT, Function, check_size
from qmtool.logic.network import Network
from qmtool.logic.sums import Sums


class _Listed(NamedTuple):
    """The points at which an output is ON, or those at which it is OFF."""

    mark: str
    cover: Cover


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
        yield from _derived(network, deep)


def _derived(network: Network, outputs: Sequence[str]) -> Iterator[tuple[str, _Listed]]:
    """The ON cubes of each of these outputs or, if those are too many, its OFF cubes."""
    derivation = Derivation(len(network.inputs))
    signals = {name: index for index, name in enumerate(network.inputs)}
    for node in network.nodes:
        signals[node.name] = derivation.gate(
            node.cover, [signals[name] for name in node.inputs], node.inverted
        )
    # The deepest go first, since they are the likeliest to be refused.
    for name in sorted(outputs, key=network.depths().__getitem__, reverse=True):
        if (cover := derivation.cover(signals[name])) is not None:
            yield name, _Listed(ON, cover)
        elif (cover := derivation.cover(signals[name], False)) is not None:
            yield name, _Listed(OFF, cover)
        else:
            raise LimitError(f"output '{name}' is too large to collapse into a sum of products")
