"""Puts the parts' covers together into one function and its figures."""

from qmtool.logic.cover import Cover
from qmtool.logic.function import OFF, ON, SILENT, Function, check_size
from qmtool.minimizer.phase import Plan
from qmtool.minimizer.result import OutputResult


def function_of(plan: Plan, original: Function) -> Function:
    """A plan's products as rows: ON rows, or OFF rows for an inverted output."""
    width, rows = len(original.outputs), plan.cost[0]
    check_size(len(original.inputs), width, rows)
    marks = bytearray(SILENT * (rows * width), "ascii")
    start = 0
    for group, solution in zip(plan.groups, plan.solutions, strict=True):
        end = start + len(solution.cubes) * width
        for place, output in enumerate(group):
            column = solution.marks[place :: len(group)]
            marks[start + output : end : width] = (
                column.replace(ON, OFF) if output in plan.inverted else column
            ).encode()
        start = end
    cubes = Cover(len(original.inputs), rows, "".join(solution.cubes.cells for solution in plan.solutions))
    rest = "".join(ON if output in plan.inverted else OFF for output in range(width))
    return Function(original.inputs, original.outputs, cubes, marks.decode(), rest)


def output_results(plan: Plan, function: Function) -> tuple[OutputResult, ...]:
    results = {}
    for group, solution in zip(plan.groups, plan.solutions, strict=True):
        for place, output in enumerate(group):
            cubes = solution.cubes
            if len(group) > 1:
                cubes = cubes.where(map(ON.__eq__, solution.marks[place :: len(group)]))
            bound, proven = (min(1, len(cubes)), not cubes.literals) if solution.irredundant else (0, False)
            if plan.alone or len(group) == 1:
                alone = plan.alone[output] if plan.alone else solution
                bound, proven = (
                    alone.lower_bound,
                    alone.literals_proven and alone.cost == (len(cubes), cubes.literals),
                )
            results[output] = OutputResult(
                name=function.outputs[output],
                products=len(cubes),
                literals=cubes.literals,
                lower_bound=bound,
                products_proven=bound == len(cubes),
                literals_proven=proven,
                inverted=output in plan.inverted,
            )
    return tuple(results[output] for output in sorted(results))
