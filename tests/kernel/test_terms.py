"""The kernel's functions from terms to terms or to a chart."""

from contextlib import suppress

import pytest
from support.brute import cost, held
from support.functions import function_of
from support.kernels import PLENTY, STEPS, meter
from support.problems import listed, specification, specifications

from qmtool import kernel

pytestmark = pytest.mark.usefixtures("each_kernel")


def all_primes(spec):
    return kernel.primes_by_table(spec, PLENTY, meter())


def witnesses(spec, seed=0):
    nothing = spec.given.select([])
    return kernel.hard_points(spec, spec.given, nothing, nothing, seed, meter())


def test_chart():
    for spec, truth in specifications(100):
        for terms in (all_primes(spec), spec.given):
            matrix, expected = kernel.chart(spec, terms, meter()), truth.chart(listed(spec, terms))
            rows = [frozenset(row) for row in matrix.rows()]
            assert (matrix.height, matrix.width, matrix.entries) == (
                len(rows),
                len(terms),
                sum(map(len, rows)),
            )
            assert set(rows) <= expected
            assert all(any(row <= other for row in rows) for other in expected)


def test_a_chart_needs_a_cover():
    spec = specification(function_of(["1- 1", "-1 1"], "0"))
    with pytest.raises(ValueError, match=r"^the terms do not cover the function$"):
        kernel.chart(spec, spec.given.select([0]), meter())


def test_holders():
    for spec, _ in specifications(40):
        primes = all_primes(spec)
        rows = kernel.holders(spec.given, primes, meter()).rows()
        met = [held(prime) for prime in listed(spec, primes)]
        for piece, row in zip(listed(spec, spec.given), rows, strict=True):
            assert sorted(row) == [k for k, needs in enumerate(met) if held(piece) <= needs]


def test_polish_and_irredundant_sum():
    for spec, truth in specifications(100):
        cover = listed(spec, kernel.prime_irredundant(spec, spec.given, False, meter())[0])
        truth.assert_prime_irredundant(cover)
        assert cost(cover) <= cost(listed(spec, spec.given))
        truth.assert_prime_irredundant(
            listed(spec, kernel.prime_irredundant(spec, all_primes(spec), True, meter())[0])
        )
        truth.assert_prime_irredundant(listed(spec, kernel.irredundant_sum(spec, PLENTY, meter())))


def test_shrink():
    for seed, (spec, truth) in enumerate(specifications(80)):
        cover = all_primes(spec)
        pieces, wholes = (listed(spec, terms) for terms in kernel.reduce(spec, cover, seed, meter()))
        truth.assert_covered_by(pieces)
        truth.assert_covered_by(wholes)
        assert len(wholes) <= len(cover)
        for piece in pieces:
            assert piece[1].count("1") == 1 and held(piece) & truth.needs
            assert any(held(piece) <= held(whole) for whole in wholes)


def test_shrink_leaves_only_what_no_other_term_has():
    spec = specification(function_of(["1- 1", "-1 1"], "0"))
    pieces, _ = kernel.reduce(spec, spec.given, 0, meter())
    assert {cube for cube, _ in listed(spec, pieces)} in ({"10", "-1"}, {"1-", "01"})


def test_grow_and_sample_give_primes():
    sampled = 0
    for seed, (spec, truth) in enumerate(specifications(80)):
        given, primes = spec.given, set(truth.primes())
        grown = listed(spec, kernel.expand(spec, given, given, seed % 3, seed, meter()))
        assert set(grown) <= primes and len(set(grown)) == len(grown)
        assert all(any(held(term) <= held(prime) for prime in grown) for term in listed(spec, given))
        for steps in (0, 2_000, PLENTY):
            found = listed(spec, kernel.sample_primes(spec, given, 5, seed, meter(steps)))
            assert set(found) <= primes and len(set(found)) == len(found) <= 5
            sampled += len(found)
    assert sampled


def test_hard_points():
    for seed, (spec, truth) in enumerate(specifications(80)):
        cover, pool = kernel.prime_irredundant(spec, spec.given, False, meter())[0], all_primes(spec)
        chosen = pool.select(range(0, len(pool), 2 + seed % 3))
        missed = truth.needs.difference(*map(held, listed(spec, chosen)))
        found = listed(spec, kernel.hard_points(spec, cover, chosen, pool, seed, meter()))
        for cube, marks in found:
            assert held((cube, marks)) <= missed
            assert (len(cube) - cube.count("-"), marks.count("1")) == (spec.inputs, 1)
        for term in listed(spec, cover):
            assert any(held(point) <= held(term) for point in found) == bool(held(term) & missed)


