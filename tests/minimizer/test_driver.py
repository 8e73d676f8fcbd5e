"""`minimize` against brute force."""

import random
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import product

import pytest
from support.brute import Truth, cost
from support.functions import from_truth_tables, function_of, random_function
from support.problems import small_functions
from support.truth import implements, truth_tables

from qmtool import tuning
from qmtool.logic.cover import Cover
from qmtool.logic.design import Design
from qmtool.logic.errors import InternalError
from qmtool.logic.function import Function
from qmtool.minimizer import driver
from qmtool.minimizer.options import Options
from qmtool.setcover.blocks import Blocks

pytestmark = pytest.mark.usefixtures("each_kernel")
both_modes = pytest.mark.parametrize("shared", [False, True], ids=["each", "shared"])


def minimize(function, executor=None, request=None, **options):
    design = Design("f", function, requested_phase=request)
    return driver.minimize(design, Options(**options), executor=executor)


def costs(result):
    return result.products, result.literals


def total(pairs):
    return tuple(map(sum, zip((0, 0), *pairs, strict=True)))


def assert_claims(figures, least):
    assert figures.lower_bound <= least[0] <= figures.products
    assert figures.products_proven == (figures.lower_bound == figures.products)
    assert not figures.literals_proven or costs(figures) == least


def checked(function, result, shared, any_phase=False):
    """Hold a result's cover, figures and claims to brute force, and return the least cost."""
    truth, logic = Truth.of(function), result.design.logic
    assert implements(truth_tables(logic), truth.tables)
    flags = [output.inverted for output in result.outputs]
    built = truth.inverted(flags)
    terms = [(cube, logic.row_marks(row).replace("0", "1")) for row, cube in enumerate(logic.cubes)]
    assert costs(result) == cost(terms)
    alone = []
    for j, output in enumerate(result.outputs):
        own = [(cube, "1") for cube, marks in terms if marks[j] == "1"]
        assert (output.name, costs(output)) == (function.outputs[j], cost(own))
        phases = [False, True] if any_phase else [flags[j]]
        alone.append(min(truth.alone(j).inverted([flag]).least_cost() for flag in phases))
        assert_claims(output, alone[-1])
        if not shared:
            built.alone(j).assert_prime_irredundant(own)
    least = total(alone)
    if shared:
        built.assert_prime_irredundant(terms)
        phases = product([False, True], repeat=len(flags)) if any_phase else [flags]
        least = min(truth.inverted(each).least_cost() for each in phases)
    assert_claims(result, least)
    return least


def assert_proven_best(function, shared, **options):
    result = minimize(function, shared=shared, **options)
    assert costs(result) == checked(function, result, shared, options.get("phase") == "best")
    assert result.products_proven and result.literals_proven
    return result


def test_every_function_of_three_inputs():
    tables = list(map("".join, product("01-", repeat=8)))
    for start in range(0, len(tables), 81):
        batch = tables[start : start + 81]
        result = minimize(from_truth_tables(*batch))
        assert implements(truth_tables(result.design), batch)
        for table, output in zip(batch, result.outputs, strict=True):
            assert costs(output) == Truth([table], 3).least_cost()
            assert output.lower_bound == output.products and output.literals_proven


@both_modes
def test_random_functions(shared):
    for function in small_functions(60, rests="01-"):
        assert_proven_best(function, shared)


@both_modes
@pytest.mark.parametrize("options", [{"phase": "invert"}, {"pos": True}, {"phase": "best"}], ids=str)
def test_phases(shared, options):
    for function in small_functions(16, rests="01-", most_inputs=4):
        result = assert_proven_best(function, shared, **options)
        assert options == {"phase": "best"} or all(output.inverted for output in result.outputs)


def test_shared_phases_that_are_too_many_to_try(monkeypatch):
    monkeypatch.setattr(tuning, "PHASE_TRIALS", (6, 6))
    monkeypatch.setattr(tuning, "PHASE_STEPS", 0)
    rng = random.Random(2)
    for _ in range(6):
        function = random_function(rng, 3, 3, 6)
        result = minimize(function, shared=True, phase="best")
        checked(function, result, shared=True, any_phase=True)
        assert costs(result) <= costs(minimize(function, shared=True))


def test_an_output_claims_only_what_holds_in_both_phases():
    function = function_of(["1 11", "0 0~"], "--")
    checked(function, minimize(function, shared=True, phase="best"), shared=True, any_phase=True)


def test_outputs_are_inverted_to_share_products():
    """Each is as cheap as its complement alone, and no single flip saves a product."""
    result = minimize(from_truth_tables(*["0110", "1001"] * 6), shared=True, phase="best")
    assert costs(result) == (2, 4)


@both_modes
@pytest.mark.parametrize("time_limit", [0, 600])
def test_large_tables_get_a_first_cover_before_the_search(monkeypatch, shared, time_limit):
    monkeypatch.setattr(tuning, "LARGE_TABLE_ROWS", 0)
    for function in small_functions(12):
        result = minimize(function, shared=shared, time_limit=time_limit)
        least = checked(function, result, shared)
        assert costs(result) == (least if time_limit else costs(minimize(function, shared=shared, effort=0)))


