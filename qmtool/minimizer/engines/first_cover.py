"""The cover that every search can fall back on: the input, made prime and irredundant."""

from contextlib import suppress
from time import perf_counter

from qmtool import kernel, tuning
from qmtool.kernel.budget import Budget
from qmtool.minimizer.solution import Incumbent, cost


def offer_first_cover(spec: kernel.Specification, best: Incumbent, budget: Budget) -> None:
    """Offer a cover that is no larger than the ON rows. Only the clock can keep it from being finished."""
    started, cover, finished, engine = perf_counter(), None, True, "decision diagram"
    if len(spec.given) > tuning.MOST_ROWS_TO_EXPAND:
        with suppress(kernel.Exhausted):
            meter = budget.overtime(tuning.DIAGRAM_COVER_STEPS.of(spec.rows))
            cover = kernel.irredundant_sum(spec, len(spec.given), meter)
    if cover is None or cost(cover) > cost(spec.given):
        engine = "expand and irredundant"
        cover, finished = kernel.prime_irredundant(spec, spec.given, False, budget.overtime())
    best.offer(cover, engine, finished)
    best.log.record("cover", started, engine, "" if finished else "gave up: out of time", products=len(cover))
