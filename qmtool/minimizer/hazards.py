"""The least covers that keep a latch's products, or that are free of static hazards.

When an input changes between two ON points that share no product, one product may fall before the other
rises, and the output glitches. On a loop, that glitch is stored. Both cures ask that certain cubes each
lie whole in one product; `required.py` makes their chart. A product can grow to a prime and still hold
them, so the chart of all the primes gives the least cover and its bound. Where the primes are too many,
the cover is chosen from a pool of them, and the bound is that of an ordinary cover.
"""

import time
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import chain

from qmtool import kernel, tuning
from qmtool.kernel.budget import Budget
from qmtool.logic.cover import Cover
from qmtool.logic.design import Design
from qmtool.logic.errors import LimitError
from qmtool.logic.function import DONT_CARE, OFF, ON, SILENT, Function
from qmtool.logic.loops import with_source_products
from qmtool.minimizer.primes import prime_implicants
from qmtool.minimizer.required import Required, Row, holders
from qmtool.minimizer.rounds import Allowance, Part, minimum_cover
from qmtool.minimizer.solution import Solution
from qmtool.minimizer.statistics import Log, Stage
from qmtool.setcover import CoverSearch

_BYTES_PER_PRIME = 400
"""About what a prime takes here, where the chart passes through Python's lists."""

_Products = dict[str, str]
"""Cubes, each with ON or SILENT for each output."""


def source_table(function: Function, design: Design) -> Function:
    """The design's table, in which each output on a loop has the products and the polarity of its source."""
    logic = design.logic
    if not design.looped:
        return function
    if isinstance(logic, Function):
        inverted = {name for name, rest in zip(logic.outputs, logic.rest, strict=True) if rest == ON}
    else:
        inverted = {node.name for node in logic.nodes if node.inverted}
    looped = {j: name in inverted for j, name in enumerate(logic.outputs) if name in design.looped}
    return with_source_products(function, logic, looped)


def safe_cover(
    part: Part,
    known: Solution | None = None,
    *,
    allowance: Allowance,
    report: Callable[[int, int], None] | None = None,
    listener: Callable[[Stage], None] | None = None,
    looped: Collection[str],
    pairs: bool,
) -> Solution:
    """As `minimum_cover`, but of covers that hold the ON rows of the `looped` outputs, and any `pairs`."""
    whole = [part.function.outputs[output] in looped for output in part.outputs]
    if not pairs and not any(whole):
        return minimum_cover(part, known, allowance=allowance, report=report, listener=listener)
    if known and time.time() >= allowance.deadline:
        return replace(known, stages=(), warnings=())
    started, log, steps = time.perf_counter(), Log(part.title, listener), 0
    asked = zip(part.outputs, whole, strict=True)
    try:
        required = [Required(part.function, j, kept, pairs, allowance.budget()) for j, kept in asked]
    except LimitError:
        if known is None:
            raise
        return replace(known, stages=(), warnings=())
    search = _SafeSearch(part, required, log, known)
    for budget in allowance.rounds():
        if budget.expired:
            break
        best = search.advance(budget)
        steps += budget.spent
        log.warnings += budget.warnings
        if best.literals_proven or (best.products_proven and budget.scale >= allowance.literal_effort):
            break
        if report:
            report(len(best.cubes), best.lower_bound)
    best = search.best or search.offer_first_cover(allowance.budget())
    log.record("result", started, "required cubes", products=len(best.cubes), bound=best.lower_bound)
    return replace(best, steps=steps, stages=tuple(log.stages), warnings=tuple(log.warnings))


