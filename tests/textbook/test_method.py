"""The method against the textbook's cases, brute force and the minimizer."""

from itertools import combinations, product
from random import Random

import pytest
from support.functions import from_truth_tables, random_function
from support.truth import holds, points, truth_tables

import qmtool
from qmtool.logic.design import Design
from qmtool.minimizer.all_primes import list_primes
from qmtool.textbook import method, minima
from qmtool.textbook.chart import DominatedRow, DominatingColumn, Essential
from qmtool.textbook.method import work
from qmtool.textbook.problem import Problem, problem_of


def worked(values, **options):
    return work(Problem("f", tuple("ABCDEFGHIJKL"[: len(values).bit_length() - 1]), values), **options)


def of_minterms(width, minterms):
    return worked("".join("01"[point in minterms] for point in range(1 << width)))


def random_values(seed, width):
    random = Random(seed)
    return "".join(random.choices(random.choice(["01", "011-", "0111", "01--"]), k=1 << width))


def spelled(working, covers):
    return {frozenset(working.primes[prime].pattern(working.width) for prime in cover) for cover in covers}


def cost(cover):
    return len(cover), sum(len(cube) - cube.count("-") for cube in cover)


def brute_primes(values):
    width = len(values).bit_length() - 1
    zeros = [point for point, value in zip(points(width), values, strict=True) if value == "0"]
    cubes = map("".join, product("01-", repeat=width))
    implicants = [cube for cube in cubes if not any(holds(cube, zero) for zero in zeros)]
    return {cube for cube in implicants if not any(holds(o, cube) for o in implicants if o != cube)}


def brute_irredundant(values):
    ones = [p for p, value in zip(points(len(values).bit_length() - 1), values, strict=True) if value == "1"]
    covered = {prime: {one for one in ones if holds(prime, one)} for prime in brute_primes(values)}
    subsets = (frozenset(c) for size in range(len(covered) + 1) for c in combinations(covered, size))
    covers = {cover for cover in subsets if len(set().union(*map(covered.get, cover))) == len(ones)}
    return {cover for cover in covers if not any(cover - {prime} in covers for prime in cover)}


def test_five_essential_primes():
    working = of_minterms(4, {0, 5, 6, 7, 9, 10, 13, 14, 15})
    assert {ones: len(group) for ones, group in working.tables[0].groups.items()} == {0: 1, 2: 4, 3: 3, 4: 1}
    assert [len(table) for table in working.tables] == [9, 9, 2]
    assert [prime.pattern(4) for prime in working.primes] == ["0000", "1-01", "1-10", "-1-1", "-11-"]
    assert [step.minterms for step in working.essentials] == [(0,), (9,), (10,), (5,), (6,)]
    assert working.minima.unique is True


def test_a_cyclic_chart():
    working = of_minterms(3, {0, 1, 2, 5, 6, 7})
    assert (len(working.primes), working.essentials, working.reductions) == (6, [], [])
    assert [working.cost(cover) for cover in working.irredundant] == [(3, 6)] * 2 + [(4, 8)] * 3
    assert spelled(working, working.minima.covers) == {
        frozenset({"00-", "-10", "1-1"}),
        frozenset({"0-0", "-01", "11-"}),
    }
    assert working.minima.unique is False


@pytest.mark.parametrize("pos", [False, True])
def test_covers_are_those_of_brute_force(pos):
    small = map("".join, product("01-", repeat=4))
    for values in [*small, *(random_values(seed, 3 + seed % 2) for seed in range(200))]:
        working = worked(values, pos=pos)
        target = values.translate(str.maketrans("01", "10")) if pos else values
        covers = brute_irredundant(target)
        least = {cover for cover in covers if cost(cover) == min(map(cost, covers))}
        assert {prime.pattern(working.width) for prime in working.primes} == brute_primes(target)
        assert (spelled(working, working.irredundant), len(working.irredundant)) == (covers, len(covers))
        assert spelled(working, working.minima.covers) == least
        assert working.minima.unique is (len(least) == 1)


@pytest.mark.parametrize("seed", range(30))
def test_primes_and_cost_are_the_minimizers(seed):
    values = random_values(seed, 4 + seed % 4)
    working = worked(values)
    result = qmtool.minimize(Design("f", from_truth_tables(values)), prove_literals=True)
    assert working.minima.proven
    assert working.cost(working.minima.covers[0]) == (result.products, result.literals)
    primes = list_primes(from_truth_tables(values), False).cubes
    assert sorted(primes) == sorted(prime.pattern(working.width) for prime in working.primes)


def test_each_reduction_gives_a_true_reason():
    kinds = set()
    for seed in range(150):
        working = worked(random_values(seed, 5))
        rows = {prime: set(row) for prime, row in working.remainder.rows.items()}
        taken = [step.prime for step in working.essentials]
        for step in working.reductions:
            kinds.add(type(step))
            match step:
                case DominatingColumn(minterm, over):
                    assert {minterm in row for row in rows.values() if over in row} == {True}
                    rows = {prime: row - {minterm} for prime, row in rows.items()}
                case DominatedRow(prime, by, minterms):
                    assert set(minterms) == rows.pop(prime) <= rows[by]
                    assert working.literals[by] <= working.literals[prime]
                case Essential(prime, minterms):
                    assert [each for each, row in rows.items() if minterms[0] in row] == [prime]
                    rows = {each: row - rows[prime] for each, row in rows.items()}
                    taken.append(prime)
        assert {p: sorted(row) for p, row in rows.items() if row} == working.core.rows
        assert working.core.rows or tuple(sorted(taken)) in working.minima.covers
    assert kinds == {DominatingColumn, DominatedRow, Essential}


@pytest.mark.parametrize("listing_work", [0, 30, 1_000_000])
def test_the_search_claims_only_what_petrick_confirms(monkeypatch, listing_work):
    truths = [worked(random_values(seed, 5)) for seed in range(120)]
    monkeypatch.setattr(method, "MOST_PRODUCTS", 0)
    monkeypatch.setattr(minima, "_LISTING_WORK", listing_work)
    complete = []
    for truth in filter(lambda truth: truth.remainder.rows, truths):
        working = work(truth.problem)
        found = working.minima
        assert working.irredundant is None
        assert found.proven
        assert set(found.covers) <= set(truth.minima.covers)
        assert found.count in (None, truth.minima.count)
        assert found.unique in (None, truth.minima.unique)
        assert not found.complete or found.covers == truth.minima.covers
        complete.append(found.complete)
    assert all(complete) is (listing_work > 30)


def test_twelve_inputs_with_a_hard_chart_get_a_right_cover_and_no_false_claim():
    values = "".join(Random(1).choices("01", k=4096))
    working = worked(values)
    found = working.minima
    covered = {point for prime in found.covers[0] for point in working.primes[prime].minterms()}
    assert covered == {point for point, value in enumerate(values) if value == "1"}
    assert (working.irredundant, found.complete) == (None, False)
    assert found.lower_bound <= len(found.covers[0])
    assert found.proven or found.unique is None


def test_any_kind_of_table_gives_its_column():
    for seed in range(200):
        function = random_function(Random(seed), 4, 1, 6)
        assert [problem_of(function).values] == truth_tables(function)
