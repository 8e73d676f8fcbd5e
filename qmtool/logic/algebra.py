"""Covers that must be computed: complements, differences and exclusive sums.

Any of them can be exponentially larger than its operands, so each is bounded, and is for callers
that cannot do with the implied set.
"""

import math
import time
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager

from qmtool import kernel
from qmtool.logic import limits
from qmtool.logic.cover import Cover
from qmtool.logic.derivation import Derivation
from qmtool.logic.design import Variable
from qmtool.logic.errors import LimitError
from qmtool.logic.function import DONT_CARE, OFF, ON, Function

FALSE, TRUE = 0, 1
"""The constant functions of every decision diagram."""


_AND, _AND_NOT, _XOR = Cover.of(2, ["11"]), Cover.of(2, ["10"]), Cover.of(2, ["10", "01"])


@contextmanager
def bounded_diagram(variables: int, refusal: str) -> Iterator[kernel.Diagram]:
    """A decision diagram that raises `LimitError(refusal)` when it grows past the limits."""
    try:
        yield kernel.Diagram(variables, kernel.Meter(limits.MAX_DIAGRAM_STEPS, limits.MAX_DIAGRAM_BYTES))
    except kernel.Exhausted:
        raise LimitError(refusal) from None


def cover_of(diagram: kernel.Diagram, width: int, function: int) -> Cover:
    """An irredundant cover of one of a diagram's functions."""
    most = min(limits.MAX_DERIVED_CUBES, limits.MAX_CELLS // max(width, 1))
    return Cover(width, *diagram.cubes_between(function, function, most))


def variable_order(cover: Cover) -> list[int]:
    """The cover's support, with the columns of one cube close together, as a diagram likes them."""
    first_use = {}
    for index in cover.support():
        column = cover.column(index)
        first_use[index] = len(column) - len(column.lstrip("-")), column.count("-")
    return sorted(first_use, key=first_use.__getitem__)


def difference(cover: Cover, removed: Cover, deadline: float = math.inf) -> Cover:
    """The points of `cover` that are not in `removed`. It keeps its cubes if that removes none."""
    if not cover or not removed:
        return cover
    derivation = Derivation(cover.width, deadline)
    kept, gone = (derivation.gate(part, range(cover.width)) for part in (cover, removed))
    if cover.literals and derivation.is_never_true(derivation.gate(_AND, [kept, gone])):
        return cover
    if (left := derivation.cover(derivation.gate(_AND_NOT, [kept, gone]))) is not None:
        return left
    if time.time() >= deadline:
        raise LimitError("time ran out before the complement of a cover was listed; raise --time-limit")
    raise LimitError("the complement of a cover is too large to list")


Subtract = Callable[[Cover, Cover], Cover]


def subtraction(variables: Sequence[Variable]) -> Subtract:
    """`difference`, for covers that have these multiple-valued inputs."""
    if not variables:
        return difference
    from qmtool.logic.multiple_valued import Fields

    return lambda cover, removed: Fields(cover.width, variables).difference(cover, removed)


def complement(cover: Cover, subtract: Subtract = difference) -> Cover:
    return subtract(Cover(cover.width, 1, "-" * cover.width), cover)


def exclusive_sum(cover: Cover) -> Cover:
    """The points that lie in an odd number of the cubes."""
    if len(cover) < 2:
        return cover
    derivation = Derivation(cover.width)
    terms = [derivation.gate(Cover(cover.width, 1, cube), range(cover.width)) for cube in cover]
    while len(terms) > 1:
        pairs = zip(terms[::2], terms[1::2], strict=False)
        terms = [*(derivation.gate(_XOR, pair) for pair in pairs), *terms[len(terms) & ~1 :]]
    return _listed(derivation, terms[0], "the exclusive sum is too large to list as a sum")


def _listed(derivation: Derivation, signal: int, refusal: str) -> Cover:
    if (cover := derivation.cover(signal)) is None:
        raise LimitError(refusal)
    return cover


def exact_cover(function: Function, output: int, mark: str, subtract: Subtract = difference) -> Cover:
    """Just the points at which an output has this value, whether they are listed or implied."""
    on, off, free = (function.cover(output, each) for each in (ON, OFF, DONT_CARE))
    if mark != function.rest[output]:
        return off if mark == OFF else subtract(on, free) if mark == ON else subtract(free, off)
    if mark == DONT_CARE:
        return complement(subtract(on, free) + off, subtract)
    return complement(on + off + free, subtract)


def complemented(function: Function, outputs: Collection[int], subtract: Subtract = difference) -> Function:
    """The function with these outputs negated and its don't-cares as they were."""
    width = len(function.outputs)
    swap = bytes.maketrans(b"01", b"10")
    marks, rest = bytearray(function.marks, "ascii"), bytearray(function.rest, "ascii")
    parted: list[dict[str, Cover]] = [{} for _ in function.outputs]
    for output in outputs:
        column = function.column(output).encode().translate(swap)
        rest[output] = swap[rest[output]]
        if DONT_CARE.encode() in column:
            # Don't-care rows win over ON rows but lose to OFF rows, so an overlap cannot be swapped.
            on, off, free = (function.cover(output, mark) for mark in (ON, OFF, DONT_CARE))
            new_off, new_free = subtract(on, free), subtract(free, off)
            if (new_off, new_free) != (on, free):
                parted[output] = {ON: off, OFF: new_off, DONT_CARE: new_free}
                column = b"~" * len(column)
        marks[output::width] = column
    added = Function.from_covers(function.inputs, function.outputs, parted, rest.decode())
    cubes = function.cubes + added.cubes
    return Function(function.inputs, function.outputs, cubes, marks.decode() + added.marks, added.rest)
