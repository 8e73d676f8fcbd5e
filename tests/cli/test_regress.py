import json
import shlex
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest
from support.command import AND_OR, BROKEN, ROOT, XOR
from support.functions import function_of
from support.tools import require_pyeda

from qmtool.minimizer import driver
from qmtool.regress import espresso

LEAST = ".i 3\n.o 1\n11- 1\n--1 1\n.e\n"


def says(text):
    return f"printf %s {shlex.quote(text)}"


@pytest.fixture
def regress(cli, folder):
    """Runs `regress` against a shell script as espresso."""
    folder.put(**{"a.pla": AND_OR})

    def run(*words, script=None):
        folder.put(fake=f"#!/bin/sh\n{script or says(LEAST)}\n")
        Path("fake").chmod(0o755)
        return cli("regress", "--espresso", "fake", *words)

    return run


def entries(path):
    return json.loads(Path(path).read_text())["files"]


@pytest.mark.parametrize("mode", [[], ["--shared"]])
def test_no_fixture_is_larger_than_pyedas(cli, mode):
    require_pyeda()
    ran = cli("regress", ROOT / "fixtures", ROOT / "fixtures/decoder", *mode, "--report", "r.json")
    assert ran.status == 0, ran.err
    assert len(entries("r.json")) >= 3
    assert {entry["verdict"] for entry in entries("r.json")} <= {"equal", "smaller"}


def test_pyeda_takes_every_kind_of_function(cli, folder):
    require_pyeda()
    tables = {
        "r.pla": ".i 2\n.o 2\n.type r\n00 0~\n1- ~0\n",
        "fdr.PLA": ".i 2\n.o 1\n.type fdr\n1- 1\n-1 -\n0- 0\n",
        "phase.pla": ".i 2\n.o 1\n.phase 0\n1- 1\n-1 1\n",
        "none.pla": ".i 2\n.o 1\n.e\n",
        "constant.eqn": "y = 1;\nz = 0;\n",
        "levels.eqn": "t = a ^ b;\ny = t * c;\n",
        "notes.txt": "not a table",
    }
    folder.put(**{f"in/{name}": text for name, text in tables.items()})
    ran = cli("regress", "in")
    assert ran.status == 0
    assert [line.split(": ")[:2] for line in ran.err.splitlines()] == [["in/fdr.PLA:6:4", "warning"]]
    assert ran.out.endswith("6 files: 6 equal\n")


def test_the_table(regress):
    ran = regress("a.pla", script=says(AND_OR))
    assert [
        [word for word in line.split() if not word[0].isdigit() or "." not in word]
        for line in ran.out.splitlines()
    ] == [
        ["qmtool", "fake"],
        ["file", "products", "literals", "proven", "seconds", "products", "literals", "seconds", "verdict"],
        ["a.pla", "2", "3", "both", "4", "11", "smaller"],
        ["total", "2", "3", "1/1", "4", "11", "1", "file:", "1", "smaller"],
    ]


@pytest.mark.parametrize(("mode", "flags"), [([], "-Dso\n"), (["--shared"], "\n")])
def test_the_reference_runs_in_our_mode(regress, folder, mode, flags):
    regress("a.pla", *mode, script='echo "$@" > flags')
    assert folder.files()["flags"] == flags


@pytest.mark.parametrize(
    ("rows", "proven", "verdict", "message"),
    [
        (["110 1", "--1 1"], False, "larger", "our cover has 2 products and 4 literals, and the reference's"),
        (["110 1", "--1 1"], True, "wrong", "has 2 products and 3 literals, so our proof is false"),
        (["--1 1"], False, "wrong", "our cover is wrong for y at 110"),
    ],
)
def test_a_worse_or_wrong_cover_fails(regress, monkeypatch, rows, proven, verdict, message):
    minimize, cover = driver.minimize, function_of(rows, "0")

    def spoiled(design, options, **_):
        figures = {"products": len(rows), "literals": cover.cubes.literals, "literals_proven": proven}
        return replace(minimize(design, options), design=replace(design, logic=cover), **figures)

    monkeypatch.setattr(driver, "minimize", spoiled)
    ran = regress("a.pla", "--junit", "j.xml")
    assert ran.status == 1
    assert message in ran.err
    assert ElementTree.parse("j.xml").find("testsuite/testcase/failure").get("type") == verdict


