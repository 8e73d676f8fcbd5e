"""A network with its structure kept, and each of its nodes minimized alone."""

from typing import NamedTuple

from qmtool.logic.cover import Cover
from qmtool.logic.errors import LimitError
from qmtool.logic.function import OFF, ON, Function
from qmtool.logic.network import Network, Node, trimmed
from qmtool.minimizer import phase
from qmtool.minimizer.options import Options
from qmtool.minimizer.result import OutputResult
from qmtool.minimizer.schedule import Scheduler
from qmtool.minimizer.solution import Solution


class _Problem(NamedTuple):
    """Nodes that pose the same problem are solved once: a netlist has few different ones."""

    cover: Cover
    complemented: bool


def minimize_nodes(
    network: Network, options: Options, scheduler: Scheduler
) -> tuple[Network, tuple[OutputResult, ...], bool]:
    """The network with a least cover in each node, each node's figures, and whether all are irredundant.

    Every node keeps its function, so the network's don't-cares are neither used nor kept.
    """
    nodes = [trimmed(node) for node in network.nodes]
    choices = [
        [_Problem(node.cover, side != node.inverted) for side in _phases(node, options)] for node in nodes
    ]
    examples = {problem: node for node, problems in zip(nodes, choices, strict=True) for problem in problems}
    solved = _solve(examples, scheduler)
    minimized, figures = [], []
    for node, problems in zip(nodes, choices, strict=True):
        tried = {problem.complemented: solved[problem] for problem in problems if problem in solved}
        if not tried:
            advice = "use --phase best" + " in place of --pos" * options.pos
            raise LimitError(f"the other phase of node '{node.name}' is too large to list; {advice}")
        complemented = min(tried, key=lambda side: tried[side].cost)
        best = phase.among(tried[complemented], list(tried.values()), complete=len(tried) == len(problems))
        minimized.append(trimmed(Node(node.name, node.inputs, best.cubes, node.inverted != complemented)))
        figures.append(_figures(minimized[-1], best))
    irredundant = all(solution.irredundant for solution in solved.values())
    return Network(network.inputs, network.outputs, tuple(minimized)), tuple(figures), irredundant


def _phases(node: Node, options: Options) -> tuple[bool, ...]:
    """Whether the node may be built inverted, or plain. The first wins a tie."""
    if options.phase == "best":
        return node.inverted, not node.inverted
    return (options.pos or options.phase == "invert" or node.inverted,)


def _solve(examples: dict[_Problem, Node], scheduler: Scheduler) -> dict[_Problem, Solution]:
    """The solution of each problem, but for complements that are too large to list."""
    functions = {problem: _function(node) for problem, node in examples.items()}
    posed = {
        problem: phase.one_output(function, 0, problem.complemented)
        for problem, function in functions.items()
    }
    parts = {problem: part for problem, part in posed.items() if part}
    return dict(zip(parts, scheduler.solve(list(parts.values())), strict=True))


def _function(node: Node) -> Function:
    """The function that is 1 on just the node's cubes."""
    return Function(node.inputs, (node.name,), node.cover, ON * len(node.cover), OFF)


def _figures(node: Node, solution: Solution) -> OutputResult:
    return OutputResult(
        name=node.name,
        products=len(node.cover),
        literals=node.cover.literals,
        lower_bound=solution.lower_bound,
        products_proven=solution.products_proven,
        literals_proven=solution.literals_proven,
        inverted=node.inverted,
    )
