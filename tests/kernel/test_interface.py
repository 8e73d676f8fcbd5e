import random

import pytest
from support import kernels
from support.functions import function_of, random_function
from support.kernels import PLENTY, meter
from support.problems import listed, specification

import qmtool
from qmtool import kernel
from qmtool.kernel import twins
from qmtool.logic.design import Design


def public(thing):
    return {name for name in dir(thing) if not name.startswith("_")}


def test_every_compiled_name_has_a_twin():
    native = kernels.compiled()
    assert public(native) == set(twins.__all__)
    for name in twins.__all__:
        twin = getattr(twins, name)
        assert twin.__doc__
        if isinstance(twin, type):
            assert public(getattr(native, name)) == public(twin) | set(twin.__annotations__)


@pytest.mark.parametrize("seed", range(6))
def test_both_kernels_give_the_same_primes_and_least_cost(seed, monkeypatch):
    function = random_function(random.Random(seed), 8, 3, 14, rests="00-")
    answers = []
    for module in (kernels.compiled(), twins):
        kernels.use(module, monkeypatch)
        spec = specification(function)
        result = qmtool.minimize(Design("f", function), shared=True)
        assert result.literals_proven
        primes = sorted(listed(spec, kernel.primes_by_diagram(spec, PLENTY, meter())[1]))
        answers.append((primes, result.products, result.literals))
    assert answers[0] == answers[1]


def test_a_specification(each_kernel):
    f = function_of(["1-0- 11~", "0-1- -~1", "---1 ~~1", "1-1- ~0~"], "0-0")
    spec = kernel.Specification(4, f.cubes.cells, f.marks, f.rest, [1, 0])
    assert (spec.inputs, spec.outputs, spec.rows, sorted(spec.columns)) == (2, 2, 4, [0, 2])
    assert listed(spec, spec.given) == [("1-0-", "11")]


def test_terms(each_kernel):
    spec = specification(function_of(["1-0 1~", "--1 11", "1-0 1~", "1-0 ~1"], "00"))
    given = spec.given
    assert given.literals() == [2, 1, 2, 2]
    assert spec.text(given.select([3, 1])) == ("1-0--1", "~111")
    assert listed(spec, given.select([1]) | given) == [("--1", "11"), ("1-0", "1~"), ("1-0", "~1")]


@pytest.mark.parametrize(
    ("call", "text"),
    [
        (lambda: kernel.Specification(2, "1", "1", "0", [0]), "the rows do not fit"),
        (lambda: kernel.Specification(1, "1", "1", "0", [1]), "no such output, or no ON rows"),
        (lambda: kernel.Specification(1, "1", "0", "1", [0]), "no such output, or no ON rows"),
        (lambda: kernel.Specification(1, "1", "1", "0", [0]).given.select([1]), "no such term"),
        (lambda: kernel.PointSet(2).add("1", "1", "1"), "the rows do not fit"),
        (lambda: kernel.PointSet(2).point_outside(kernel.PointSet(1), meter()), "the widths differ"),
        (lambda: kernel.Matrix([[2]], 2), "no such column"),
        (lambda: kernel.cyclic_core(kernel.Matrix([[0]], 1), [], meter()), "each column needs a weight"),
        (lambda: kernel.cyclic_core(kernel.Matrix([[]], 1), [0], meter()), "a row has no column"),
        (lambda: kernel.LocalSearch(kernel.Matrix([[0]], 1), [0], [1], 0), "no such column"),
        (lambda: kernel.LocalSearch(kernel.Matrix([[0]], 1), [0], [], 0, [1, 1]), "each row needs a price"),
        (lambda: kernel.LocalSearch(kernel.Matrix([[0]], 1), [0], [], 0, [-1]), "each row needs a price"),
    ],
)
def test_misuse_is_refused(each_kernel, call, text):
    with pytest.raises(ValueError, match=f"^{text}$"):
        call()


@pytest.mark.parametrize("other", [["1-01 1"], ["1- 11"]])
@pytest.mark.parametrize(
    "call",
    [
        lambda spec, terms: spec.text(terms),
        lambda spec, terms: spec.given | terms,
        lambda spec, terms: kernel.chart(spec, terms, meter()),
        lambda spec, terms: kernel.holders(spec.given, terms, meter()),
        lambda spec, terms: kernel.expand(spec, spec.given, terms, 0.0, 0, meter()),
        lambda spec, terms: kernel.sample_primes(spec, terms, 1, 0, meter()),
        lambda spec, terms: kernel.reduce(spec, terms, 0, meter()),
        lambda spec, terms: kernel.prime_irredundant(spec, terms, False, meter())[0],
        lambda spec, terms: kernel.irredundant(spec, terms, meter())[0],
        lambda spec, terms: kernel.hard_points(spec, spec.given, spec.given, terms, 0, meter()),
        lambda spec, terms: kernel.groups(spec, terms, 9, meter()),
        lambda spec, terms: kernel.independent_set(spec, terms, meter()),
        lambda spec, terms: kernel.primes_through(spec, terms, 9, meter()),
    ],
)
def test_terms_of_another_shape_are_refused(each_kernel, call, other):
    terms = specification(function_of(other, "0" * len(other[0].split()[1]))).given
    with pytest.raises(ValueError, match=r"^the terms differ in shape$"):
        call(specification(function_of(["1- 1"], "0")), terms)


def test_a_matrix_beyond_32_bits_is_refused(each_kernel):
    with pytest.raises(kernel.Exhausted):
        kernel.Matrix([[0]], 2**32 - 1)


@pytest.mark.parametrize("bounds", [(0, PLENTY), (PLENTY, 0), (PLENTY, PLENTY, 0.0)])
def test_steps_memory_and_time_each_stop_the_work(each_kernel, bounds):
    spec = specification(function_of(["10 1", "01 1"], "0"))
    with pytest.raises(kernel.Exhausted):
        kernel.primes_by_diagram(spec, PLENTY, kernel.Meter(*bounds))
