import json
import resource
import sys
import time
from itertools import combinations, product
from random import Random

import pytest
from support.brute import cheapest
from support.command import ROOT
from support.problems import covering_problems, weighed

from qmtool import kernel
from qmtool.kernel.budget import Budget
from qmtool.setcover import CoverSearch, highs_program, integer_program
from qmtool.setcover.core_search import CoreSearch

RING = [[k, (k + 1) % 5] for k in range(5)]


def lines_of_a_space(dimensions):
    """The lines of the affine space over three numbers. No linear bound comes near their best cover."""
    points = {point: k for k, point in enumerate(product(range(3), repeat=dimensions))}
    third = lambda a, b: tuple((-x - y) % 3 for x, y in zip(a, b, strict=True))  # noqa: E731
    lines = {tuple(sorted(points[p] for p in (a, b, third(a, b)))) for a, b in combinations(points, 2)}
    return [list(line) for line in sorted(lines)], len(points)


def symmetric_chart(random):
    """Rows and weights that stay the same when the columns are turned round within groups of equal size."""
    order = random.choice([2, 3, 4, 5])
    width = order * (random.randint(24, 36) // order)
    seeds = [random.sample(range(width), random.choice([2, 3, 3, 4])) for _ in range(3 * width // order)]
    rows = {
        tuple(sorted(column - column % order + (column + turn) % order for column in row))
        for row in seeds
        for turn in range(order)
    }
    weights = [random.randint(1, 4) for _ in range(width // order)]
    return list(map(list, sorted(rows))), [weights[column // order] for column in range(width)]


def by_branching(rows, weights):
    tree = kernel.BranchAndBound(kernel.Matrix(rows, len(weights)), weights, range(len(weights)), 1)
    cover, _, proven = tree.run(Budget().meter())
    assert proven
    return cover


@pytest.fixture
def in_process(monkeypatch):
    def ask(question, seconds):
        del question["bytes"]
        return highs_program.solve(**question)

    monkeypatch.setattr(integer_program, "_ask", ask)


def test_against_brute_force(in_process):
    for rows, weights in covering_problems(30):
        least, everything = cheapest(rows, weights), list(range(len(weights)))
        few, proven = integer_program.solve(rows, [0] * len(weights), everything, 256, Budget())
        assert (len(few), proven) == (least[0], True)
        light, proven = integer_program.solve(rows, weights, few, 256, Budget())
        assert (weighed(light, weights), proven) == (least, True)


def test_the_chart_on_which_symmetry_detection_proves_a_wrong_optimum(in_process):
    chart = json.loads((ROOT / "fixtures/symmetric-chart.json").read_text())
    rows, costs = chart["rows"], chart["costs"]
    cover, proven = integer_program.solve(rows, costs, chart["start"], 256, Budget())
    assert (weighed(cover, costs), proven) == ((21, 48), True)
    assert weighed(chart["better"], costs) == weighed(by_branching(rows, costs), costs) == (21, 48)


def test_against_branch_and_bound_on_symmetric_charts(in_process):
    random = Random(0)
    for _ in range(25):
        rows, weights = symmetric_chart(random)
        least, everything = weighed(by_branching(rows, weights), weights), list(range(len(weights)))
        few, proven = integer_program.solve(rows, [0] * len(weights), everything, 4096, Budget())
        assert (len(few), proven) == (least[0], True)
        light, proven = integer_program.solve(rows, weights, few, 4096, Budget())
        assert (weighed(light, weights), proven) == (least, True)


def test_a_large_cost_hides_no_better_cover(in_process):
    weights = [10**6 + extra for extra in (0, 1, 0, 1, 0)]
    assert integer_program.solve(RING, weights, [0, 1, 3], 256, Budget()) == ([0, 2, 4], True)


def test_a_run_that_meets_its_node_limit_proves_nothing(in_process):
    rows, width = lines_of_a_space(3)
    cover, proven = integer_program.solve(rows, [0] * width, list(range(width)), 1, Budget())
    assert all(set(cover) & set(row) for row in rows) and not proven


def test_a_run_that_meets_the_deadline_proves_nothing():
    rows, width = lines_of_a_space(4)
    start, budget = list(range(width)), Budget(deadline=time.time() + 0.5)
    assert integer_program.solve(rows, [0] * width, start, 1 << 20, budget) == (start, False)
    assert budget.warnings == []


@pytest.mark.parametrize(
    "library, cause",
    [
        ("raise ImportError('no such library')", "no such library"),
        ("raise MemoryError", "it ran out of memory"),
        ("import os; print('[1]', flush=True); os._exit(7)", "its process ended with status 7"),
        ("import os; os.kill(os.getpid(), 9)", "its process was killed by signal 9"),
    ],
)
def test_a_child_that_dies_gets_one_warning(tmp_path, monkeypatch, library, cause):
    (tmp_path / "highspy.py").write_text(library)
    monkeypatch.syspath_prepend(tmp_path)
    budget = Budget()
    for _ in range(2):
        assert integer_program.solve(RING, [0] * 5, [0, 1, 2, 3], 1, budget) == ([0, 1, 2, 3], False)
    assert budget.warnings == [f"the HiGHS solver failed, so the search went on without it: {cause}"]


def test_a_child_that_cannot_start_gets_a_warning(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "python"))
    budget = Budget()
    assert integer_program.solve(RING, [0] * 5, [0, 1, 2, 3], 1, budget) == ([0, 1, 2, 3], False)
    [warning] = budget.warnings
    assert warning.endswith("its process could not start (No such file or directory)")


def test_a_large_limit_on_the_stack_leaves_highs_its_memory():
    before, budget = resource.getrlimit(resource.RLIMIT_STACK), Budget()
    if 0 <= before[1] < 512 << 20:
        pytest.skip("the limit on the stack cannot be raised")
    resource.setrlimit(resource.RLIMIT_STACK, (512 << 20, before[1]))
    try:
        cover, proven = integer_program.solve(RING, [0] * 5, [0, 1, 2, 3], 1, budget)
    finally:
        resource.setrlimit(resource.RLIMIT_STACK, before)
    assert (len(cover), proven, budget.warnings) == (3, True, [])


@pytest.mark.parametrize(
    "answer, outcome",
    [
        (None, ([0, 1, 2, 3], False)),
        ({"cover": [0, 2], "optimal": True, "bound": 2.0}, ([0, 1, 2, 3], False)),
        ({"cover": [0, 1, 2, 3, 4], "optimal": True, "bound": 5.0}, ([0, 1, 2, 3], False)),
        ({"cover": [0, 2, 4], "optimal": False, "bound": 3.0}, ([0, 2, 4], False)),
        ({"cover": [0, 2, 4], "optimal": True, "bound": 2.000001}, ([0, 2, 4], False)),
        ({"cover": [0, 2, 4], "optimal": True, "bound": 2.999999}, ([0, 2, 4], True)),
    ],
)
def test_an_answer_is_checked(monkeypatch, answer, outcome):
    monkeypatch.setattr(integer_program, "_ask", lambda *_: answer)
    assert integer_program.solve(RING, [0] * 5, [0, 1, 2, 3], 1, Budget()) == outcome


def test_a_long_search_turns_to_highs_in_another_process(monkeypatch):
    monkeypatch.setattr(CoreSearch, "_branch", lambda *_: None)
    monkeypatch.setattr(CoreSearch, "_swap", lambda *_: None)
    search = CoverSearch(kernel.Matrix(RING, 5), [1, 2, 1, 2, 1], Budget())
    search.advance(Budget())
    assert not search.finished
    search.advance(Budget(256, weight_scale=256))
    assert (sorted(search.cover), search.floor, search.finished) == ([0, 2, 4], 3, True)
