"""Multiplying a network out, by the distributive law and De Morgan's laws alone.

A decision diagram is quicker, but it keeps only the function. This also keeps each redundant product that
the author wrote, such as the one that lets a latch hold its value while its enable falls.
"""

from collections.abc import Iterable

from qmtool.logic import limits
from qmtool.logic.cover import Cover
from qmtool.logic.errors import LimitError
from qmtool.logic.network import Network, Node
from qmtool.logic.sums import Literal


def multiplied_out(network: Network, signal: str, value: bool) -> Cover:
    """The cubes of the network's inputs on which a signal has this value. Raises `LimitError`."""
    nodes = network.cone([signal]).nodes
    needed = {(signal, value)}
    for node in reversed(nodes):
        for side in (False, True):
            if (node.name, side) in needed:
                needed.update(
                    each for cube in node.cover for each in _literals(node, cube, side != node.inverted)
                )
    multiplier = _Multiplier(network.inputs, signal)
    for node in nodes:
        for side in (False, True):
            if (node.name, side) in needed:
                multiplier.add(node, side)
    return multiplier.cover((signal, value))


def _literals(node: Node, cube: str, plain: bool) -> list[Literal]:
    cells = zip(node.inputs, cube, strict=True)
    return [(name, (cell == "1") == plain) for name, cell in cells if cell != "-"]


class _Multiplier:
    """A product is a set of bits: the inputs that must be 0, and above them those that must be 1."""

    def __init__(self, inputs: tuple[str, ...], subject: str) -> None:
        self._width, self._subject = len(inputs), subject
        self._steps = limits.MAX_MULTIPLYING_STEPS
        self._sums = {
            (name, value): [1 << index + self._width * value]
            for index, name in enumerate(inputs)
            for value in (False, True)
        }

    def add(self, node: Node, value: bool) -> None:
        plain = value != node.inverted
        cubes = ([self._sums[each] for each in _literals(node, cube, plain)] for cube in node.cover)
        if plain:
            total = [product for factors in cubes for product in self._product(factors)]
        else:
            total = self._product([product for part in parts for product in part] for parts in cubes)
        self._sums[node.name, value] = list(dict.fromkeys(total))

    def cover(self, literal: Literal) -> Cover:
        width = self._width
        cubes = (
            "".join(
                "0" if product >> k & 1 else "1" if product >> width + k & 1 else "-" for k in range(width)
            )
            for product in self._sums[literal]
        )
        return Cover.of(width, cubes)

    def _product(self, sums: Iterable[list[int]]) -> list[int]:
        total = [0]
        for factor in sums:
            self._spend(len(total) * len(factor))
            both = (one | other for one in total for other in factor)
            possible = [product for product in both if not product & product >> self._width]
            total = self._absorbed(possible) if len(total) > 1 and len(factor) > 1 else possible
        return total

    def _absorbed(self, products: list[int]) -> list[int]:
        """The products that lie within no other."""
        kept: list[int] = []
        for product in sorted(products, key=int.bit_count):
            self._spend(len(kept))
            if not any(other & product == other for other in kept):
                kept.append(product)
        return kept

    def _spend(self, steps: int) -> None:
        self._steps -= steps
        if self._steps < 0:
            most = limits.MAX_MULTIPLYING_STEPS
            raise LimitError(f"multiplying '{self._subject}' out is past the limit of {most:,} steps")
