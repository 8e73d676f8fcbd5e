"""Time limits, and the cores that share one. No test here waits for a clock to judge it."""

import json
import math
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from support.brute import Truth
from support.families import table
from support.problems import small_functions

import qmtool
from qmtool import tuning
from qmtool.logic.design import Design
from qmtool.minimizer.rivals import Rivals
from qmtool.minimizer.rounds import Allowance, Part, minimum_cover
from qmtool.minimizer.schedule import Scheduler


@pytest.fixture
def no_grace(monkeypatch):
    monkeypatch.setattr(tuning, "GRACE_SECONDS", tuning.Rate(0, 0))


@pytest.mark.parametrize("shared", [False, True])
def test_with_no_time_at_all_the_cover_is_right_and_claims_nothing_false(each_kernel, no_grace, shared):
    unfinished = 0
    for function in small_functions(20):
        design = Design("f", function)
        hurried, best = (
            qmtool.minimize(design, shared=shared, time_limit=0),
            qmtool.minimize(design, shared=shared),
        )
        assert qmtool.verify(design, hurried.design)
        assert hurried.lower_bound <= best.products
        assert not hurried.literals_proven or hurried.literals == best.literals
        alone = qmtool.minimize(design).outputs
        assert all(a.lower_bound <= b.products for a, b in zip(hurried.outputs, alone, strict=True))
        assert best.irredundant
        unfinished += not hurried.irredundant
    assert unfinished


def test_the_summary_and_the_report_say_that_a_cover_is_unfinished(cli, folder, no_grace):
    folder.put(**{"a.pla": table("band 5 2 3")})
    ran = cli("minimize", "a.pla", "--time-limit", 0, "--report", "r.json")
    assert ran.status == 0
    assert ran.err.endswith("; time ran out before the cover was prime and irredundant\n")
    assert json.loads(folder.files()["r.json"])["files"][0]["irredundant"] is False


def test_the_grace_is_for_finishing_a_first_cover(each_kernel):
    for function in small_functions(10):
        outputs = len(function.outputs)
        late = Allowance(math.inf, 1, 1 << 28, deadline=0, grace=math.inf)
        solution = minimum_cover(Part(function, tuple(range(outputs))), allowance=late)
        marks = [solution.marks[k : k + outputs] for k in range(0, len(solution.marks), outputs)]
        assert solution.irredundant
        Truth.of(function).assert_prime_irredundant(list(zip(solution.cubes, marks, strict=True)))


def test_every_other_core_runs_a_rival_and_the_best_cover_wins(monkeypatch):
    monkeypatch.setattr(tuning, "RIVAL_DELAY_SECONDS", 0)
    part = Part(qmtool.parse(table("band 6 2 4"), "pla").logic, (0,))
    poor, good = (minimum_cover(part, allowance=Allowance(effort, 1, 1 << 28)) for effort in (0, 4))
    together, seeds, stages = threading.Barrier(3, timeout=60), [], []

    def search(part, known, *, allowance, **_):
        seeds.append(allowance.seed)
        together.wait()
        if allowance.seed == 1:
            raise MemoryError
        return good if allowance.seed else poor

    with ThreadPoolExecutor(3) as executor:
        allowance = replace(Allowance(math.inf, 1, 1 << 28), grace=60)
        found = Rivals(executor, search, part, None, allowance).search(print, stages.append)
    assert sorted(seeds) == [0, 1, 2]
    assert found.cost == good.cost < poor.cost
    assert stages[-1].note == "cover by a rival search"


def test_rivals_in_other_processes(cli, folder):
    folder.put(**{"a.pla": table("dense 9 70 1")})
    assert cli("minimize", "a.pla", "--time-limit", 1.5, "--jobs", 2, "-o", "b.pla").status == 0
    assert cli("verify", "a.pla", "b.pla").status == 0


@pytest.mark.parametrize("shared", [False, True])
def test_a_complement_that_is_late_costs_only_its_phase(monkeypatch, shared):
    monkeypatch.setattr(Scheduler, "complement_deadline", lambda *_, **__: 0)
    design = qmtool.parse("y = a + b + c; z = a + b", "eqn")
    design = qmtool.parse(qmtool.dumps(design, "pla"), "pla")
    result = qmtool.minimize(design, phase="best", shared=shared, time_limit=60)
    assert not any(output.inverted for output in result.outputs)
    assert not result.products_proven
    with pytest.raises(qmtool.LimitError, match="time ran out before the complement"):
        qmtool.minimize(design, phase="invert", shared=shared, time_limit=60)
