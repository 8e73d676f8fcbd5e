import random
from itertools import product

import pytest
from support import kernels
from support.brute import Truth, points_of
from support.functions import random_function
from support.truth import truth_tables

from qmtool import kernel
from qmtool.logic import algebra, limits
from qmtool.logic.cover import Cover
from qmtool.logic.errors import LimitError

pytestmark = pytest.mark.usefixtures("each_kernel")


def union(cover):
    return frozenset().union(*map(points_of, cover))


def test_difference_complement_and_exclusive_sum():
    rng = random.Random(1)
    for _ in range(100):
        width = rng.randrange(6)
        a, b = (random_function(rng, width, 1, rng.randrange(6)).cubes for _ in range(2))
        everything = points_of("-" * width)
        assert union(algebra.difference(a, b)) == union(a) - union(b)
        assert union(algebra.complement(a)) == everything - union(a)
        odd = {point for point in everything if sum(point in points_of(cube) for cube in a) % 2}
        assert union(algebra.exclusive_sum(a)) == odd


def test_exact_covers_and_complemented_outputs():
    rng = random.Random(2)
    for _ in range(100):
        function = random_function(rng, rng.randrange(5), 2, rng.randrange(8))
        truth = Truth.of(function)
        for mark in "01-":
            expected = {point for point, value in enumerate(truth.tables[1]) if value == mark}
            assert union(algebra.exact_cover(function, 1, mark)) == expected
        assert (
            tuple(truth_tables(algebra.complemented(function, [1]))) == truth.inverted([False, True]).tables
        )


def test_a_complement_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_DERIVED_CUBES", 3)
    with pytest.raises(LimitError, match="the complement of a cover is too large to list"):
        algebra.complement(Cover.of(4, ["11--", "--11"]))


def test_the_order_of_the_inputs_does_not_stop_a_complement():
    """A multiplexer whose first row names all the data, which puts them above the selects."""
    if kernel.Gates is kernels.twins.Gates:
        pytest.skip("the twins do not reorder")
    rows = [[("-" * k + bit).ljust(64, "-") + f"{k:06b}" for k in range(64)] for bit in "01"]
    assert sorted(algebra.complement(Cover.of(70, ["1" * 64 + "-" * 6, *rows[1]]))) == sorted(rows[0])


def test_a_random_table_is_complemented_without_trying_other_orders(monkeypatch):
    if kernel.Gates is kernels.twins.Gates:
        pytest.skip("the twins do not reorder")
    monkeypatch.setattr(limits, "MAX_COLLAPSE_STEPS", 200_000_000)
    points = random.Random(3).sample(range(1 << 16), 2000)
    complement = algebra.complement(Cover.of(16, (f"{point:016b}" for point in points)))
    listed = (product(*(cell.replace("-", "01") for cell in cube)) for cube in complement)
    assert {int("".join(bits), 2) for cube in listed for bits in cube} == set(range(1 << 16)) - set(points)