class _Chart:
    """Some products, and for each output the rows that they must cover."""

    def __init__(
        self, width: int, products: _Products, outputs: int, rows_of: Callable[[int, Cover], Iterable[Row]]
    ) -> None:
        self._width, self._cubes = width, list(products)
        self._rows = []
        for output in range(outputs):
            numbers = [number for number, marks in enumerate(products.values()) if marks[output] == ON]
            rows = dict.fromkeys(rows_of(output, Cover.of(width, map(self._cubes.__getitem__, numbers))))
            self._rows.append([tuple(map(numbers.__getitem__, row)) for row in rows])

    def search(self, budget: Budget) -> CoverSearch:
        matrix = kernel.Matrix(list(dict.fromkeys(chain.from_iterable(self._rows))), len(self._cubes))
        return CoverSearch(matrix, [len(cube) - cube.count("-") for cube in self._cubes], budget)

    def solution(self, cover: Iterable[int]) -> Solution:
        """A cover, in which each product feeds only the outputs that need it."""
        longest_first = sorted(cover, key=lambda number: (self._cubes[number].count("-"), number))
        needs = [_irredundant(rows, longest_first) for rows in self._rows]
        return _solution(self._width, [{self._cubes[number] for number in each} for each in needs])


def _solution(width: int, sums: Sequence[set[str]]) -> Solution:
    """The cover in which each output has these products. It has none unless it needs one."""
    marked = sorted(
        ("".join(ON if cube in each else SILENT for each in sums), cube) for cube in set().union(*sums)
    )
    cubes = Cover.of(width, (cube for _, cube in marked))
    return Solution(cubes, "".join(marks for marks, _ in marked), min(1, len(cubes)), not cubes.literals)


def _irredundant(rows: Sequence[Row], cover: Sequence[int]) -> set[int]:
    """The cover less each column, in turn, that the rows can do without."""
    chosen = set(cover)
    held = list(map(chosen.intersection, rows))
    kept = set().union(*(columns for columns in held if len(columns) == 1))
    served = defaultdict(list)
    for columns in filter(kept.isdisjoint, held):
        for column in columns:
            served[column].append(columns)
    for column in filter(served.__contains__, cover):
        if 1 in map(len, served[column]):
            kept.add(column)
        else:
            for columns in served[column]:
                columns.remove(column)
    return kept


