"""The checks that stand between a result and the design as it was read.

A cover is compared with the table that it was minimized from. If that table came from a network, it is
compared with the network in turn. There the don't-cares must be the same too: a table that lost some
would still give a right cover, but a false proof that the cover is least.
"""

import math
import time
from collections.abc import Collection
from typing import Literal, NamedTuple, NoReturn

from qmtool import kernel, tuning
from qmtool.equivalence.covers import Mismatch, first_mismatch
from qmtool.logic.collapse import as_function
from qmtool.logic.cover import Cover
from qmtool.logic.design import Design
from qmtool.logic.errors import InternalError, LimitError
from qmtool.logic.function import OFF, ON, Function
from qmtool.logic.network import Network, Node
from qmtool.minimizer.statistics import Log

_PROOF_STEPS = 4_000_000_000
"""The work for the proof that a table is its network. A step is about a nanosecond."""
_CHECK_GRACE = tuning.Rate(0.6, 2e-8)
"""The seconds past a time limit for checking that a cover is hazard-free, by its cells and its table's."""


class CheckedTable(NamedTuple):
    function: Function
    checked_by: Literal["proof", "simulation"]


def checked_table(design: Design, deadline: float = math.inf, log: Log | None = None) -> CheckedTable:
    """A design's logic in two levels, and how it was shown to be that logic.

    Simulation stands in for a proof that takes too many steps, or more than half of the time that is left
    until `deadline`, a time as `time.time` gives it.
    """
    started, log = time.perf_counter(), log or Log()
    function, network = as_function(design), design.logic
    if isinstance(network, Function):
        return CheckedTable(function, "proof")
    log.record("collapse", started, nodes=len(network.nodes), rows=len(function.cubes))
    started = time.perf_counter()
    # Minimizing a table does not pay for these imports.
    from qmtool.equivalence.compare import Undecided, compare_with_collapse
    from qmtool.equivalence.sampling import sampled_mismatch
    from qmtool.equivalence.work import Work

    if (function.inputs, function.outputs) != (network.inputs, network.outputs):
        _refuse("in its ports")
    outcome = compare_with_collapse(network, function, Work(_PROOF_STEPS, (time.time() + deadline) / 2))
    if isinstance(outcome, Undecided):
        _refuse_any(sampled_mismatch(network, function), function)
        log.record("check", started, "table against network, by simulation", "gave up on a proof")
        return CheckedTable(function, "simulation")
    _refuse_any(outcome, function)
    log.record("check", started, "table against network")
    return CheckedTable(function, "proof")


def check_cover(function: Function, minimized: Function) -> None:
    """Raise rather than hand on a wrong cover."""
    _refuse_any(first_mismatch(function, minimized), function)


def check_hazards(
    source: Function, minimized: Function, looped: Collection[str], pairs: bool, deadline: float = math.inf
) -> None:
    """Raise if a right cover splits a product of a `looped` output or, with `pairs`, two neighbours.

    Raises `LimitError` if the pairs are not checked soon after `deadline`.
    """
    from qmtool.equivalence.glitches import split_pair, split_product

    found = [split_product(source, minimized, j) for j, name in enumerate(source.outputs) if name in looped]
    cells = sum(each.cell_count for each in (source, minimized))
    seconds = max(deadline - time.time(), 0) + _CHECK_GRACE.of(cells)
    try:
        found.append(split_pair(source, minimized, seconds) if pairs else None)
    except kernel.Exhausted:
        raise out_of_time("the cover was shown to be hazard-free") from None
    for glitch in filter(None, found):
        _refuse(f"in that no one product of {source.outputs[glitch.output]} holds {glitch.cube}")


def out_of_time(goal: str) -> LimitError:
    return LimitError(f"time ran out before {goal}; raise --time-limit, or leave out --hazard-free")


def check_nodes(network: Network, minimized: Network) -> None:
    """Raise unless each node has kept its function, which proves that the whole network has."""
    shapes = (
        (each.inputs, each.outputs, [node.name for node in each.nodes]) for each in (network, minimized)
    )
    if next(shapes) != next(shapes):
        _refuse("in its ports or its nodes")
    checked = set()
    for old, new in zip(network.nodes, minimized.nodes, strict=True):
        columns = {name: index for index, name in enumerate(dict.fromkeys(old.inputs + new.inputs))}
        # A netlist has few different nodes, and each kind is checked once.
        kind = tuple((each.cover, each.inverted, *map(columns.get, each.inputs)) for each in (old, new))
        if kind not in checked:
            checked.add(kind)
            if len(columns) > len(set(old.inputs)):
                _refuse(f"in what {old.name} reads")
            check_cover(_node_table(old, columns), _node_table(new, columns))


def _node_table(node: Node, columns: dict[str, int]) -> Function:
    """A node's function over these columns. The node may read one signal several times."""
    cover, places = node.cover, [columns[name] for name in node.inputs]
    if len(set(places)) < len(places):
        wanted = [{pair for pair in zip(places, cube, strict=True) if pair[1] != "-"} for cube in cover]
        possible = [dict(cells) for cells in wanted if len(dict(cells)) == len(cells)]
        cubes = ("".join(cells.get(place, "-") for place in columns.values()) for cells in possible)
        cover = Cover.of(len(columns), cubes)
    else:
        cover = cover.widen(len(columns), places)
    mark, rest = (OFF, ON) if node.inverted else (ON, OFF)
    return Function(tuple(columns), (node.name,), cover, mark * len(cover), rest)


def _refuse_any(mismatch: Mismatch | None, function: Function) -> None:
    if mismatch:
        _refuse(f"for {function.outputs[mismatch.output]} at {mismatch.point}")


def _refuse(where: str) -> NoReturn:
    raise InternalError(
        f"the result is wrong {where}, so it was not written; please report this with the input"
    )
