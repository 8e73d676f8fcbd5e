"""Covers with required cubes, against a search through all sets of implicants."""

from dataclasses import replace
from functools import cache
from itertools import product
from random import Random

import pytest
from support.functions import function_of, random_function
from support.truth import holds, implements, points, truth_tables

import qmtool
from qmtool import kernel, tuning
from qmtool.equivalence.glitches import split_pair
from qmtool.logic.design import Design
from qmtool.minimizer import hazards
from qmtool.minimizer.driver import minimize
from qmtool.minimizer.options import Options

MUX = function_of(["1-1 1", "-10 1"], "0", "a b s")


@cache
def numbers(cube):
    return [k for k, point in enumerate(points(len(cube))) if holds(cube, point)]


def inside(cube, table):
    return {table[k] for k in numbers(cube)}


def cubes(width):
    return ["".join(cells) for cells in product("01-", repeat=width)]


def asked(table, width, value):
    """The points with this value, and their pairs."""
    return [cube for cube in cubes(width) if cube.count("-") < 2 and inside(cube, table) == {value}]


def least(tables, width, required, values):
    """The products and literals of the best shared cover that holds each output's required cubes."""
    serves = {
        cube: frozenset(
            (j, each)
            for j, table in enumerate(tables)
            if inside(cube, table) <= {values[j], "-"}
            for each in required[j]
            if holds(cube, each)
        )
        for cube in cubes(width)
    }
    serves = {
        cube: rows
        for cube, rows in serves.items()
        if not any(rows <= more and wider.count("-") > cube.count("-") for wider, more in serves.items())
    }

    @cache
    def best(left):
        if not left:
            return 0, 0
        row = min(left)
        rests = ((best(left - rows), cube) for cube, rows in serves.items() if row in rows)
        return min((count + 1, literals + width - cube.count("-")) for (count, literals), cube in rests)

    return best(frozenset((j, each) for j, some in enumerate(required) for each in some))


def summed(function, output):
    value = "0" if function.rest[output] == "1" else "1"
    return value, list(function.cover(output, value))


def assert_hazard_free(function, result):
    tables = truth_tables(function)
    assert implements(truth_tables(result.design), tables)
    for output, table in enumerate(tables):
        value, products = summed(result.design.logic, output)
        for cube in asked(table, len(function.inputs), value):
            assert any(holds(each, cube) for each in products)


def hazard_free(function, **options):
    return minimize(Design("t", function), Options(hazard_free=True, **options))


def test_a_multiplexer_gains_its_consensus(each_kernel):
    result = hazard_free(MUX)
    assert sorted(result.design.logic.cubes) == ["-10", "1-1", "11-"]
    assert (result.lower_bound, result.literals_proven) == (3, True)


@pytest.mark.parametrize("options", [{}, {"pos": True}, {"phase": "best"}, {"shared": True}], ids=str)
def test_the_least_hazard_free_cover(each_kernel, options):
    random = Random(1)
    for _ in range(25):
        width = random.randint(0, 3 if "shared" in options else 4)
        function = random_function(random, width, 2, random.randint(0, 9))
        result, tables = hazard_free(function, **options), truth_tables(function)
        assert_hazard_free(function, result)
        if "shared" in options:
            wanted = least(tables, width, [asked(table, width, "1") for table in tables], "11")
        else:
            values = "0" if "pos" in options else "01" if options else "1"
            costs = [min(least([t], width, [asked(t, width, v)], v) for v in values) for t in tables]
            wanted = tuple(map(sum, zip(*costs, strict=True)))
        assert (result.products, result.literals) == wanted
        assert result.products_proven and result.literals_proven


@pytest.mark.parametrize("options", [{"effort": 0}, {"time_limit": 0}, {"effort": 2}], ids=str)
@pytest.mark.parametrize("shared", [False, True])
def test_without_all_the_primes_the_cover_is_safe_and_the_bound_true(monkeypatch, options, shared):
    random = Random(2)
    functions = [random_function(random, 5, 2, 14) for _ in range(10)]
    exact = [hazard_free(function, shared=shared) for function in functions]
    monkeypatch.setattr(hazards, "prime_implicants", lambda *_: None)
    for function, best in zip(functions, exact, strict=True):
        result = hazard_free(function, shared=shared, **options)
        assert_hazard_free(function, result)
        assert result.lower_bound <= best.products <= result.products
        assert not result.literals_proven or result.literals == best.literals


