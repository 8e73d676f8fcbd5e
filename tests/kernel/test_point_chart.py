"""The chart with a row for each point, and the paths that only large covers take."""

import random
from itertools import product

import pytest
from support import kernels
from support.brute import cost
from support.functions import function_of
from support.kernels import PLENTY, meter
from support.problems import listed, specification, specifications

from qmtool import kernel
from qmtool.kernel.budget import Budget
from qmtool.setcover import CoverSearch


def test_its_best_cover_is_the_minimum_listed_or_not(each_kernel):
    for spec, truth in specifications(30):
        chart, least = (
            kernel.PointChart(spec, kernel.primes_by_table(spec, PLENTY, meter()), meter()),
            truth.least_cost(),
        )
        matrix, literals = chart.matrix(meter()), chart.terms.literals()
        assert (matrix.height, matrix.entries) == (chart.height, chart.entries)
        assert chart.entries <= kernel.points_held(chart.terms)
        search = CoverSearch(matrix, literals, Budget())
        search.advance(Budget())
        assert cost(listed(spec, chart.terms.select(search.cover))) == least
        for memory in (0, PLENTY):
            few = chart.local_search([0] * len(literals), [], 1, memory).run(least[0], meter(10**7))
            light = chart.local_search(literals, few, 1, memory).run(0, meter(10**5))
            assert len(light) == len(few) == least[0]
            assert all(set(row) & set(light) for row in matrix.rows())


def test_terms_that_are_no_cover_are_refused(each_kernel):
    spec = specification(function_of(["1- 1", "-1 1"], "0"))
    with pytest.raises(ValueError, match="do not cover"):
        kernel.PointChart(spec, spec.given.select([0]), meter())


def points(cube):
    return {"".join(point) for point in product(*(cell.replace("-", "01") for cell in cube))}


@pytest.mark.parametrize("rests", ["0", "00", "0-"])
def test_a_large_cover_is_made_prime_and_irredundant(monkeypatch, rests):
    kernels.use(kernels.compiled(), monkeypatch)
    rng = random.Random(rests)
    cubes = ["".join(rng.choices("01-", (10, 10, 1), k=14)) for _ in range(4200)]
    marks = ["".join(rng.choices("1-~", (12, 1, 2), k=len(rests))) for _ in cubes]
    on, free = (
        [
            set().union(*(points(c) for c, m in zip(cubes, marks, strict=True) if m[j] == mark))
            for j in range(len(rests))
        ]
        for mark in "1-"
    )
    rows = [f"{cube} {mark}" for cube, mark in zip(cubes, marks, strict=True)]
    off = [points("-" * 14) - on[j] - free[j] for j in range(len(rests))]
    if rests == "0-":
        off[1] = set(sorted(off[1])[::2])
        rows += [f"{point} ~0" for point in off[1]]
    spec = specification(function_of(rows, rests))
    terms, finished = kernel.prime_irredundant(spec, spec.given, False, meter())
    cover = [(cube, [j for j, mark in enumerate(fed) if mark == "1"]) for cube, fed in listed(spec, terms)]
    assert finished
    for j in range(len(rests)):
        holders = {}
        feeding = [cube for cube, fed in cover if j in fed]
        for cube in feeding:
            for point in points(cube):
                holders.setdefault(point, []).append(cube)
        assert off[j].isdisjoint(holders)
        assert {holders[point][0] for point in on[j] - free[j] if len(holders[point]) == 1} == set(feeding)
    for cube, fed in cover:
        for k in (k for k, cell in enumerate(cube) if cell != "-"):
            assert any(points(f"{cube[:k]}-{cube[k + 1 :]}") & off[j] for j in fed)


def test_a_cover_that_is_cut_short_is_still_a_cover(each_kernel):
    for spec, _ in specifications(10):
        for steps in (0, 300, 3_000):
            cover, _ = kernel.prime_irredundant(spec, spec.given, False, meter(steps))
            assert len(cover) <= len(spec.given)
            assert all(kernel.chart(spec, cover, meter()).rows())
