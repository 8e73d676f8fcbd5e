import pytest
from support.brute import cheapest, held
from support.functions import function_of
from support.kernels import PLENTY, meter
from support.problems import covering_problems, listed, specification, specifications

from qmtool import kernel


def fewest(rows, width):
    return cheapest(rows, [0] * width)[0]


def test_terms_come_back_from_their_text(each_kernel):
    for spec, _ in specifications(10):
        assert spec.text(kernel.terms_of(spec, *spec.text(spec.given))) == spec.text(spec.given)


def test_a_row_gets_a_point_that_only_its_terms_hold(each_kernel):
    for spec, truth in specifications(30):
        primes = kernel.primes_by_diagram(spec, PLENTY, meter())[1]
        chart = kernel.chart(spec, primes, meter())
        found = kernel.points_of_rows(spec, primes, chart, range(chart.height), meter())
        for row, (cube, marks) in zip(chart.rows(), listed(spec, found), strict=True):
            [need] = held((cube.replace("-", "0"), marks))
            assert need in truth.needs
            assert {k for k, prime in enumerate(listed(spec, primes)) if need in held(prime)} <= set(row)


def test_the_needed_rows_keep_the_whole_bound_and_stay_apart(each_kernel):
    for rows, weights in covering_problems(40):
        width = len(weights)
        feasible, lone, blocks = kernel.needed_rows(kernel.Matrix(rows, width), [], [], meter())
        parts = [[rows[row]] for row in lone] + [[rows[row] for row in kept] for _, kept in blocks]
        columns = [set().union(*part) for part in parts]
        assert feasible and sum(map(len, columns)) == len(set().union(*columns))
        assert sum(fewest(part, width) for part in parts) == fewest(rows, width)
        assert len(lone) + sum(fewest(block.rows(), width) for block, _ in blocks) == fewest(rows, width)


def test_a_row_with_no_column_left_is_named(each_kernel):
    ring = kernel.Matrix([[k, (k + 1) % 5] for k in range(5)], 5)
    assert kernel.needed_rows(ring, [0], [2, 3], meter()) == (False, [2], [])


def test_whole_prices_bear_out_their_bound_and_their_useless_columns(each_kernel):
    for rows, weights in covering_problems(40):
        width = len(weights)
        goal, matrix = fewest(rows, width), kernel.Matrix(rows, width)
        prices, bound, useless, column, its_rows, start = kernel.whole_prices(matrix, goal, [], 50, meter())
        costs = [
            sum(price for row, price in zip(rows, prices, strict=True) if c in row) for c in range(width)
        ]
        assert min(prices) >= 0 and 1 <= bound <= -(-sum(prices) // max(costs)) and len(start) == len(rows)
        if bound < goal:
            assert all(1 - (costs[c] - sum(prices)) // max(costs) >= goal for c in useless)
            assert column not in useless and its_rows == [k for k, row in enumerate(rows) if column in row]


@pytest.mark.parametrize(
    ("call", "text"),
    [
        (lambda spec, _: kernel.terms_of(spec, "1", "1"), "the rows do not fit"),
        (lambda spec, chart: kernel.points_of_rows(spec, spec.given, chart, [1], meter()), "no such row"),
        (
            lambda spec, chart: kernel.points_of_rows(spec, spec.given.select([]), chart, [], meter()),
            "the chart",
        ),
        (lambda _, chart: kernel.needed_rows(chart, [0], [0], meter()), "no such column, or one named twice"),
        (lambda _, chart: kernel.whole_prices(chart, 1, [0.0, 0.0], 1, meter()), "each row needs a price"),
    ],
)
def test_misuse_is_refused(each_kernel, call, text):
    with pytest.raises(ValueError, match=text):
        call(specification(function_of(["10 1"], "0")), kernel.Matrix([[0]], 1))
