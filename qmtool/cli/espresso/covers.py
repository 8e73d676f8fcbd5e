"""The subcommands that make a cover."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from qmtool.cli.espresso.arguments import Request
from qmtool.cli.espresso.pla import Pla, Row, function_of, listed_rows
from qmtool.logic.errors import LimitError, Warn
from qmtool.logic.function import DONT_CARE, ON
from qmtool.minimizer.driver import minimize
from qmtool.minimizer.options import Options
from qmtool.minimizer.result import Progress, Result

CHOOSING_PHASES = ("so_both", "opo", "opoall")
_MOST_OUTPUTS_FOR_ALL_PHASES = 16


def minimized(
    pla: Pla,
    command: str,
    options: Options,
    warn: Warn,
    progress: Callable[[Progress], None] | None,
    on_trial: Callable[[Result], None],
) -> Result:
    """`on_trial` hears of each phase that `-Dopoall` tries."""
    search = partial(minimize, warn=warn, progress=progress)
    if command == "simplify":  # it keeps the ON rows' function exactly, and so has no don't-cares
        return search(pla.design(function_of(pla.rows(ON), pla.function)), options)
    design = replace(pla.design(pla.function), requested_phase=pla.phase)
    if command == "opoall" and len(design.outputs) <= _MOST_OUTPUTS_FOR_ALL_PHASES:
        from qmtool.minimizer.listed_phases import all_phases, best_of_phases

        return best_of_phases(design, options, all_phases(len(design.outputs)), search, on_trial)
    result = search(design, replace(options, phase="best") if command in CHOOSING_PHASES else options)
    if command == "opoall":
        on_trial(result)
    return result


def merged(pla: Pla, request: Request) -> list[Row]:
    """`-Dd1merge` and `-Dd1merge_in`. An end of `-r` that is no variable stands for the first or the last."""
    from qmtool.logic import distance_one

    sizes = [*(len(variable.values) for variable in pla.variables), len(pla.function.outputs)]
    everything = range(pla.binary + len(sizes))
    first, last = request.range or (-1, -1)
    chosen = range(first if first in everything else 0, last + 1 if last in everything else len(everything))
    variables = range(pla.binary) if request.command == "d1merge_in" else chosen
    return distance_one.merged(pla.rows(ON), pla.binary, sizes, variables)


def all_primes(pla: Pla) -> list[Row]:
    """The primes of the outputs together, with those that hold only don't-cares."""
    from qmtool.minimizer.all_primes import list_primes

    allowed = function_of(pla.rows(ON) + pla.rows(DONT_CARE), pla.function)
    try:
        return sorted(listed_rows(list_primes(allowed, True, pla.variables), ON))
    except LimitError:
        raise LimitError("the prime implicants are too many to list; try qmtool primes --count") from None
