import pytest
from support.brute import Truth
from support.functions import function_of
from support.kernels import PLENTY, meter
from support.problems import listed, small_functions, specification, specifications

from qmtool import kernel

pytestmark = pytest.mark.usefixtures("each_kernel")


def test_the_consensus_is_a_prime():
    spec = specification(function_of(["11- 1", "0-1 1"], "0"))
    primes = kernel.primes_by_table(spec, 3, meter())
    assert sorted(listed(spec, primes)) == [("-11", "1"), ("0-1", "1"), ("11-", "1")]


def test_table_and_diagram_against_brute_force():
    for spec, truth in [*specifications(100), *specifications(6, most_inputs=7)]:
        primes = truth.primes()
        count, by_diagram = kernel.primes_by_diagram(spec, len(primes), meter())
        assert (count, sorted(listed(spec, by_diagram))) == (len(primes), primes)
        assert sorted(listed(spec, kernel.primes_by_table(spec, len(primes), meter()))) == primes
        if primes:
            assert kernel.primes_by_diagram(spec, len(primes) - 1, meter()) == (len(primes), None)
            with pytest.raises(kernel.Exhausted):
                kernel.primes_by_table(spec, len(primes) - 1, meter())


def test_the_unate_shortcut_against_brute_force():
    taken = 0
    for function in small_functions(300, most_outputs=1):
        spec = specification(function)
        primes = kernel.primes_if_unate(spec, meter())
        rows = function.cover(0, "1") + function.cover(0, "-")
        binate = any({"0", "1"} <= set(rows.column(k)) for k in range(rows.width))
        assert (primes is None) == (binate or function.rest == "-")
        if primes is not None:
            taken += len(primes) > 1
            assert sorted(listed(spec, primes)) == Truth.of(function).primes()
    assert taken


def test_primes_are_counted_without_being_listed():
    rows = ["---" * k + "000" + "---" * (24 - k) + " 0" for k in range(25)]
    assert kernel.primes_by_diagram(specification(function_of(rows, "-")), 10**6, meter()) == (3**25, None)


def test_a_common_off_point():
    for spec, truth in specifications(100, rests="0"):
        expected = any(set(values) == {"0"} for values in zip(*truth.tables, strict=True))
        assert kernel.has_common_off_point(spec, meter(PLENTY)) == expected