@pytest.mark.parametrize("options", [{}, {"effort": 0}, {"time_limit": 0}], ids=str)
def test_ones_that_are_all_dont_cares_need_no_product(options):
    result = hazard_free(function_of(["11 1", "1- -"], "0"), **options)
    assert (result.products, result.lower_bound) == (0, 0)


@pytest.mark.parametrize("shared", [False, True])
def test_a_cover_for_which_time_ran_out_is_safe_and_says_so(monkeypatch, shared):
    def exhausted(*_):
        raise kernel.Exhausted

    random = Random(6)
    functions = [random_function(random, 5, 2, 14) for _ in range(10)]
    exact = [hazard_free(function, shared=shared) for function in functions]
    monkeypatch.setattr(kernel, "expand", exhausted)
    monkeypatch.setattr(tuning, "GRACE_SECONDS", tuning.Rate(0, 0))
    for function, best in zip(functions, exact, strict=True):
        result = hazard_free(function, shared=shared, time_limit=0)
        assert_hazard_free(function, result)
        assert result.lower_bound <= best.products
        assert not result.irredundant or not result.products
    assert not qmtool.minimize(Design("t", MUX), hazard_free=True, time_limit=0, device="GAL16V8").irredundant


def test_shared_products_in_the_best_phases():
    function = random_function(Random(3), 4, 3, 10)
    result = hazard_free(function, shared=True, phase="best")
    assert_hazard_free(function, result)
    assert result.products <= hazard_free(function, shared=True).products


def test_a_wide_function_needs_no_list_of_its_pairs():
    text = " + ".join(f"a{k}*s{k} + b{k}*!s{k}" for k in range(30))
    result = minimize(qmtool.parse(f"y = {text}", "eqn"), Options(hazard_free=True))
    assert (result.products, result.literals, result.products_proven) == (90, 180, True)


@pytest.mark.parametrize("options", [{}, {"phase": "best"}, {"phase": "invert"}, {"shared": True}], ids=str)
def test_a_looped_output_keeps_its_products_and_polarity(each_kernel, options):
    random = Random(4)
    for _ in range(20):
        function = random_function(random, 4, 1, random.randint(1, 7), "01", dont_cares=False)
        result = minimize(Design("t", function, looped=frozenset({"y0"})), Options(**options))
        (value, source), (new_value, products) = summed(function, 0), summed(result.design.logic, 0)
        assert value == new_value
        assert all(any(holds(each, cube) for each in products) for cube in source)
        assert (result.products, result.literals) == least(truth_tables(function), 4, [source], value)


def test_the_check_finds_just_the_covers_that_can_glitch():
    random, glitches = Random(5), 0
    for _ in range(60):
        function = random_function(random, 4, 1, 9)
        cover = minimize(Design("t", function), Options(pos=random.random() < 0.5)).design.logic
        value, products = summed(cover, 0)
        pairs = asked(truth_tables(function)[0], 4, value)
        split = [cube for cube in pairs if not any(holds(each, cube) for each in products)]
        glitch = split_pair(function, cover)
        assert glitch.cube in split if split else glitch is None
        glitches += bool(split)
    assert glitches > 5


def test_a_cover_that_can_glitch_is_not_handed_on(monkeypatch):
    monkeypatch.setattr(hazards, "safe_cover", lambda *a, looped, pairs, **k: hazards.minimum_cover(*a, **k))
    with pytest.raises(qmtool.InternalError, match="no one product of y0 holds 11-"):
        hazard_free(MUX)
    latch = Design("t", function_of(["1-1 1", "-10 1", "11- 1"], "0"))
    with pytest.raises(qmtool.InternalError, match="no one product of y0 holds 11-"):
        minimize(replace(latch, looped=frozenset({"y0"})), Options())


def test_what_cannot_be_kept_safe_is_refused():
    with pytest.raises(qmtool.InputError, match="do not make a hazard-free network"):
        Options(hazard_free=True, per_node=True)
    with pytest.raises(qmtool.InputError, match="keeps its polarity"):
        minimize(Design("t", MUX, looped=frozenset({"y0"})), Options(shared=True, phase="best"))