def test_groups_and_primes_through():
    for seed, (spec, truth) in enumerate(specifications(80)):
        points = witnesses(spec, seed)
        needs = [held(point) for point in listed(spec, points)]
        through = [prime for prime in truth.primes() if any(need <= held(prime) for need in needs)]
        assert sorted(listed(spec, kernel.primes_through(spec, points, len(through), meter()))) == through
        groups = listed(spec, kernel.groups(spec, points, PLENTY, meter()))
        assert all(truth.allows(*group) for group in groups)
        for prime in through:
            together = set().union(*(need for need in needs if need <= held(prime)))
            assert any(together <= held(group) for group in groups)


def test_loners():
    for seed, (spec, truth) in enumerate(specifications(80)):
        points, primes = witnesses(spec, seed), list(map(held, truth.primes()))
        kept = list(map(held, listed(spec, kernel.independent_set(spec, points, meter()))))
        assert all(sum(loner <= prime for loner in kept) <= 1 for prime in primes)
        for point in listed(spec, points):
            assert any(held(point) | loner <= prime for prime in primes for loner in kept)


@pytest.mark.parametrize("name", ["groups", "primes_through"])
def test_too_many_groups_or_primes(name):
    spec = specification(function_of(["10 1", "01 1"], "0"))
    with pytest.raises(kernel.Exhausted):
        getattr(kernel, name)(spec, witnesses(spec), 1, meter())


@pytest.mark.parametrize(
    "work",
    [
        lambda spec, m: listed(spec, kernel.primes_by_table(spec, PLENTY, m)),
        lambda spec, m: listed(spec, kernel.primes_by_diagram(spec, PLENTY, m)[1]),
        lambda spec, m: kernel.chart(spec, all_primes(spec), m).rows(),
        lambda spec, m: kernel.holders(spec.given, all_primes(spec), m).rows(),
        lambda spec, m: listed(spec, kernel.expand(spec, spec.given, spec.given, 1.0, 0, m)),
        lambda spec, m: listed(spec, kernel.reduce(spec, all_primes(spec), 0, m)[0]),
        lambda spec, m: listed(spec, kernel.irredundant_sum(spec, PLENTY, m)),
        lambda spec, m: listed(spec, kernel.groups(spec, witnesses(spec), PLENTY, m)),
        lambda spec, m: listed(spec, kernel.primes_through(spec, witnesses(spec), PLENTY, m)),
    ],
    ids=["table", "diagram", "chart", "holders", "grow", "shrink", "sum", "groups", "through"],
)
def test_a_meter_that_runs_out_gives_no_partial_answer(work):
    stopped = 0
    for spec, _ in specifications(6):
        whole = work(spec, meter())
        for steps in STEPS:
            try:
                assert work(spec, meter(steps)) == whole
            except kernel.Exhausted:
                stopped += 1
    assert stopped


def test_a_very_wide_function_does_not_overflow_the_stack():
    width = 1200
    spec = specification(function_of(["1" * width + " 1", "0" * width + " 1"], "0"))
    assert sorted(kernel.chart(spec, spec.given, meter()).rows()) == [[0], [1]]
    with suppress(kernel.Exhausted):
        assert kernel.primes_by_diagram(spec, 2, meter())[1].literals() == [width, width]


def test_split():
    for spec, _ in specifications(40):
        expected = {
            (cube, "~" * j + "1" + "~" * (len(marks) - j - 1))
            for cube, marks in listed(spec, spec.given)
            for j, mark in enumerate(marks)
            if mark == "1"
        }
        assert sorted(listed(spec, spec.given.split())) == sorted(expected)


@pytest.mark.parametrize("rest", ["0", "-"])
def test_polish_on_a_long_sorted_table(rest):
    """It is long enough for the index of cubes to skip whole words."""
    points = [f"{point:012b}" for point in range(1 << 12)]
    rows = [f"{point} {point[:-1].count('1') % 2}" for point in points]
    spec = specification(function_of([row for row in rows if rest == "-" or row[-1] == "1"], rest))
    expected = {(row[:11] + "-", "1") for row in rows if row[-1] == "1"}
    assert sorted(listed(spec, kernel.prime_irredundant(spec, spec.given, False, meter())[0])) == sorted(
        expected
    )
