"""The function to work: one output, as the column of its truth table."""

from dataclasses import dataclass

from qmtool import kernel
from qmtool.logic import limits
from qmtool.logic.algebra import variable_order
from qmtool.logic.cover import Cover
from qmtool.logic.errors import LimitError
from qmtool.logic.function import DONT_CARE, OFF, ON, Function
from qmtool.textbook.merging import Term

MAX_INPUTS = 12
_DIAGRAM_STEPS = 400_000_000


@dataclass(frozen=True)
class Problem:
    """`values[m]` is `0`, `1` or `-` at minterm m. The first input is the most significant."""

    name: str
    inputs: tuple[str, ...]
    values: str
    ignored_inputs: int = 0
    """How many inputs of a wide design were left out, because this output does not use them."""

    def points(self, value: str) -> list[int]:
        return [point for point, each in enumerate(self.values) if each == value]


def problem_of(function: Function) -> Problem:
    """A function of one output. Where it has too many inputs, it is taken over those that it depends on."""
    name, kept = function.outputs[0], list(range(len(function.inputs)))
    try:
        ones, free = _ones_and_dont_cares(function)
    except kernel.Exhausted:
        raise too_wide(name, "is too large") from None
    if len(kept) > MAX_INPUTS:
        kept = (ones + free).support()
    if len(kept) > MAX_INPUTS:
        raise too_wide(name, f"depends on {len(kept)} inputs")
    values = [OFF] * (1 << len(kept))
    for value, cover in ((ON, ones), (DONT_CARE, free)):
        for cube in cover.project(kept):
            for point in Term.of(cube).minterms():
                values[point] = value
    inputs = tuple(function.inputs[index] for index in kept)
    return Problem(name, inputs, "".join(values), len(function.inputs) - len(kept))


def _ones_and_dont_cares(function: Function) -> tuple[Cover, Cover]:
    """Covers of just those points, with literals only of the inputs that matter to them."""
    listed = [function.cover(0, mark) for mark in (ON, OFF, DONT_CARE)]
    order = variable_order(listed[0] + listed[1] + listed[2])
    diagram = kernel.Diagram(len(order), kernel.Meter(_DIAGRAM_STEPS, limits.MAX_DIAGRAM_BYTES))
    on, off, free = (diagram.union(cover.project(order).cells, len(cover)) for cover in listed)
    both, without = diagram.conjoin, diagram.negate
    if function.rest[0] == ON:
        on = without(off)
    on = both(on, without(free))
    free = both(without(on) if function.rest[0] == DONT_CARE else free, without(off))

    def cover(points: int) -> Cover:
        cubes = diagram.cubes_between(points, points, 1 << MAX_INPUTS)
        return Cover(len(order), *cubes).widen(len(function.inputs), order)

    return cover(on), cover(free)


def too_wide(name: str, reason: str) -> LimitError:
    return LimitError(
        f"'{name}' {reason}, and explain works up to {MAX_INPUTS} inputs; use `qmtool minimize` for it"
    )
