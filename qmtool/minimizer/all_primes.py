"""Every prime implicant of a function, listed or only counted.

The primes are those of the ON and don't-care sets together, as in the textbook's tables.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from qmtool import kernel
from qmtool.kernel.budget import Budget
from qmtool.logic import limits
from qmtool.logic.cover import Cover
from qmtool.logic.design import Variable
from qmtool.logic.errors import LimitError
from qmtool.logic.function import DONT_CARE, OFF, ON, SILENT, Function
from qmtool.minimizer.primes import prime_implicants
from qmtool.minimizer.rounds import Part

_STEPS = 20_000_000_000
_BUDGET = Budget(memory=1 << 30)
_MOST_COUNTED_BY_LISTING = 5_000_000


def count_primes(function: Function, shared: bool, variables: Sequence[Variable] = ()) -> list[float]:
    """The number of primes of each output, or of all together. It is exact below 2^53."""
    if variables:
        primes = list_primes(function, shared, variables)
        each = (primes.column(output).count(ON) for output in range(len(primes.outputs)))
        return [len(primes.cubes)] if shared else list(each)
    return [_count(part) for part in _parts(function, shared)]


def list_primes(function: Function, shared: bool, variables: Sequence[Variable] = ()) -> Function:
    """A row for each prime, marked ON for its outputs, in a fixed order. `variables` are multiple-valued."""
    if variables:
        return _valued_primes(function, shared, variables)
    width, rows = len(function.outputs), list[tuple[str, str]]()
    most = min(limits.MAX_DERIVED_CUBES, limits.MAX_CELLS // max(len(function.inputs) + width, 1))
    for part in _parts(function, shared):
        spec = part.specification()
        try:
            primes = prime_implicants(spec, most - len(rows), _STEPS, _BUDGET)
        except kernel.Exhausted:
            primes = None
        if primes is None or len(rows) + len(primes) > most:
            try:
                count_primes(function, shared)
            except LimitError:
                raise LimitError(
                    f"{_whose(part)} can be neither listed nor counted within the limits"
                ) from None
            raise LimitError(f"{_whose(part)} are too many to list, or too hard to find; try --count")
        cells, marks = spec.text(primes)
        feeds = Cover(len(part.outputs), len(primes), marks)
        padded = ((SILENT * part.outputs[0] + each).ljust(width, SILENT) for each in feeds)
        rows += sorted(zip(Cover(len(function.inputs), len(primes), cells), padded, strict=True))
    cubes = Cover.of(len(function.inputs), (cube for cube, _ in rows))
    return replace(function, cubes=cubes, marks="".join(marks for _, marks in rows), rest=OFF * width)


def _valued_primes(function: Function, shared: bool, variables: Sequence[Variable]) -> Function:
    from qmtool.logic.multiple_valued import Fields, rows_with, table_of
    from qmtool.logic.one_hot import one_hot

    fields = Fields(len(function.inputs), variables)
    problem = one_hot(replace(function, rest=function.rest.replace(ON, DONT_CARE)), fields)
    try:
        primes = rows_with(list_primes(problem, shared), ON)
    except LimitError:
        raise LimitError("the primes are too many to list or to count, or too hard to find") from None
    # The one-hot codes of a binary prime with a 1 in a field lie within a prime that has none.
    return table_of((row for row in primes if fields.decoded(row[0]) == row[0]), function, OFF)


def _parts(function: Function, shared: bool) -> list[Part]:
    # Only the OFF set decides the primes, so an implied ON set need not be listed.
    allowed = replace(function, rest=function.rest.replace(ON, DONT_CARE))
    outputs = tuple(range(len(function.outputs)))
    return [Part(allowed, outputs)] if shared and outputs else [Part(allowed, (each,)) for each in outputs]


def _count(part: Part) -> float:
    spec = part.specification()
    # Listing suits a unate function or a dense one, of which neither need have a small diagram.
    with suppress(kernel.Exhausted):
        if (primes := prime_implicants(spec, _MOST_COUNTED_BY_LISTING, _STEPS // 4, _BUDGET)) is not None:
            return len(primes)
    with suppress(kernel.Exhausted):
        return kernel.primes_by_diagram(spec, 0, _BUDGET.meter(_STEPS))[0]
    raise LimitError(f"{_whose(part)} cannot be counted within the limits")


def _whose(part: Part) -> str:
    if len(part.outputs) > 1:
        return "the shared primes"
    return f"the primes of output '{part.function.outputs[part.outputs[0]]}'"
