import json
from dataclasses import replace
from pathlib import Path
from unittest.mock import ANY, Mock

import pytest
from support.command import AND_OR, BROKEN, XOR, Ran, rows

from qmtool import kernel
from qmtool.minimizer import driver
from qmtool.minimizer.options import Options

SUMMARY = "a.pla: 2 products, 3 literals; both proven minimum\n"


@pytest.fixture(autouse=True)
def files(folder):
    folder.put(**{"a.pla": AND_OR, "x.pla": XOR, "bad.pla": BROKEN})


def claim(monkeypatch, **figures):
    """Have the minimizer give these figures for its result."""
    real = driver.minimize
    monkeypatch.setattr(driver, "minimize", lambda *given, **named: replace(real(*given, **named), **figures))


def test_the_result_goes_to_one_stream_and_the_summary_to_the_other(cli):
    ran = cli("minimize", "a.pla")
    assert (ran.status, rows(ran.out), ran.err) == (0, ["--1 1", "11- 1"], SUMMARY)
    assert cli("minimize", "a.pla", "--quiet") == Ran(0, ran.out, "")


def test_the_summary_claims_no_more_than_is_proven(cli, monkeypatch):
    claim(monkeypatch, literals_proven=False)
    assert cli("minimize", "a.pla").err == "a.pla: 2 products, 3 literals; products proven minimum\n"
    claim(monkeypatch, products_proven=False, lower_bound=1)
    ran = cli("minimize", "a.pla")
    assert ran.err == "a.pla: 2 products, 3 literals; not proven, lower bound 1 product\n"


@pytest.mark.parametrize(
    ("words", "options"),
    [
        ("", Options()),
        ("--shared --effort 0 --phase best", Options(shared=True, effort=0, phase="best")),
        ("--pos --per-node --memory-limit 200", Options(pos=True, per_node=True, memory_limit=200)),
        ("--time-limit 2.5 --require-optimal", Options(time_limit=2.5, prove_literals=True)),
    ],
)
def test_flags_reach_the_minimizer(cli, monkeypatch, words, options):
    monkeypatch.setattr(driver, "minimize", Mock(side_effect=MemoryError))
    cli("minimize", "a.pla", *words.split())
    driver.minimize.assert_called_once_with(
        ANY, options, executor=None, progress=ANY, warn=ANY, listener=None
    )


def test_require_optimal_writes_nothing_unproven(cli, folder, monkeypatch):
    assert cli("minimize", "a.pla", "--require-optimal").status == 0
    claim(monkeypatch, literals_proven=False)
    folder.put(**{"a.v": "old"})
    ran = cli("minimize", "a.pla", "--require-optimal", "-o", "a.v", "--report", "r.json")
    assert (ran.status, folder.files()["a.v"]) == (1, "old")
    assert "a.pla:1:1: error: the number of literals is not proven least" in ran.err
    assert json.loads(folder.files()["r.json"])["files"][0]["products"] == 2


def test_max_terms(cli):
    assert cli("minimize", "a.pla", "--max-terms", "2").status == 0
    error = "output 'y' has 2 products, more than the 1 allowed; it is proven to need at least 2"
    assert cli("minimize", "a.pla", "--max-terms", "1") == Ran(1, "", f"{SUMMARY}a.pla:1:1: error: {error}\n")


def test_a_batch_has_a_total_a_report_and_the_highest_status(cli, folder):
    ran = cli("minimize", "a.pla", "bad.pla", "x.pla", "--out-dir", "out", "--report", "out/r.json")
    assert ran.status == 2
    assert ran.err.endswith(
        "total: 4 products, 7 literals; products proven minimum in 2 of 3 files; 1 failed\n"
    )
    report = json.loads(folder.files()["out/r.json"])
    good, bad, _ = report["files"]
    figures = {
        "products": 2,
        "literals": 3,
        "lower_bound": 2,
        "products_proven": True,
        "literals_proven": True,
    }
    outputs = [{"name": "y", "inverted": False, **figures}]
    assert report["version"] == 1
    assert good == {
        "path": "a.pla",
        "status": 0,
        "seconds": ANY,
        "mode": "each",
        "checked_by": "proof",
        "irredundant": True,
        "outputs": outputs,
        "warnings": [],
        **figures,
    }
    assert (bad["status"], bad["products"], bad["products_proven"]) == (2, None, False)
    assert bad["error"].startswith("bad.pla:3:2: error: 'O' is not an input value")


def test_a_refused_batch_is_reported_too(cli, folder):
    assert cli("minimize", "a.pla", "a.pla", "--out-dir", "out", "--report", "r.json").status == 2
    entries = json.loads(folder.files()["r.json"])["files"]
    assert ["have the same stem" in entry["error"] for entry in entries] == [True, True]


def test_the_report_overwrites_no_input_and_no_output(cli, folder):
    folder.put(out="old")
    before = folder.files()
    ran = cli("minimize", "a.pla", "--report", "a.pla")
    assert ran == Ran(
        2, "", "qmtool: error: the report would overwrite the input a.pla; write it elsewhere\n"
    )
    ran = cli("minimize", "a.pla", "--report", "out", "-o", "out")
    assert (ran.status, folder.files()) == (2, before)
    assert "the output would overwrite the report" in ran.err


def test_jobs_change_neither_results_nor_messages(cli, folder):
    folder.put(**{"warns.pla": AND_OR.replace(".ob y", ".ob y\n.p 9")})
    runs = []
    with Path("x.pla").open() as inherited:  # a descriptor that the workers do not have
        paths = ["x.pla", "warns.pla", "bad.pla", "-", "gone.pla", f"/dev/fd/{inherited.fileno()}", "a.pla"]
        for jobs in "12":
            inherited.seek(0)
            runs.append(cli("minimize", *paths, "--jobs", jobs, stdin=XOR))
    assert runs[0] == runs[1]
    assert "warns.pla:5:" in runs[0].err and "in 5 of 7 files; 2 failed" in runs[0].err


def test_the_slow_path_is_mentioned_once_unless_it_was_asked_for(cli, monkeypatch):
    monkeypatch.setattr(kernel, "COMPILED", False)
    monkeypatch.delenv("QMTOOL_KERNEL", raising=False)
    assert cli("minimize", "a.pla", "x.pla").err.count("slow path") == 1
    monkeypatch.setenv("QMTOOL_KERNEL", "python")
    assert cli("minimize", "a.pla").err == SUMMARY


def test_a_failed_file_has_every_figure_of_the_report(cli, folder):
    folder.put(**{"good.pla": XOR, "bad.pla": BROKEN})
    cli("minimize", "good.pla", "bad.pla", "--out-dir", "out", "--report", "r.json")
    good, bad = json.loads(folder.files()["r.json"])["files"]
    assert good.keys() - bad.keys() <= {"mode"} and bad["irredundant"] is None
