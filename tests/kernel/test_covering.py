import pytest
from support.brute import cheapest
from support.kernels import STEPS, meter
from support.problems import assert_irredundant, covering_problems, weighed

from qmtool import kernel

pytestmark = pytest.mark.usefixtures("each_kernel")

RING = [[k, (k + 1) % 5] for k in range(5)]


def test_reduce_leaves_the_cyclic_core():
    matrix = kernel.Matrix([*RING, [0, 1, 2], [5], [5, 0], [6, 7]], 8)
    forced, [(block, columns)] = kernel.cyclic_core(matrix, [1, 1, 1, 1, 1, 1, 2, 1], meter())
    assert sorted(forced) == [5, 7]
    assert sorted(sorted(columns[c] for c in row) for row in block.rows()) == sorted(map(sorted, RING))


def test_reduce_keeps_the_least_cost_whenever_it_is_stopped():
    for rows, weights in covering_problems(40):
        least = cheapest(rows, weights)
        for steps in STEPS[::2]:
            forced, blocks = kernel.cyclic_core(kernel.Matrix(rows, len(weights)), weights, meter(steps))
            costs = [cheapest(block.rows(), [weights[c] for c in columns]) for block, columns in blocks]
            assert tuple(map(sum, zip(weighed(forced, weights), *costs, strict=True))) == least
            assert all(len(row) > 1 for block, _ in blocks for row in block.rows())


def test_branch_and_bound_finds_and_proves_the_best():
    for number, (rows, weights) in enumerate(covering_problems(100)):
        matrix, least = kernel.Matrix(rows, len(weights)), cheapest(rows, weights)
        floor = least[0] if number % 2 else 0
        cover, floor, finished = kernel.BranchAndBound(matrix, weights, range(len(weights)), floor).run(
            meter()
        )
        assert_irredundant(cover, rows)
        assert (weighed(cover, weights), floor, finished) == (least, least[0], True)


def test_branch_and_bound_claims_only_the_truth_when_it_is_stopped_and_goes_on():
    outcomes = set()
    for rows, weights in covering_problems(40):
        matrix, least = kernel.Matrix(rows, len(weights)), cheapest(rows, weights)
        start = kernel.LocalSearch(matrix, [0] * len(weights), range(len(weights)), 0).run(1, meter(0))
        search = kernel.BranchAndBound(matrix, weights, start, 1)
        for steps in [*STEPS[:-1], *[20_000] * 20, STEPS[-1]]:
            cover, floor, finished = search.run(meter(steps))
            assert all(set(cover) & set(row) for row in rows)
            assert 1 <= floor <= least[0]
            assert weighed(cover, weights) <= (least if finished else weighed(start, weights))
            outcomes.add(finished)
        assert finished
    assert outcomes == {False, True}


def test_local_search_gives_an_irredundant_cover_no_worse_than_its_start():
    for seed, (rows, weights) in enumerate(covering_problems(40)):
        matrix = kernel.Matrix(rows, len(weights))
        search = kernel.LocalSearch(matrix, weights, [0, 0, 1], seed)
        cover = search.run(1, meter(0))
        for steps in STEPS[:-1]:
            assert_irredundant(cover, rows)
            start, cover = cover, search.run(1, meter(steps))
            assert weighed(cover, weights) <= weighed(start, weights)
        restarted = kernel.LocalSearch(matrix, weights, cover, seed).run(1, meter(0))
        assert weighed(restarted, weights) <= weighed(cover, weights)


def test_local_search_reaches_the_fewest_columns():
    for seed, (rows, weights) in enumerate(covering_problems(40)):
        nothing = [0] * len(weights)
        fewest, _ = cheapest(rows, nothing)
        matrix = kernel.Matrix(rows, len(weights))
        assert len(kernel.LocalSearch(matrix, nothing, [], seed).run(fewest, meter(10**6))) == fewest


def test_a_shortlist_keeps_the_cover_and_bounds_the_whole():
    shortened = 0
    for rows, weights in covering_problems(40):
        nothing, matrix = [0] * len(weights), kernel.Matrix(rows, len(weights))
        start = kernel.LocalSearch(matrix, nothing, [], 0).run(1, meter(0))
        for steps in STEPS[::2]:
            short, cover, floor, prices = kernel.shortlist(matrix, start, 1, 50, meter(steps))
            assert_irredundant(start, short.rows())
            assert_irredundant(cover, short.rows())
            found = kernel.LocalSearch(short, nothing, cover, 0, prices).run(floor, meter(10**5))
            assert_irredundant(found, rows)
            assert len(found) <= len(cover)
            assert all(set(kept) <= set(row) for kept, row in zip(short.rows(), rows, strict=True))
            assert floor <= cheapest(rows, nothing)[0]
            shortened += short.entries < matrix.entries
    assert shortened


def test_a_matrix_with_no_rows():
    matrix = kernel.Matrix([], 2)
    assert kernel.cyclic_core(matrix, [1, 1], meter()) == ([], [])
    assert kernel.LocalSearch(matrix, [1, 1], [], 0).run(0, meter(1000)) == []
    assert kernel.BranchAndBound(matrix, [1, 1], [], 0).run(meter()) == ([], 0, True)


@pytest.mark.parametrize("each_kernel", ["compiled"], indirect=True)
def test_rounding_does_not_raise_the_bound_of_a_huge_core():
    """This many fifths add up to a little too much."""
    size = 1_672_960
    ring = kernel.Matrix([[(row + k) % size for k in range(5)] for row in range(size)], size)
    assert kernel.shortlist(ring, [1, *range(0, size, 5)], 10, 0, meter())[2] == size // 5
