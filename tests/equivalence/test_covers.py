import random

import pytest
from support.functions import function_of, random_function
from support.kernels import meter
from support.truth import implements, truth_tables

from qmtool import kernel
from qmtool.equivalence.covers import Mismatch, first_mismatch

pytestmark = pytest.mark.usefixtures("each_kernel")


def test_a_mismatch_names_the_output_the_point_and_the_value():
    spec = function_of(["1- 11", "01 ~1"], "00")
    assert first_mismatch(spec, function_of(["1- 11"], "00")) == Mismatch(1, "01", "1", "0")


def test_against_truth_tables():
    rng = random.Random(1)
    outcomes = set()
    for _ in range(1000):
        inputs, outputs = rng.randrange(5), rng.randint(1, 2)
        spec = random_function(rng, inputs, outputs, rng.randrange(7))
        impl = random_function(rng, inputs, outputs, rng.randrange(7), rests="01", dont_cares=False)
        wanted, got = truth_tables(spec), truth_tables(impl)
        mismatch = first_mismatch(spec, impl)
        assert (mismatch is None) == implements(got, wanted)
        if mismatch:
            point = int(mismatch.point or "0", 2)
            assert wanted[mismatch.output][point] == mismatch.expected != got[mismatch.output][point]
        outcomes.add((spec.rest[0], impl.rest[0], mismatch is None))
    assert len(outcomes) == 12


def test_one_wrong_point_among_two_to_the_hundred():
    staircase = [("0" * k + "1").ljust(100, "-") + " 1" for k in range(100)]
    always = function_of(["-" * 100 + " 1"], "0")
    assert first_mismatch(always, function_of(staircase, "0")) == Mismatch(0, "0" * 100, "1", "0")


def test_a_spent_meter_is_no_verdict():
    function = function_of(["10 1", "01 1"], "0")
    with pytest.raises(kernel.Exhausted):
        first_mismatch(function, function, meter(0))
