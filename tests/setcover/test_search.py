from itertools import combinations

import pytest
from support.brute import cheapest
from support.problems import assert_irredundant, covering_problems, weighed

from qmtool import kernel, tuning
from qmtool.kernel.budget import Budget
from qmtool.setcover import CoverSearch, quick_cover

pytestmark = pytest.mark.usefixtures("each_kernel")


def solved(rows, weights):
    search = CoverSearch(kernel.Matrix(rows, len(weights)), weights, Budget())
    search.advance(Budget())
    return search


def test_fewer_columns_come_before_less_weight():
    assert solved([[0, 1], [0, 2]], [9, 1, 1]).cover == [0]


def test_no_rows():
    search = solved([], [1, 2])
    assert (search.cover, search.floor, search.finished) == ([], 0, True)


def test_a_bound_that_takes_branching():
    search = solved(list(combinations(range(7), 2)), [3, 1, 4, 1, 5, 9, 2])
    assert (sorted(search.cover), search.floor, search.finished) == ([0, 1, 2, 3, 4, 6], 6, True)


def test_against_brute_force():
    for rows, weights in covering_problems(60):
        search, least = solved(rows, weights), cheapest(rows, weights)
        assert_irredundant(search.cover, rows)
        assert (weighed(search.cover, weights), search.floor, search.finished) == (
            least,
            least[0],
            True,
        )


@pytest.mark.parametrize("starved", [Budget(deadline=0), Budget(memory=0)], ids=["time", "memory"])
def test_a_starved_search_is_truthful_and_can_go_on(starved):
    for rows, weights in covering_problems(12):
        least = cheapest(rows, weights)
        search = CoverSearch(kernel.Matrix(rows, len(weights)), weights, starved)
        search.advance(starved)
        assert_irredundant(search.cover, rows)
        assert search.floor <= least[0]
        assert not search.finished or weighed(search.cover, weights) == least
        search.advance(Budget())
        assert (weighed(search.cover, weights), search.finished) == (least, True)


def test_a_shortlist_of_columns_loses_no_cover_and_no_truth(monkeypatch):
    monkeypatch.setattr(tuning, "LARGE_CORE_ENTRIES", 0)
    monkeypatch.setattr(tuning, "SHORTLIST_PER_CHOSEN", 0)
    for rows, weights in covering_problems(30):
        nothing = [0] * len(weights)
        search, (fewest, _) = solved(rows, nothing), cheapest(rows, nothing)
        assert_irredundant(search.cover, rows)
        assert (len(search.cover), search.floor, search.finished) == (fewest, fewest, True)


def test_a_quick_cover_is_irredundant_and_among_the_useful_columns():
    for seed, (rows, weights) in enumerate(covering_problems(20)):
        cover, useful = quick_cover(kernel.Matrix(rows, len(weights)), weights, 1e5, seed, Budget())
        assert_irredundant(cover, rows)
        assert set(cover) <= set(useful)
