"""The two forms of a set of points: a diagram and a union of cubes."""

import random

import pytest
from support.brute import points_of, wider
from support.kernels import PLENTY, meter

from qmtool import kernel

pytestmark = pytest.mark.usefixtures("each_kernel")


def random_cubes(rng, width, most=6, cells="01-"):
    return ["".join(rng.choices(cells, k=width)) for _ in range(rng.randrange(most))]


def union(cubes):
    return frozenset().union(*map(points_of, cubes))


def node_of(diagram, width, points):
    return diagram.union("".join(f"{point:0{width}b}" for point in points), len(points))


def test_diagram_operations():
    rng = random.Random(1)
    for _ in range(60):
        width = rng.randint(1, 5)
        diagram, everything = kernel.Diagram(width, meter()), points_of("-" * width)
        ours, theirs = random_cubes(rng, width), random_cubes(rng, width)
        f, g = (diagram.union("".join(cubes), len(cubes)) for cubes in (ours, theirs))
        a, b = union(ours), union(theirs)
        assert diagram.conjoin(f, g) == node_of(diagram, width, a & b)
        assert diagram.disjoin(f, g) == node_of(diagram, width, a | b)
        assert diagram.xor(f, g) == node_of(diagram, width, a ^ b)
        assert diagram.negate(f) == node_of(diagram, width, everything - a)
        assert diagram.compose("10", 1, [f, g]) == node_of(diagram, width, a - b)
        assert diagram.variable(0) == diagram.union("1".ljust(width, "-"), 1)
        assert not a or points_of(diagram.some_cube(f)) <= a

        count, cells = diagram.cubes_between(f, diagram.disjoin(f, g), PLENTY)
        cubes = [cells[k * width : (k + 1) * width] for k in range(count)]
        assert a <= union(cubes) <= a | b
        for k, cube in enumerate(cubes):
            assert not a <= union(cubes[:k] + cubes[k + 1 :])
            assert not any(points_of(other) <= a | b for other in wider(cube))


def test_too_many_cubes():
    diagram = kernel.Diagram(2, meter())
    f = diagram.union("1001", 2)
    with pytest.raises(kernel.Exhausted):
        diagram.cubes_between(f, f, 1)


@pytest.mark.parametrize(("widths", "most", "cells"), [(range(6), 8, "01-"), ([8], 400, "000111-")])
def test_point_sets(widths, most, cells):
    rng = random.Random(2)
    outcomes = set()
    for _ in range(3000 // most):
        width = rng.choice(widths)
        lists = [random_cubes(rng, width, most, cells) for _ in range(3)]
        if rng.random() < 0.5:
            lists[2] += lists[0][rng.randrange(2) :]
        sets = [kernel.PointSet(width) for _ in lists]
        for points, cubes in zip(sets, lists, strict=True):
            points.add("-" * width + "".join(cubes), "n" + "y" * len(cubes), "xy")
        a, b, c = map(union, lists)
        for point, expected in (
            (sets[0].point_outside(sets[2], meter()), a - c),
            (sets[0].point_inside(sets[1], sets[2], meter()), a & b - c),
        ):
            assert not expected if point is None else int(point or "0", 2) in expected
            outcomes.add(point is None)
    assert outcomes == {False, True}


def point_set(module, width, cubes):
    points = module.PointSet(width)
    points.add("".join(cubes), "1" * len(cubes), "1")
    return points


def test_rows_are_taken_from_a_table_that_was_read_once():
    table, chosen = point_set(kernel, 2, ["00", "01", "1-"]), kernel.PointSet(2)
    chosen.add_from(table, "axb", "ab")
    assert table.point_outside(chosen, meter()) == "01"
    assert chosen.point_outside(table, meter()) is None


def test_wide_point_sets_against_a_diagram():
    """Too wide for a truth table, and with covers that share no cube, so the lists are split."""
    rng, outcomes = random.Random(3), set()
    for _ in range(40):
        width, weights = rng.choice([30, 40, 70]), [1, rng.choice([1, 4]), 2]
        busy = rng.sample(range(width), 9)
        ours, other = (
            [
                "".join(rng.choices("01-", weights)[0] if v in busy else "-" for v in range(width))
                for _ in range(rng.randint(1, 40))
            ]
            for _ in range(2)
        )
        diagram = kernel.Diagram(width, meter())
        f = diagram.union("".join(ours), len(ours))
        count, cells = diagram.cubes_between(f, f, PLENTY)
        theirs = [cells[k * width : (k + 1) * width] for k in range(rng.randrange(2), count)] + ["1" * width]
        g, h = (diagram.union("".join(cubes), len(cubes)) for cubes in (theirs, other))
        a, b, c = (point_set(kernel, width, cubes) for cubes in (ours, theirs, other))
        left = diagram.conjoin(f, diagram.negate(g))
        for point, expected in (
            (a.point_outside(b, meter()), left),
            (a.point_inside(c, b, meter()), diagram.conjoin(left, h)),
        ):
            assert expected == 0 if point is None else diagram.conjoin(expected, diagram.union(point, 1))
            outcomes.add(point is None)
    assert outcomes == {False, True}
