"""Multiple-valued designs from text to text, held to brute force under each form of the one-hot problem."""

from itertools import product
from random import Random

import pytest
from support.command import ROOT
from support.texts import write
from support.valued import implements, in_phase, least_cost, meaning, primes, random_valued

import qmtool
from qmtool.logic import one_hot
from qmtool.logic.multiple_valued import Fields
from qmtool.minimizer import multiple_valued
from qmtool.minimizer.all_primes import count_primes, list_primes

pytestmark = pytest.mark.filterwarnings("ignore::qmtool.QmtoolWarning")
STATES = ROOT / "fixtures/valued/traffic_light.pla"


@pytest.fixture(params=["OFF rows", "both", "illegal codes"])
def lists_off(request, monkeypatch):
    """Makes small tables take each of the forms that large ones do."""
    if request.param != "OFF rows":
        monkeypatch.setattr(one_hot, "_FEW_ON_PIECES", 0)
    if request.param == "illegal codes":
        monkeypatch.setattr(one_hot, "_MOST_OFF_PIECES", 0)
        monkeypatch.setattr(one_hot, "_GROWTH", 0)
    return request.param != "illegal codes"


def _cases(count, **options):
    for seed in range(count):
        given = random_valued(Random(seed), **options)
        yield given, qmtool.parse(given.text, "pla")


def _least(given, phase, shared):
    table = {point: in_phase(values, phase) for point, values in given.table.items()}
    groups = [range(len(phase))] if shared else [[output] for output in range(len(phase))]
    return tuple(map(sum, zip(*(least_cost(given.sizes, table, group) for group in groups), strict=True)))


def _check(given, result, least, exact_literals):
    assert implements(meaning(write(result.design, "pla")[0]).table, given.table)
    assert (result.products, result.lower_bound, result.products_proven) == (least[0], least[0], True)
    assert result.literals == result.design.logic.cubes.literals
    if exact_literals or result.literals_proven:
        assert (result.literals, result.literals_proven) == (least[1], True)


@pytest.mark.parametrize("shared", [False, True])
@pytest.mark.parametrize(("phase", "mark"), [("keep", "1"), ("invert", "0")])
def test_the_cover_is_least(lists_off, shared, phase, mark):
    for given, design in _cases(20):
        result = qmtool.minimize(design, shared=shared, phase=phase)
        _check(given, result, _least(given, mark * len(design.outputs), shared), lists_off)


@pytest.mark.parametrize("shared", [False, True])
def test_the_best_phase_is_least_of_all(lists_off, shared):
    for given, design in _cases(8):
        least = min(_least(given, phase, shared) for phase in product("01", repeat=len(design.outputs)))
        _check(given, qmtool.minimize(design, shared=shared, phase="best"), least, lists_off and not shared)


def test_the_bound_holds_for_phases_that_were_not_tried(monkeypatch):
    monkeypatch.setattr(multiple_valued, "_MOST_OUTPUTS_FOR_ALL_PHASES", 0)
    for given, design in _cases(6, outputs=3):
        result = qmtool.minimize(design, shared=True, phase="best")
        least = min(_least(given, phase, True) for phase in product("01", repeat=3))
        assert result.lower_bound <= least[0] <= result.products <= _least(given, "111", True)[0]


def test_every_product_is_prime(lists_off):
    for given, design in _cases(25, outputs=1):
        rows = qmtool.minimize(design).design.logic.cubes
        assert set(rows) <= set(list_primes(design.logic, False, design.variables).cubes)
        assert count_primes(design.logic, False, design.variables) == [
            len(primes(given.sizes, given.table, [0]))
        ]


def test_the_shared_primes(lists_off):
    for given, design in _cases(10, outputs=2):
        listed, binary = (
            list_primes(design.logic, True, design.variables),
            len(design.inputs) - len(design.variables),
        )
        wanted = [
            (
                "".join("-" if len(values) == 2 else str(*values) for values in cube[:binary])
                + "".join(
                    "0-"[v in cube[k]] for k in range(binary, len(cube)) for v in range(given.sizes[k])
                ),
                "".join("~1"[output in feeds] for output in range(2)),
            )
            for cube, feeds in primes(given.sizes, given.table, [0, 1])
        ]
        assert sorted((cube, listed.row_marks(row)) for row, cube in enumerate(listed.cubes)) == sorted(
            wanted
        )


@pytest.mark.parametrize("kind", ["fd", "fr"])
def test_a_hundred_states_need_no_rows_for_their_illegal_codes(kind):
    rows = [
        f"{bit} s{state} s{(3 * state + bit) % 100} {state % 2}" for state in range(100) for bit in (0, 1)
    ]
    design = qmtool.parse("\n".join([f".mv 4 1 -100 -100 1\n.type {kind}\n.kiss", *rows]), "pla")
    problem = one_hot.one_hot(design.logic, Fields(101, design.variables))
    assert len(problem.cubes) <= 3 * len(rows)


def test_a_complement_loses_the_literals_that_it_does_not_need():
    rows = ["1100 1111 1111 1", "1111 1100 1100 -"]
    design = qmtool.parse("\n".join([".mv 4 0 4 4 4 1", *rows]), "pla")
    problem = one_hot.one_hot(design.logic, Fields(12, design.variables))
    assert {cube.count("1") for cube in problem.cover(0, "0")} == {2}


def test_many_variables_with_wide_literals_are_not_split():
    random = Random(1)
    fields = ["111111", "111111", "111100", "001111", "011110"]
    rows = [" ".join(random.choices(fields, k=14)) + " 1" for _ in range(12)]
    design = qmtool.parse("\n".join([f".mv 15 0 {'6 ' * 14}1", *rows]), "pla")
    assert len(one_hot.one_hot(design.logic, Fields(84, design.variables)).cubes) == 12 + 14 * 16
    assert qmtool.minimize(design, effort=0).products <= 12


def test_a_fault_in_decoding_is_caught(monkeypatch):
    monkeypatch.setattr(Fields, "decoded", lambda self, cube: cube[: self.binary].ljust(self.width, "-"))
    with pytest.raises(qmtool.InternalError, match="the result is wrong for"):
        qmtool.minimize(qmtool.read(STATES))


def test_with_no_time_the_cover_is_still_right():
    for given, design in _cases(6):
        result = qmtool.minimize(design, shared=True, phase="best", time_limit=0)
        assert implements(meaning(write(result.design, "pla")[0]).table, given.table)
        phases = product("01", repeat=len(design.outputs))
        assert result.lower_bound <= min(_least(given, phase, True) for phase in phases)[0]
