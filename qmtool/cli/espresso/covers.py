"""The subcommands that make a cover."""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import product

from qmtool.cli.espresso.arguments import Request
from qmtool.cli.espresso.pla import QUICK, Pla, Row, function_of, listed_rows
from qmtool.logic.design import Design
from qmtool.logic.errors import LimitError
from qmtool.logic.function import DONT_CARE, ON
from qmtool.minimizer.all_primes import list_primes
from qmtool.minimizer.driver import minimize
from qmtool.minimizer.options import Options
from qmtool.minimizer.result import Progress, Result

CHOOSING_PHASES = ("so_both", "opo", "opoall")
_MOST_OUTPUTS_FOR_ALL_PHASES = 16


def minimized(pla: Pla, request: Request, progress: Callable[[Progress], None] | None) -> Result:
    options = Options(
        shared=request.command not in ("so", "so_both"), time_limit=math.inf if request.is_exact else None
    )
    design = Design("top", pla.function, requested_phase=pla.phase)
    if request.command == "opoall" and len(pla.function.outputs) <= _MOST_OUTPUTS_FOR_ALL_PHASES:
        return _best_of_all_phases(design, options)
    if request.command in CHOOSING_PHASES:
        options = replace(options, phase="best")
    return minimize(design, options, progress=progress)


def _best_of_all_phases(design: Design, options: Options) -> Result:
    """Every phase gets a short search, and then a full one unless its bound rules it out."""
    trials = []
    for marks in product("10", repeat=len(design.outputs)):
        trial = minimize(replace(design, requested_phase="".join(marks)), QUICK)
        trials.append((trial.products, trial.literals, trial.lower_bound, "".join(marks)))
    trials.sort(key=lambda trial: trial[:2])
    best = minimize(replace(design, requested_phase=trials[0][-1]), options)
    least = best.lower_bound
    for _, _, bound, phase in trials[1:]:
        if bound < best.products:
            rival = minimize(replace(design, requested_phase=phase), options)
            best = min(best, rival, key=lambda result: (result.products, result.literals))
            least = min(least, rival.lower_bound)
    proven = least == best.products
    return replace(best, lower_bound=least, products_proven=proven, literals_proven=False)


def phase_of(result: Result) -> str:
    return "".join("0" if output.inverted else "1" for output in result.outputs)


def all_primes(pla: Pla) -> list[Row]:
    """The primes of the outputs together, with those that hold only don't-cares."""
    allowed = function_of(pla.rows(ON) + pla.rows(DONT_CARE), pla.function)
    try:
        return sorted(listed_rows(list_primes(allowed, shared=True), ON))
    except LimitError:
        raise LimitError("the prime implicants are too many to list; try qmtool primes --count") from None
