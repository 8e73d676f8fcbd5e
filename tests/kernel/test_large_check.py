"""The compiled check takes steps in proportion to large covers, and still finds one wrong point."""

import random

import pytest
from support import families, kernels
from support.brute import points_of

import qmtool
from qmtool.logic import algebra
from qmtool.logic.cover import Cover

STEPS_A_CELL = 60


@pytest.fixture(autouse=True)
def native(monkeypatch):
    kernels.use(kernels.compiled(), monkeypatch)


def points(cover):
    result = qmtool.kernel.PointSet(cover.width)
    result.add(cover.cells, "1" * len(cover), "1")
    return result


def in_step(*covers):
    return kernels.meter(STEPS_A_CELL * sum(len(cover.cells) for cover in covers))


def holds(cover, point):
    return any(all(cell in ("-", bit) for cell, bit in zip(cube, point, strict=True)) for cube in cover)


@pytest.mark.parametrize("shuffled", [False, True])
def test_a_comparator_against_its_complement(shuffled):
    on = qmtool.parse(families.table("compare 15"), "pla").logic.cubes
    off = algebra.complement(on)
    if shuffled:
        on, off = (each.select(random.Random(1).sample(range(len(each)), len(each))) for each in (on, off))
    everything, nothing = Cover(30, 1, "-" * 30), Cover(30)
    assert points(on).point_inside(points(off), points(nothing), in_step(on, off)) is None
    assert points(everything).point_outside(points(on + off), in_step(on, off)) is None

    holed = on.select(range(len(on) - 1)) + off
    assert not holds(holed, points(everything).point_outside(points(holed), in_step(on, off)))
    equal = Cover(30, 1, "011" * 10)
    assert points(on + equal).point_inside(points(off), points(nothing), in_step(on, off)) == equal.cells


def test_a_wide_or_against_its_disjoint_cover():
    width = 1000
    primes, steps = (
        Cover.of(width, ((cell * k + "1").ljust(width, "-") for k in range(width))) for cell in "-0"
    )
    for ours, theirs in (primes, primes), (primes, steps), (steps, primes):
        assert points(ours).point_outside(points(theirs), in_step(ours)) is None
    point = points(primes).point_outside(points(steps.select(range(width - 1))), in_step(primes))
    assert point == "1".rjust(width, "0")


def test_a_table_of_minterms():
    cube = "1" + "-" * 14 + "0"
    table = Cover.of(16, (f"{point:016b}" for point in sorted(points_of(cube))))
    whole = points(Cover(16, 1, cube))
    assert whole.point_outside(points(table), in_step(table)) is None
    assert whole.point_outside(points(table.select(range(1, len(table)))), in_step(table)) == table[0]