class _SafeSearch:
    def __init__(self, part: Part, required: list[Required], log: Log, known: Solution | None) -> None:
        self.best = known
        self._part, self._required, self._log = part, required, log
        self._width = len(part.function.inputs)
        self._full: tuple[_Chart, CoverSearch] | None = None
        self._next_try = 1

    def advance(self, budget: Budget) -> Solution:
        """Work for one round, and return the best cover so far."""
        if self._full is None and budget.scale >= self._next_try:
            self._next_try = tuning.RETRY_GROWTH * budget.scale
            self._full = self._chart_of_all_primes(budget)
        if self._full:
            started, (chart, search) = time.perf_counter(), self._full
            search.advance(budget)
            found = replace(
                chart.solution(search.cover), lower_bound=search.floor, literals_proven=search.finished
            )
            self._offer(found, started, "full chart")
        # Every search passes through the cover of effort 0, so that none ends worse.
        if self.best is None or (budget.scale == 1 and not self.best.literals_proven and not budget.expired):
            self.offer_first_cover(budget)
        if not self._full and not budget.expired:
            self._cover_from_pool(budget)
        assert self.best is not None
        return self.best

    def offer_first_cover(self, budget: Budget) -> Solution:
        """A prime around each seed, less those that are not needed. If time runs out, just the seeds."""
        started, spec, meter = time.perf_counter(), self._seeded, budget.overtime()
        try:
            primes = self._products(spec, kernel.expand(spec, spec.given, spec.given.select([]), 0, 0, meter))
            chart = self._chart(primes, lambda k, cubes: holders(self._required[k].seeds, cubes, meter))
        except kernel.Exhausted:
            if budget.seconds_left + budget.grace > 0:
                raise LimitError(f"a first cover of {self._part.title} is past the memory limit") from None
            seeds = _solution(self._width, [set(each.seeds) for each in self._required])
            return self._offer(replace(seeds, irredundant=False), started, "the seeds")
        return self._offer(chart.solution(range(len(primes))), started, "expand and irredundant")

    def _chart_of_all_primes(self, budget: Budget) -> tuple[_Chart, CoverSearch] | None:
        started, spec = time.perf_counter(), self._part.specification()
        most = min(int(budget.scale * tuning.PRIMES.of(spec.rows)), budget.memory // _BYTES_PER_PRIME)
        with suppress(kernel.Exhausted):
            primes = prime_implicants(spec, most, budget.scale * tuning.PRIME_STEPS.of(spec.rows), budget)
            if primes is not None:
                chart = self._exact_chart(self._products(spec, primes), budget)
                self._log.record("chart", started, "required cubes", columns=len(primes))
                return chart, chart.search(budget)
        self._log.record("chart", started, "required cubes", "gave up: the chart of all primes is too large")
        return None

    def _cover_from_pool(self, budget: Budget) -> None:
        """Choose among the best cover, an ordinary one, and new primes around the seeds."""
        assert self.best is not None
        allowance = Allowance(budget.scale, budget.weight_scale, budget.memory, budget.deadline)
        ordinary = minimum_cover(self._part, allowance=allowance)
        started, spec = time.perf_counter(), self._seeded
        pool = self._marked(ordinary.cubes, ordinary.marks)
        with suppress(kernel.Exhausted):
            count, meter = (
                tuning.SAMPLES_PER_PRODUCT * len(spec.given),
                budget.scaled(tuning.ROW_SAMPLE_STEPS),
            )
            sampled = self._products(spec, kernel.sample_primes(spec, spec.given, count, budget.scale, meter))
            for cube, marks in chain(sampled.items(), self._marked(self.best.cubes, self.best.marks).items()):
                pool[cube] = "".join(map(min, marks, pool.get(cube, marks)))  # ON sorts before SILENT
            chart = self._exact_chart(pool, budget)
            search = chart.search(budget)
            search.advance(budget)
            self._offer(chart.solution(search.cover), started, "pool")
        # What is proven of all covers holds of these too.
        self.best = replace(
            self.best,
            lower_bound=max(self.best.lower_bound, ordinary.lower_bound),
            literals_proven=ordinary.literals_proven and ordinary.cost == self.best.cost,
        )

    @cached_property
    def _seeded(self) -> kernel.Specification:
        """The same outputs, with the seeds as their ON rows."""
        function, outputs = self._part.function, self._part.outputs
        covers = [
            {ON: required.seeds, OFF: function.cover(j, OFF), DONT_CARE: function.cover(j, DONT_CARE)}
            for j, required in zip(outputs, self._required, strict=True)
        ]
        names, rest = [function.outputs[j] for j in outputs], "".join(function.rest[j] for j in outputs)
        seeded = Function.from_covers(function.inputs, names, covers, rest)
        return Part(seeded, tuple(range(len(outputs)))).specification()

    def _exact_chart(self, products: _Products, budget: Budget) -> _Chart:
        meter = budget.scaled(tuning.CHART_STEPS.of(sum(len(each.seeds) for each in self._required)))
        return self._chart(products, lambda output, cubes: self._required[output].rows(cubes, meter))

    def _chart(self, products: _Products, rows_of: Callable[[int, Cover], Iterable[Row]]) -> _Chart:
        return _Chart(self._width, products, len(self._required), rows_of)

    def _products(self, spec: kernel.Specification, terms: kernel.Terms) -> _Products:
        cells, marks = spec.text(terms)
        return self._marked(Cover(self._width, len(terms), cells), marks)

    def _marked(self, cubes: Cover, marks: str) -> _Products:
        count = len(self._required)
        return {cube: marks[row * count : (row + 1) * count] for row, cube in enumerate(cubes)}

    def _offer(self, found: Solution, started: float, engine: str) -> Solution:
        self._log.record("cover", started, f"required cubes, {engine}", products=len(found.cubes))
        self.best = found.best_of(self.best) if self.best else found
        return self.best
