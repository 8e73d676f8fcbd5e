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
        ("ddt 5 0 1", "invert", 153),
        ("ddt 6 2 1", "invert", 481),
        ("lat 6 0 1", "invert", 416),
        ("graph 6 1", "invert", 75),
        ("tally 7", "invert", 162),
        ("graph 7 1", "invert", 145),
        ("ddt 7 4 1", "invert", 706),
        ("tally 9", "invert", 637),
        ("compare 15", "keep", 32767),
        ("adder 6", "keep", 355),
        ("multiplier 5", "keep", 462),
        ("sine 10 10", "keep", 579),
        ("bcd 10", "keep", 459),
        ("decoder 100 20 1", "keep", 80),
        ("band 10 3 7", "keep", 120),
        ("dense 12 70 1", "keep", 475),
        ("dump 14 8 1", "keep", 56),
        ("dump 12 8 7", "invert", 213),
    ],
)
def test_the_default_effort_gives_no_more_products(description, phase, most):
    result = qmtool.minimize(qmtool.parse(table(description), "pla"), shared=True, phase=phase)
    assert result.products <= most


@pytest.mark.parametrize("description", ["ddt 6 4 1", "graph 7 2", "tally 8"])
def test_the_spelling_of_a_table_does_not_change_its_cover(description):
    given = qmtool.parse(table(description), "pla")
    off, width = set(given.logic.cubes), len(given.inputs)
    points = [f"{point:0{width}b}" for point in range(1 << width)]
    head = f".i {width}\n.o 1\n"
    minterms = head + "".join(f"{point} 1\n" for point in points if point not in off)
    both = head + ".type fr\n" + "".join(f"{point} {int(point not in off)}\n" for point in points[::-1])
    results = [qmtool.minimize(qmtool.parse(text, "pla"), effort=1) for text in (minterms, both)]
    results.append(qmtool.minimize(given, phase="invert", effort=1))
    assert len({result.design.logic.cubes for result in results}) == 1


def test_the_complement_of_control_logic_with_many_outputs():
    result = qmtool.minimize(qmtool.parse(table("decoder 80 24 1"), "pla"), shared=True, phase="invert")
    assert result.products <= 62


def test_a_wide_product_of_sums_is_multiplied_out_and_proven():
    sums = " * ".join(f"(a{k} + b{k})" for k in range(13))
    result = qmtool.minimize(qmtool.parse(f"y = {sums}", "eqn"))
    assert (result.products, result.products_proven) == (2**13, True)
