"""The cover that every search can fall back on: the input, made prime and irredundant."""

from contextlib import suppress
from time import perf_counter

from qmtool import kernel, tuning
from qmtool.minimizer.solution import Incumbent, cost


def offer_first_cover(spec: kernel.Specification, best: Incumbent, memory: int) -> None:
    """Offer an irredundant cover of primes that is no larger than the ON rows, whatever the budget."""
    started, cover, engine = perf_counter(), None, "decision diagram"
    if len(spec.given) > tuning.MOST_ROWS_TO_EXPAND:
        with suppress(kernel.Exhausted):
            meter = kernel.Meter(int(tuning.DIAGRAM_COVER_STEPS.of(spec.rows)), memory)
            cover = kernel.irredundant_sum(spec, len(spec.given), meter)
    if cover is None or cost(cover) > cost(spec.given):
        cover, engine = kernel.prime_irredundant(spec, spec.given, False), "expand and irredundant"
    best.offer(cover, engine)
    best.log.record("cover", started, engine, products=len(cover))
