"""Which signals of a network are constant. That is seldom meant, and often shows a misread name."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from random import Random

from qmtool.logic.cover import Cover
from qmtool.logic.network import Network, Node

_PATTERNS = 1024
_STEPS, _BYTES = 5_000_000, 32 << 20
"""For the decision diagram. A warning is worth only a moment's work, so a hard case goes unnoticed."""


def constant_signals(
    nodes: Sequence[Node], wanted: Collection[str], unknowns: Collection[str]
) -> dict[str, int]:
    """The value of each wanted node that is proven constant, and that depends on none of the `unknowns`."""
    unsure = set(unknowns)
    for node in nodes if unknowns else ():
        if not unsure.isdisjoint(node.inputs):
            unsure.add(node.name)
    suspects = [name for name in _never_changing(nodes) if name in wanted and name not in unsure]
    if not suspects:
        return {}
    from qmtool import kernel

    cone = Network((), (), tuple(nodes)).cone(suspects).nodes
    driven = {node.name for node in cone}
    free = dict.fromkeys(name for node in cone for name in node.inputs if name not in driven)
    functions: dict[str, int] = {}
    with suppress(kernel.Exhausted):
        diagram = kernel.Diagram(len(free), kernel.Meter(_STEPS, _BYTES))
        functions.update((name, diagram.variable(index)) for index, name in enumerate(free))
        for node in cone:
            total = diagram.compose(
                node.cover.cells, len(node.cover), [functions[name] for name in node.inputs]
            )
            functions[node.name] = diagram.negate(total) if node.inverted else total
    return {name: functions[name] for name in suspects if functions.get(name) in (0, 1)}


def _could_hold_everywhere(cover: Cover) -> bool:
    return sum(1 << cube.count("-") for cube in cover) >= 1 << cover.width


def _never_changing(nodes: Sequence[Node]) -> list[str]:
    """The nodes that keep one value on random inputs, which are simulated as the bits of an integer."""
    random, ones = Random(0), (1 << _PATTERNS) - 1
    driven = {node.name for node in nodes}
    values: dict[str, int] = {}
    found = []
    read = {name for node in nodes for name in node.inputs}
    for node in nodes:
        # A cube over the inputs holds somewhere, though random inputs may miss it.
        holds_somewhere = bool(node.cover) and driven.isdisjoint(node.inputs)
        if holds_somewhere and node.name not in read and not _could_hold_everywhere(node.cover):
            continue
        values.update((name, random.getrandbits(_PATTERNS)) for name in node.inputs if name not in values)
        operands, total = [values[name] for name in node.inputs], 0
        for cube in node.cover:
            product = ones
            for cell, operand in zip(cube, operands, strict=True):
                if cell != "-" and not (product := product & (operand if cell == "1" else operand ^ ones)):
                    break
            total |= product
        values[node.name] = total ^ ones if node.inverted else total
        if total == ones or (total == 0 and not holds_somewhere):
            found.append(node.name)
    return found
