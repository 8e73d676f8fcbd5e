import time
from itertools import combinations, product

import pytest
from support.brute import cheapest
from support.problems import covering_problems, weighed

from qmtool import kernel
from qmtool.kernel.budget import Budget
from qmtool.setcover import CoverSearch, highs_program, integer_program
from qmtool.setcover.core_search import Core

RING = [[k, (k + 1) % 5] for k in range(5)]


def lines_of_a_space(dimensions):
    """The lines of the affine space over three numbers. No linear bound comes near their best cover."""
    points = {point: k for k, point in enumerate(product(range(3), repeat=dimensions))}
    third = lambda a, b: tuple((-x - y) % 3 for x, y in zip(a, b, strict=True))  # noqa: E731
    lines = {tuple(sorted(points[p] for p in (a, b, third(a, b)))) for a, b in combinations(points, 2)}
    return [list(line) for line in sorted(lines)], len(points)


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
    monkeypatch.setattr(Core, "_branch", lambda *_: None)
    monkeypatch.setattr(Core, "_swap", lambda *_: None)
    search = CoverSearch(kernel.Matrix(RING, 5), [1, 2, 1, 2, 1], Budget())
    search.advance(Budget())
    assert not search.finished
    search.advance(Budget(256, weight_scale=256))
    assert (sorted(search.cover), search.floor, search.finished) == ([0, 2, 4], 3, True)
