"""The most products that the default effort may give on tables of realistic size.

Effort counts work, so these need no clock. A cap is about a percent above what the solver gives,
unless that is proven. Lower it when the solver improves.
"""

import pytest
from support.families import table

import qmtool
from qmtool import kernel

pytestmark = pytest.mark.skipif(not kernel.COMPILED, reason="the twins promise right covers, not these sizes")


@pytest.mark.parametrize(
    ("description", "phase", "most"),
    [
        ("ddt 5 0 1", "invert", 156),
        ("ddt 6 2 1", "invert", 483),
        ("lat 6 0 1", "invert", 416),
        ("graph 6 1", "invert", 75),
        ("tally 7", "invert", 164),
        ("compare 10", "keep", 1023),
        ("adder 6", "keep", 355),
        ("multiplier 5", "keep", 464),
        ("sine 10 10", "keep", 583),
        ("bcd 10", "keep", 459),
        ("decoder 200 40 1", "keep", 199),
        ("band 10 3 7", "keep", 120),
        ("dense 12 70 1", "keep", 480),
        ("dump 14 8 1", "keep", 56),
    ],
)
def test_the_default_effort_gives_no_more_products(description, phase, most):
    result = qmtool.minimize(qmtool.parse(table(description), "pla"), shared=True, phase=phase)
    assert result.products <= most
