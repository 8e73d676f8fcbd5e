"""Each way to a cover or a bound, forced on small functions and held to brute force."""

import math
import random
from dataclasses import dataclass, field

import pytest
from support.brute import Truth, cost
from support.kernels import PLENTY, meter
from support.problems import listed, small_functions, specifications

import qmtool
from qmtool import kernel
from qmtool.kernel.budget import Budget
from qmtool.minimizer.engines.chart import FullChart
from qmtool.minimizer.engines.first_cover import offer_first_cover
from qmtool.minimizer.engines.pool import Pool
from qmtool.minimizer.engines.witnesses import Witnesses
from qmtool.minimizer.rounds import Allowance, Part, minimum_cover
from qmtool.minimizer.solution import Incumbent

pytestmark = pytest.mark.usefixtures("each_kernel")


@dataclass(frozen=True)
class Starved(Budget):
    """A budget that gives no meter more than `cap` steps."""

    cap: int = 0

    def meter(self, steps=math.inf, memory=math.inf):
        return super().meter(min(steps, self.cap), memory)


@dataclass(frozen=True)
class Interrupted(Budget):
    """A budget whose time runs out once it has given `meters` meters."""

    meters: int = 0
    given: list = field(default_factory=list)

    @property
    def seconds_left(self):
        return math.inf if len(self.given) <= self.meters else 0

    def meter(self, steps=math.inf, memory=math.inf):
        self.given.append(steps)
        return super().meter(min(steps, 100_000), memory)


def started(spec):
    best = Incumbent(spec)
    offer_first_cover(spec, best, Budget())
    return best


def assert_truthful(spec, best, truth, least):
    terms = listed(spec, best.terms)
    truth.assert_prime_irredundant(terms)
    assert best.lower_bound <= least[0]
    assert not best.literals_proven or cost(terms) == least


@pytest.mark.parametrize("method", ["table", "diagram"])
def test_the_full_chart(monkeypatch, method):
    by_table, by_diagram = kernel.primes_by_table, kernel.primes_by_diagram
    if method == "table":
        monkeypatch.setattr(kernel, "primes_by_diagram", lambda *args: (len(found := by_table(*args)), found))
    else:
        monkeypatch.setattr(kernel, "primes_by_table", lambda *args: by_diagram(*args)[1])
    for spec, truth in specifications(30):
        best, least = Incumbent(spec), truth.least_cost()
        assert FullChart(spec, best).advance(Budget())
        assert_truthful(spec, best, truth, least)
        assert best.products_proven and best.literals_proven


def test_witnesses_alone_prove_the_products():
    for spec, truth in specifications(30):
        best, least = started(spec), truth.least_cost()
        Witnesses(spec, best).advance(Budget())
        assert_truthful(spec, best, truth, least)
        assert best.products_proven


def test_witnesses_alone_prove_the_literals():
    for spec, truth in specifications(30):
        best, least = started(spec), truth.least_cost()
        witnesses = Witnesses(spec, best)
        witnesses.advance(Budget())
        for cap in (0, 3_000, 30_000):
            witnesses.advance_literals(Starved(cap=cap))
            assert_truthful(spec, best, truth, least)
        witnesses.advance_literals(Budget())
        assert_truthful(spec, best, truth, least)
        assert best.literals_proven


def test_the_pool_alone_improves_a_cover():
    saved = 0
    for spec, truth in specifications(20):
        best = Incumbent(spec)
        best.offer(
            kernel.prime_irredundant(spec, kernel.primes_by_table(spec, PLENTY, meter()), True, meter())[0],
            "test",
        )
        before = best.cost
        Pool(spec, best).advance(Budget())
        assert_truthful(spec, best, truth, truth.least_cost())
        assert best.cost <= before
        saved += best.cost < before
    assert saved


@pytest.mark.parametrize("method", [FullChart, Witnesses, Pool])
def test_a_search_may_be_stopped_anywhere(method):
    for spec, truth in specifications(8):
        least = truth.least_cost()
        budgets = [Starved(cap=cap) for cap in (0, 300, 3_000, 10_000, 30_000)]
        budgets += [Interrupted(meters=meters, grace=math.inf) for meters in range(8)]
        budgets += [Budget(memory=memory) for memory in (0, 2_000)]
        for budget in budgets:
            best = started(spec)
            search = method(spec, best)
            for _ in range(2):
                search.advance(budget)
                assert_truthful(spec, best, truth, least)


@pytest.mark.parametrize("memory", [0, 1_000, 10_000])
def test_the_method_changes_when_memory_is_short(memory):
    for function in small_functions(12):
        truth, outputs = Truth.of(function), len(function.outputs)
        solution = minimum_cover(Part(function, tuple(range(outputs))), allowance=Allowance(1, 1, memory))
        marks = [solution.marks[k : k + outputs] for k in range(0, len(solution.marks), outputs)]
        truth.assert_prime_irredundant(list(zip(solution.cubes, marks, strict=True)))
        assert solution.lower_bound <= truth.least_cost()[0]
        assert not solution.literals_proven or solution.cost == truth.least_cost()


def test_outputs_that_are_too_much_together_are_solved_alone(monkeypatch):
    advance = FullChart.advance
    monkeypatch.setattr(FullChart, "advance", lambda self, b: self._spec.outputs == 1 and advance(self, b))
    monkeypatch.setattr(Witnesses, "advance", lambda *_: None)
    monkeypatch.setattr(Pool, "can_take_a_turn", lambda *_: False)
    gains = 0
    for seed in range(6):
        design = qmtool.parse(random_table(seed), "pla")
        first, alone = qmtool.minimize(design, shared=True, effort=0), qmtool.minimize(design)
        shared = qmtool.minimize(design, shared=True)
        assert shared.products <= alone.products
        assert shared.lower_bound == max(output.products for output in alone.outputs)
        gains += shared.products < first.products
    assert gains


def random_table(seed):
    draw = random.Random(seed).choices
    return ".i 6\n.o 2\n" + "".join(f"{k:06b} {''.join(draw('011-', k=2))}\n" for k in range(64))
