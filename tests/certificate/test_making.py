"""Results are certified far beyond the reach of brute force, and the checker judges each."""

from dataclasses import replace
from random import Random

import pytest
from support.brute import Truth
from support.certificates import certified, judged, least_products, vouched_bound
from support.functions import from_truth_tables, function_of, random_function
from support.problems import small_functions

import qmtool
from qmtool import kernel, tuning
from qmtool.certificate import witnesses

compiled_only = pytest.mark.skipif(not kernel.COMPILED, reason="the twins take minutes for this")


def random_table(seed, inputs, outputs, values):
    random = Random(seed)
    return from_truth_tables(*("".join(random.choices(values, k=1 << inputs)) for _ in range(outputs)))


def assert_certified(function, **options):
    result, texts = certified(function, **options)
    status, message = judged(*texts)
    assert (status, vouched_bound(status, message)) == (0, result.products), message
    assert result.certified_bound == result.products
    return result


@pytest.mark.parametrize("chart", [True, False])
@pytest.mark.parametrize("shared", [False, True])
def test_against_brute_force(each_kernel, monkeypatch, shared, chart):
    if not chart:
        monkeypatch.setattr(witnesses, "prime_implicants", lambda *_: None)
    for function in small_functions(24, rests="01-"):
        result = assert_certified(function, shared=shared)
        assert result.products == least_products(Truth.of(function), shared, "1" * len(function.outputs))


@compiled_only
@pytest.mark.parametrize(
    ("inputs", "outputs", "values", "options"),
    [
        (8, 1, "0111", {}),
        (8, 3, "001-", {"shared": True}),
        (8, 2, "01", {"shared": True, "phase": "best"}),
        (9, 2, "01", {"phase": "best"}),
        (9, 3, "0001", {"shared": True}),
        (10, 1, "00011-", {}),
        (10, 1, "011", {"pos": True}),
        (11, 1, "001", {}),
        (12, 1, "0001", {}),
    ],
)
def test_random_tables(inputs, outputs, values, options):
    assert_certified(random_table(inputs, inputs, outputs, values), **options)


@compiled_only
@pytest.mark.parametrize("inputs", range(8, 13))
def test_random_cubes(inputs):
    function = random_function(Random(inputs), inputs, 3, 40, rests="00-")
    assert_certified(function, shared=bool(inputs % 2))


@compiled_only
def test_cores_that_need_every_step():
    for function in (random_table(3, 7, 3, "011"), random_table(3, 8, 2, "011")):
        text = assert_certified(function, shared=True).certificate
        assert {line.split()[0] for line in text.splitlines()} >= {"split", "branch", "prune", "prices"}


@pytest.mark.parametrize(
    "rows",
    [
        ["1--- 1~~", "0--- ~1~", "---- ~~1"],
        ["1--- 1~~", "-0-- ~1~", "--00 ~~1"],
        ["1--- 1~~", "0--- ~1~", "--0- ~~1", "---0 ~~1"],
    ],
)
def test_outputs_with_no_input_in_common(each_kernel, rows):
    assert_certified(function_of(rows, "000"), shared=True)


@compiled_only
def test_a_proof_that_has_no_certificate_is_told_of(monkeypatch):
    monkeypatch.setattr(tuning, "PROOF_MOST_GAP", 0)
    with pytest.warns(qmtool.QmtoolWarning, match="bound is 58 products, but the certificate shows only 57"):
        result, texts = certified(random_table(3, 7, 3, "011"), shared=True)
    assert (
        result.products_proven and vouched_bound(*judged(*texts)) == result.certified_bound < result.products
    )


@compiled_only
@pytest.mark.parametrize("options", [{"effort": 0}, {"time_limit": 0}])
def test_a_cover_that_is_not_least_gets_the_bound_that_holds(options):
    function = random_table(1, 7, 1, "0111")
    result, texts = certified(function, **options)
    least = qmtool.minimize(qmtool.Design("f", function)).products
    assert vouched_bound(*judged(*texts)) == result.lower_bound == least < result.products


@compiled_only
@pytest.mark.filterwarnings("ignore:the solver's bound")
@pytest.mark.parametrize("shared", [False, True])
def test_a_certificate_stops_at_the_time_limit_and_is_still_true(monkeypatch, shared):
    function = random_table(1, 12, 2, "0111")
    in_full = certified(function, shared=shared, effort=0)[0].certified_bound
    monkeypatch.setattr(tuning, "GRACE_SECONDS", tuning.Rate(0, 0))
    result, texts = certified(function, shared=shared, time_limit=0)
    assert vouched_bound(*judged(*texts)) == result.certified_bound < in_full


@compiled_only
def test_where_the_groups_are_too_many_the_witnesses_are_independent(monkeypatch):
    monkeypatch.setattr(witnesses, "prime_implicants", lambda *_: None)
    monkeypatch.setattr(tuning, "PROOF_WITNESS_COLUMNS", 0)
    result, texts = certified(random_table(1, 7, 1, "0111"), effort=0)
    assert vouched_bound(*judged(*texts)) == result.certified_bound > 1


def test_the_cover_is_the_same_with_and_without_a_certificate():
    design = qmtool.Design("f", random_table(0, 5, 2, "01-"))
    plain, result = qmtool.minimize(design), qmtool.minimize(design, certificate=True)
    assert (plain.design, plain.certificate, plain.certified_bound) == (result.design, None, None)
    assert result.certificate == qmtool.minimize(design, certificate=True).certificate
    assert qmtool.verify(design, result.design, certificate=result.certificate)


def test_a_design_with_a_loop_is_refused():
    design = replace(qmtool.parse("y = a & b"), looped=frozenset(["y"]))
    with pytest.raises(qmtool.InputError, match="a loop"):
        qmtool.minimize(design, certificate=True)