def test_a_weak_search_keeps_a_good_cover_that_has_rows_to_spare(monkeypatch):
    rng = random.Random(4)
    tables = ["".join(rng.choices("0111", k=128)) for _ in range(4)]
    least = [minimize(from_truth_tables(table)) for table in tables]
    monkeypatch.setattr(Blocks, "advance", lambda *_: None)
    assert any(
        minimize(from_truth_tables(t)).products > r.products for t, r in zip(tables, least, strict=True)
    )
    for result in least:
        padded = function_of([f"{cube} 1" for cube in result.design.logic.cubes] * 2, "0")
        assert costs(minimize(padded)) == costs(result)


def test_a_unate_cover_is_proven_with_no_search():
    rows = ["1-0- 1", "110- 1", "-1-1 1", "-1-1 1", "--01 1"]
    assert costs(assert_proven_best(function_of(rows, "0"), shared=False, effort=0)) == (3, 6)


@both_modes
def test_a_requested_phase_is_kept(shared):
    function = random_function(random.Random(1), 4, 3, 8)
    result = assert_proven_best(function, shared, request="010")
    assert [output.inverted for output in result.outputs] == [True, False, True]


@both_modes
@pytest.mark.parametrize("phase", ["keep", "best"])
@pytest.mark.parametrize("options", [{"effort": 0}, {"effort": 1}, {"time_limit": 0}], ids=str)
def test_claims_hold_at_low_effort(shared, phase, options):
    for function in small_functions(16, rests="01-", most_inputs=4):
        result = minimize(function, shared=shared, phase=phase, **options)
        checked(function, result, shared, any_phase=phase == "best")


@both_modes
def test_more_effort_is_never_worse_and_none_is_worse_than_the_input(shared):
    for function in small_functions(20):
        rows = [(cube, function.row_marks(row).count("1")) for row, cube in enumerate(function.cubes)]
        given = cost([row for row in rows for _ in range(min(row[1], 1) if shared else row[1])])
        results = [minimize(function, shared=shared, effort=effort) for effort in (0, 1, 2, 8)]
        found, bounds = [given, *map(costs, results)], [result.lower_bound for result in results]
        assert found == sorted(found, reverse=True) and bounds == sorted(bounds)


@both_modes
@pytest.mark.parametrize("phase", ["keep", "invert", "best"])
@pytest.mark.parametrize(
    "function",
    [
        function_of([], "01-", "a b"),
        function_of([], "01-"),
        function_of([" 1~-"], "000"),
        function_of(["-- 1~", "1- ~-"], "00"),
        function_of(["1- 1", "1- -"], "0"),
        function_of(["1- 0", "-- -", "01 1"], "-"),
        function_of(["1 1~~", "0 ~1~", "- ~~1"], "000"),
        function_of(["1- 1~~", "11 ~1~", "10 ~~1"], "000"),
        Function(("a",), (), Cover.of(1, ["1"]), "", ""),
    ],
    ids=[
        "no rows",
        "no rows or inputs",
        "no inputs",
        "constants",
        "ON under don't-care",
        "OFF over don't-care",
        "a free constant",
        "an input that one output ignores",
        "no outputs",
    ],
)
def test_edge_cases(function, shared, phase):
    assert_proven_best(function, shared, phase=phase)


def side_by_side(functions):
    """One function whose outputs are those of all these, each on inputs of its own."""
    width, height = sum(len(f.inputs) for f in functions), sum(len(f.outputs) for f in functions)
    rows, left, above = [], 0, 0
    for f in functions:
        for row, cube in enumerate(f.cubes):
            marks = ("~" * above + f.row_marks(row)).ljust(height, "~")
            rows.append(("-" * left + cube).ljust(width, "-") + " " + marks)
        left, above = left + len(f.inputs), above + len(f.outputs)
    return function_of(rows, "".join(f.rest for f in functions), [f"x{k}" for k in range(width)])


def test_parts_on_disjoint_inputs():
    rng = random.Random(3)
    for _ in range(60):
        parts = [random_function(rng, rng.randint(0, 2), rng.randint(1, 2), 3, "0001-") for _ in range(2)]
        assert_proven_best(side_by_side(parts), shared=True)


@pytest.mark.parametrize("extra", [28, 31, 62, 70])
def test_more_inputs_and_outputs_than_a_word_holds(extra):
    """A literal common to all rows, or a copy of an output, changes the least cost in a known way."""
    for function in small_functions(4, rests="0", most_inputs=4):
        products, literals = Truth.of(function).least_cost()
        common = ("10" * extra)[:extra]
        rows = [
            f"{common}{cube} {function.row_marks(row)[0] * extra}{function.row_marks(row)}"
            for row, cube in enumerate(function.cubes)
        ]
        result = minimize(function_of(rows, "0" * (extra + len(function.outputs))), shared=True)
        assert costs(result) == (products, literals + extra * products)
        assert result.products_proven


@both_modes
def test_an_executor_changes_nothing(shared):
    function = side_by_side(list(small_functions(4, rests="0", most_inputs=3)))
    with ThreadPoolExecutor(2) as executor:
        spread = minimize(function, executor, shared=shared)
    assert replace(spread, seconds=0) == replace(minimize(function, shared=shared), seconds=0)


@pytest.mark.parametrize(("rows", "point"), [(["1- 1"], "01"), (["1- 1", "0- 1"], "00")])
def test_a_wrong_cover_is_caught(monkeypatch, rows, point):
    monkeypatch.setattr(driver, "function_of", lambda *_: function_of(rows, "0"))
    with pytest.raises(InternalError) as caught:
        minimize(function_of(["1- 1", "-1 1"], "0"))
    assert caught.value.message == (
        f"the result is wrong for y0 at {point}, so it was not written; please report this with the input"
    )
