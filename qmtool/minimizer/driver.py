"""From a design to its checked minimum."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from qmtool.logic.design import Design, Form
from qmtool.logic.errors import InputError, LimitError, QmtoolWarning, Warn
from qmtool.logic.function import ON, Function
from qmtool.logic.network import Network
from qmtool.minimizer import phase
from qmtool.minimizer.assembly import function_of, output_results
from qmtool.minimizer.checking import check_cover, check_hazards, check_nodes, checked_table
from qmtool.minimizer.nodes import minimize_nodes
from qmtool.minimizer.options import PER_NODE_ADVICE, Options
from qmtool.minimizer.result import Progress, Result
from qmtool.minimizer.schedule import Scheduler
from qmtool.minimizer.shared_phases import best_shared_phases
from qmtool.minimizer.statistics import Log, Stage

if TYPE_CHECKING:
    from concurrent.futures import Executor

_HAZARD_SEARCH_SHARE = 0.9
"""Of a time limit, the most that a search for a hazard-free cover may take. Its check is slow."""


def minimize(
    design: Design,
    options: Options,
    *,
    executor: Executor | None = None,
    progress: Callable[[Progress], None] | None = None,
    warn: Warn | None = None,
    listener: Callable[[Stage], None] | None = None,
) -> Result:
    """The design in two levels, with the fewest products, then literals, that the options can find.

    `listener` hears of each of the result's stages as it ends.
    """
    if design.variables:
        from qmtool.minimizer.multiple_valued import minimize_valued

        binary = partial(minimize, executor=executor, progress=progress, warn=warn, listener=listener)
        return minimize_valued(design, options, binary)
    started, log = time.perf_counter(), Log(listener=listener)
    searching = options
    if options.hazard_free and options.time_limit:
        searching = replace(options, time_limit=options.time_limit * _HAZARD_SEARCH_SHARE)
    scheduler = Scheduler(searching, executor, progress, log)
    if options.per_node and isinstance(design.logic, Network):
        if design.looped:
            raise InputError("--per-node could break a latch of this design; minimize it as a whole")
        result = _node_by_node(design, design.logic, options, scheduler, started)
    else:
        result = _in_two_levels(design, options, scheduler, started)
    for message in dict.fromkeys(log.warnings):
        if warn:
            warn(QmtoolWarning(message))
    return replace(result, stages=tuple(log.stages))


def _in_two_levels(design: Design, options: Options, scheduler: Scheduler, started: float) -> Result:
    try:
        function, checked_by = checked_table(design, scheduler.allowance.deadline, scheduler.log)
        if options.hazard_free or design.looped:
            from qmtool.minimizer import hazards  # other covers do not pay for this import

            scheduler.search = partial(hazards.safe_cover, looped=design.looped, pairs=options.hazard_free)
            source = hazards.source_table(function, design)
        else:
            source = function
        plan = _best_plan(source, design, options, scheduler)
    except LimitError as error:
        if isinstance(design.logic, Function):
            raise
        raise LimitError(error.message + PER_NODE_ADVICE) from None
    minimized = function_of(plan, function)
    checking = time.perf_counter()
    check_cover(function, minimized)
    if options.hazard_free or design.looped:
        limit = math.inf if options.time_limit is None else options.time_limit
        deadline = time.time() + limit - (time.perf_counter() - started)
        check_hazards(source, minimized, design.looped, options.hazard_free, deadline)
    scheduler.log.record("check", checking, "cover against table", products=len(minimized.cubes))
    form = Form.PRODUCT_OF_SUMS if options.pos else Form.INVERTERS
    products, literals = plan.cost
    return Result(
        design=replace(design, logic=minimized, requested_phase=None, form=form),
        products=products,
        literals=literals,
        lower_bound=plan.lower_bound,
        products_proven=plan.lower_bound == products,
        literals_proven=plan.literals_proven,
        seconds=time.perf_counter() - started,
        outputs=output_results(plan, minimized),
        checked_by=checked_by,
        irredundant=all(solution.irredundant for solution in plan.solutions),
    )


def _node_by_node(
    design: Design, network: Network, options: Options, scheduler: Scheduler, started: float
) -> Result:
    minimized, nodes, irredundant = minimize_nodes(network, options, scheduler)
    checking = time.perf_counter()
    check_nodes(network, minimized)
    scheduler.log.record("check", checking, "node against node", nodes=len(nodes))
    return Result(
        design=replace(design, logic=minimized, form=Form.PRODUCT_OF_SUMS if options.pos else Form.TABLE),
        products=sum(node.products for node in nodes),
        literals=sum(node.literals for node in nodes),
        lower_bound=sum(node.lower_bound for node in nodes),
        products_proven=all(node.products_proven for node in nodes),
        literals_proven=all(node.literals_proven for node in nodes),
        seconds=time.perf_counter() - started,
        outputs=nodes,
        irredundant=irredundant,
    )


def _best_plan(function: Function, design: Design, options: Options, scheduler: Scheduler) -> phase.Plan:
    fixed = {j: function.rest[j] == ON for j, name in enumerate(function.outputs) if name in design.looped}
    if options.phase == "best" and not options.shared:
        return phase.best_phase_of_each(function, scheduler, fixed=fixed)
    if options.phase == "best":
        if fixed:
            raise InputError(
                "a latch of this design keeps its polarity; give --shared or --phase best, not both"
            )
        return best_shared_phases(function, scheduler)
    request = design.requested_phase
    if options.pos or options.phase == "invert":
        request = "0" * len(function.outputs)
    inverted = frozenset(output for output, mark in enumerate(request or "") if mark == "0")
    inverted = inverted.difference(fixed).union(output for output in fixed if fixed[output])
    return phase.in_phase(function, inverted, options.shared, scheduler)