@pytest.mark.parametrize(
    ("script", "ending", "fault"),
    [
        (says(".i 3\n.o 1\n--1 1\n"), "wrong", "its cover is wrong for y at 110"),
        (says(XOR), "wrong", "its answer cannot be read: it has .i 2 and .o 1"),
        ("true", "wrong", "its answer cannot be read: the file is empty"),
        ("echo no >&2; exit 4", "crashed", "it ended with status 4: no"),
        ("kill -KILL $$", "crashed", "it was killed by signal 9"),
        ("exec sleep 60", "timeout", "it did not end within 0.1 s"),
    ],
)
def test_a_fault_of_the_reference_is_not_ours(regress, script, ending, fault):
    ran = regress(
        "a.pla", "--timeout", 0.1 if ending == "timeout" else 60, "--report", "r.json", script=script
    )
    assert (ran.status, ran.err) == (0, f"a.pla:1:1: warning: the reference failed: {fault}\n")
    assert entries("r.json")[0]["verdict"] == f"reference {ending}"


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_bad_file_stops_no_other_and_its_name_stays_text(regress, folder, jobs):
    folder.put(**{"<b>&\x1b.pla": BROKEN})
    ran = regress("<b>&\x1b.pla", "a.pla", "--jobs", jobs, "--junit", "j.xml", "--report", "r.json")
    assert ran.status == 2
    assert "\x1b" not in ran.out + ran.err
    assert [entry["verdict"] for entry in entries("r.json")] == ["error", "equal"]
    suite = ElementTree.parse("j.xml").find("testsuite")
    assert [suite.get(key) for key in ("tests", "failures", "errors")] == ["2", "0", "1"]
    assert [case.get("name") for case in suite] == ["<b>&\\x1b.pla", "a.pla"]


def test_ctrl_c_leaves_a_report(regress, monkeypatch):
    def interrupted(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr(driver, "minimize", interrupted)
    assert regress("a.pla", "--report", "r.json").status == 130
    assert entries("r.json")[0]["error"] == "a.pla:1:1: error: interrupted"


@pytest.mark.parametrize(
    ("old", "status", "said"),
    [
        ({}, 0, ""),
        ({"products": 3, "literals": 1}, 0, ""),
        ({"products": None}, 0, ""),
        ({"products": 1}, 1, "error: worse than the baseline: 2 products, up from 1"),
        ({"literals": 2, "path": "moved/a.pla"}, 1, "error: worse than the baseline: 3 literals, up from 2"),
        ({"path": "b.pla"}, 0, "warning: the baseline has no entry for this file"),
    ],
)
def test_a_baseline(cli, regress, folder, old, status, said):
    cli("minimize", "./a.pla", "--report", "old.json")
    folder.put(**{"old.json": json.dumps({"version": 1, "files": [entries("old.json")[0] | old]})})
    ran = regress("a.pla", "--baseline", "old.json")
    assert (ran.status, ran.err) == (status, said and f"a.pla:1:1: {said}\n")


def test_a_lost_proof_is_worse(regress):
    regress("a.pla", "--report", "old.json")
    ran = regress("a.pla", "--baseline", "old.json", "--effort", 0)
    assert (ran.status, ran.err) == (
        1,
        "a.pla:1:1: error: worse than the baseline: the products are no longer proven least\n",
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"version": 2}', "1:1: error: this baseline has version 2, and this qmtool reads up to 1"),
        ('{"version": 1, "files": [3]}', "1:1: error: this baseline is not a report; make one with --report"),
        ('{"version": x}', "1:13: error: this baseline is not JSON: expecting value"),
    ],
)
def test_an_unfit_baseline_is_refused(regress, folder, text, message):
    folder.put(old=text)
    ran = regress("a.pla", "--baseline", "old")
    assert (ran.status, ran.out, ran.err.splitlines()[0]) == (2, "", f"old:{message}")


def test_a_baseline_of_another_mode_is_refused(cli, regress):
    cli("minimize", "a.pla", "--shared", "--report", "old")
    assert regress("a.pla", "--baseline", "old").err == (
        "old:1:1: error: this baseline was made in the mode 'shared', and this run's is 'each'\n"
    )


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["empty"], "empty:1:1: error: this folder has no PLA, BLIF or equation file"),
        (["a.pla", "--junit", "a.pla"], "the JUnit file would overwrite the input a.pla; write it elsewhere"),
        (["a.pla", "--timeout", "nan"], "the timeout must be above 0 and at most 1,000,000 seconds"),
        (["a.pla", "--espresso", "./no"], "cannot run './no' as espresso: there is no such program"),
    ],
)
def test_refusals_come_before_any_work(regress, words, message):
    Path("empty").mkdir()
    ran = regress(*words)
    assert (ran.status, ran.out) == (2, "")
    assert ran.err.endswith(f"{message}\n")


def test_without_pyeda_it_says_how_to_get_it(cli, monkeypatch):
    monkeypatch.setattr(espresso, "find_spec", lambda _: None)
    ran = cli("regress", "a.pla")
    assert ran.status == 2
    assert ran.err.endswith('CFLAGS="-O2 -Wno-incompatible-pointer-types" pip install pyeda\n')


def test_a_latch_is_compared_as_plain_logic(regress, folder):
    folder.put(**{"q.eqn": "Q = D*E + Q*/E + D*Q\n"})
    ran = regress("q.eqn", "--report", "r.json", script=says(".i 3\n.o 1\n11- 1\n-01 1\n.e\n"))
    assert (ran.status, entries("r.json")[0]["verdict"]) == (0, "equal")
