"""Witnesses for outputs that are solved together, and a proof of how many products they need."""

from collections.abc import Callable
from contextlib import suppress
from itertools import count
from typing import NamedTuple

from qmtool import kernel, tuning
from qmtool.certificate.proof import Proof, best_proof, independent, side_by_side
from qmtool.kernel.budget import Budget
from qmtool.minimizer.primes import prime_implicants
from qmtool.setcover import CoverSearch

_BYTES_PER_COLUMN = 400


class Evidence(NamedTuple):
    witnesses: kernel.Terms
    proof: Proof
    """A `split`. It names each witness by its place in that list."""


def evidence_for(spec: kernel.Specification, cover: kernel.Terms, budget: Budget) -> Evidence:
    """The best that one round finds to show that no cover is smaller than this one."""
    with suppress(kernel.Exhausted):
        if found := _from_chart(spec, cover, budget):
            return found
    return _from_hard_points(spec, cover, budget)


def _from_chart(spec: kernel.Specification, cover: kernel.Terms, budget: Budget) -> Evidence | None:
    """A point for each row of the full chart that its reduction keeps. These need as many as the whole."""
    most = min(int(budget.scale * tuning.PRIMES.of(spec.rows)), budget.memory // _BYTES_PER_COLUMN)
    primes = prime_implicants(spec, most, budget.scale * tuning.PRIME_STEPS.of(spec.rows), budget)
    if primes is None:
        return None
    steps = tuning.CHART_STEPS.of(spec.rows)
    chart = kernel.chart(spec, primes, budget.scaled(steps))
    return _solved(
        chart,
        lambda rows: kernel.points_of_rows(spec, primes, chart, rows, budget.scaled(steps)),
        cover,
        budget,
    )


def _from_hard_points(spec: kernel.Specification, cover: kernel.Terms, budget: Budget) -> Evidence:
    """Without the primes: add ON points that the best cover of the witnesses misses, until it is as large."""
    steps = budget.scale * tuning.PROOF_WITNESS_STEPS.of(spec.rows)
    meter, covering = budget.meter(steps), Budget(1, budget.memory, budget.deadline)
    most = min(budget.scale * tuning.PROOF_WITNESS_COLUMNS, budget.memory // _BYTES_PER_COLUMN)
    points = wider = chosen = seen = cover.select([])
    chart = kernel.Matrix([], 0)
    with suppress(kernel.Exhausted):
        for seed in count():
            wider = points | kernel.hard_points(spec, cover, chosen, seen, seed, meter)
            groups = kernel.groups(spec, wider, most, meter)
            chart, points, before = kernel.holders(wider, groups, meter), wider, len(points)
            search = CoverSearch(chart, [0] * len(groups), covering)
            search.advance(covering)
            if (
                len(search.cover) >= len(cover)
                or len(points) == before
                or meter.spent + covering.spent > steps
            ):
                break
            pieces, _ = kernel.reduce(spec, cover, seed, meter)
            chosen = kernel.expand(spec, groups.select(search.cover), pieces, 0.5, seed, meter)
            seen |= chosen
    found = Evidence(points, side_by_side([]))
    with suppress(kernel.Exhausted):
        found = _solved(chart, points.select, cover, budget)
    if len(wider) > len(points):  # the last points made too many groups
        apart = kernel.independent_set(spec, wider, budget.meter(meter.spent))
        if len(apart) > found.proof.bound:
            names = range(len(apart))
            return Evidence(apart, side_by_side([(names, independent(names))]))
    return found


def _solved(
    chart: kernel.Matrix, points_of: Callable[[list[int]], kernel.Terms], cover: kernel.Terms, budget: Budget
) -> Evidence:
    _, lone, blocks = kernel.needed_rows(
        chart, [], [], budget.scaled(tuning.REDUCTION_STEPS.of(chart.entries))
    )
    witnesses = points_of([*lone, *(row for _, rows in blocks for row in rows)])
    start = len(lone)
    proofs = [(range(start), independent(range(start)))]
    holders = kernel.holders(witnesses, cover, budget.meter()).rows() if blocks else []
    for block, rows in blocks:
        names = range(start, start + len(rows))
        # No product serves two blocks. So if the cover is least, its products in a block are least too.
        goal = len({product for name in names for product in holders[name]})
        proofs.append((names, best_proof(block, names, goal, budget)))
        start = names.stop
    return Evidence(witnesses, side_by_side(proofs))
