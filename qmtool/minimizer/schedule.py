"""Shares effort, time and processes out among the parts of one design."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from qmtool import tuning
from qmtool.logic.function import Function
from qmtool.minimizer.options import DEFAULT_EFFORT, Options
from qmtool.minimizer.result import Progress
from qmtool.minimizer.rounds import Allowance, Part, minimum_cover
from qmtool.minimizer.solution import Solution
from qmtool.minimizer.statistics import Log

if TYPE_CHECKING:
    from concurrent.futures import Executor


class Scheduler:
    """Solves lists of parts. A time limit counts from when it is made."""

    def __init__(
        self,
        options: Options,
        executor: Executor | None,
        progress: Callable[[Progress], None] | None,
        log: Log,
    ) -> None:
        self.log = log
        self.search: Callable[..., Solution] = minimum_cover
        """What solves one part."""
        self._executor = executor
        self._progress = progress
        self._timed = options.time_limit is not None
        memory = (options.memory_limit << 20) // tuning.MEMORY_SHARES
        if options.time_limit is None:
            effort = DEFAULT_EFFORT if options.effort is None else options.effort
            self.allowance = Allowance(effort, effort, memory)
        else:
            literal_effort = math.inf if options.prove_literals else tuning.LITERAL_EFFORT
            deadline = time.time() + options.time_limit
            self.allowance = Allowance(math.inf, literal_effort, memory, deadline)

    @property
    def expired(self) -> bool:
        return time.time() >= self.allowance.deadline

    def complement_deadline(self, function: Function, needed: bool) -> float:
        """For listing complements. Those not `needed` for a result get half of the time that is left."""
        now, deadline = time.time(), self.allowance.deadline
        until = max(deadline, now) + tuning.COMPLEMENT_GRACE_SECONDS if needed else (now + deadline) / 2
        return until + tuning.COMPLEMENT_SECONDS.of(function.cell_count)

    def solve(self, parts: Sequence[Part], most_effort: float = math.inf) -> list[Solution]:
        """The best solution of each part.

        Under a time limit the parts are solved in passes of growing effort, so that a hard one
        does not starve those after it, and large ones get their first covers before any search.
        With an executor, a first pass here keeps the easy parts from it. A search repeats every
        shorter one, so passes do not change its result.
        """
        final = min(self.allowance.effort, most_effort)
        solutions: dict[int, Solution] = {}
        waiting = list(range(len(parts)))
        large = any(len(part.function.cubes) > tuning.LARGE_TABLE_ROWS for part in parts)
        cells = max((part.function.cell_count for part in parts), default=0)
        whole = replace(self.allowance, grace=tuning.GRACE_SECONDS.of(cells))
        if self._timed and large:
            self._run_pass(parts, waiting, replace(whole, effort=0), len(parts) > 1, solutions)
        effort = min(1, final) if self._timed or (self._executor and not large) else final
        while waiting:
            effort = effort if len(waiting) > 1 else final
            remote = len(waiting) > 1 and (large or bool(solutions))
            self._run_pass(parts, waiting, replace(whole, effort=effort), remote, solutions)
            if effort == final or self.expired:
                break
            waiting = [index for index in waiting if not self._settled(solutions[index], effort)]
            effort = min(effort * tuning.RETRY_GROWTH, final) if self._timed else final
        return [solutions[index] for index in range(len(parts))]

    def _settled(self, solution: Solution, effort: float) -> bool:
        enough = effort >= self.allowance.literal_effort
        return solution.literals_proven or (solution.products_proven and enough)

    def _run_pass(
        self,
        parts: Sequence[Part],
        waiting: list[int],
        allowance: Allowance,
        remote: bool,
        solutions: dict[int, Solution],
    ) -> None:
        products = sum(len(solution.cubes) for solution in solutions.values())
        bound = sum(solution.lower_bound for solution in solutions.values())

        def report(index: int, own_products: int, own_bound: int) -> None:
            if self._progress:
                old = solutions.get(index)
                fewer = min(own_products - len(old.cubes), 0) if old else own_products
                higher = max(own_bound - old.lower_bound, 0) if old else own_bound
                self._progress(Progress(products + fewer, bound + higher))

        search = partial(self.search, allowance=allowance)
        executor = self._executor if remote else None
        found: Iterable[Solution]
        if executor:
            found = executor.map(search, [parts[k] for k in waiting], [solutions.get(k) for k in waiting])
        elif self._executor and allowance.effort == math.inf and len(waiting) == 1:
            from qmtool.minimizer.rivals import Rivals

            [only] = waiting
            rivals = Rivals(self._executor, self.search, parts[only], solutions.get(only), allowance)
            found = [rivals.search(partial(report, only), self.log.add)]
        else:
            found = (
                search(parts[k], solutions.get(k), report=partial(report, k), listener=self.log.add)
                for k in waiting
            )
        for index, solution in zip(waiting, found, strict=True):
            for stage in solution.stages if executor else ():
                self.log.add(stage)
            self.log.warnings += solution.warnings
            report(index, len(solution.cubes), solution.lower_bound)
            if old := solutions.get(index):
                products, bound = products - len(old.cubes), bound - old.lower_bound
            solutions[index] = solution
            products, bound = products + len(solution.cubes), bound + solution.lower_bound
