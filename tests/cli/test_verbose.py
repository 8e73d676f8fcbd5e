"""`--verbose`, and the stages that the library gives."""

import re

import pytest
from support.families import table

import qmtool
from qmtool import kernel, tuning
from qmtool.setcover import integer_program
from qmtool.setcover.core_search import CoreSearch

RING = "y = (a ^ b) | (b ^ c); z = a ^ b ^ c;\n"
STAGES = ["read", "collapse", "check", "primes", "chart", "reduction", "cover", "bound", "result"]


@pytest.mark.parametrize("files", [["a.eqn"], ["a.eqn", "b.eqn"]])
@pytest.mark.parametrize("jobs", [1, 2])
def test_every_stage_is_told_and_the_result_stays(cli, folder, files, jobs):
    folder.put(**dict.fromkeys(files, RING))
    plain = cli("minimize", *files, "--out-dir", "plain")
    told = cli("minimize", *files, "--out-dir", "told", "--verbose", "--jobs", jobs)
    names = re.findall(r"(?m)^a\.eqn: (?:y: )?(\w+)(?: \(.*?\))?: \d+\.\d+ s", told.err)
    assert list(dict.fromkeys(names)) == STAGES
    assert folder.files()["plain/a.eqn"] == folder.files()["told/a.eqn"]
    assert set(plain.err.splitlines()) < set(told.err.splitlines())


def test_an_engine_says_why_it_gave_up_and_the_others_get_the_credit(monkeypatch, capsys):
    monkeypatch.setattr(kernel, "primes_by_table", lambda *_: None)
    stages = qmtool.minimize(qmtool.parse(table("band 5 2 3"))).stages
    [primes] = [stage for stage in stages if stage.name == "primes"]
    assert (primes.engine, primes.subject) == ("full chart", "y0")
    assert primes.note.startswith("gave up: there are more than")
    assert stages[-2].sizes == {"products": 10, "bound": 10}
    assert stages[-2].note.endswith("bound by witnesses")
    assert capsys.readouterr() == ("", "")


def test_a_warning_from_deep_in_the_search_reaches_the_user_once(cli, folder, monkeypatch):
    def fail(rows, weights, start, scale, budget):
        budget.warnings.append("HiGHS could not start")
        return start, False

    monkeypatch.setattr(integer_program, "solve", fail)
    monkeypatch.setattr(CoreSearch, "_raise_floor", lambda *_: None)
    monkeypatch.setattr(CoreSearch, "_branch", lambda *_: None)
    monkeypatch.setattr(tuning, "FIRST_HIGHS_EFFORT", 1)
    folder.put(**{"a.pla": table("band 4 1 3")})
    ran = cli("minimize", "a.pla", "--effort", 1)
    assert (ran.status, ran.err.count("a.pla:1:1: warning: HiGHS could not start")) == (0, 1)
    with pytest.warns(qmtool.QmtoolWarning, match="HiGHS"):
        qmtool.minimize(qmtool.read("a.pla"), effort=1)


def test_warnings_keep_their_place_among_the_stages_with_several_jobs(cli, folder):
    folder.put(**dict.fromkeys(["a.eqn", "b.eqn"], "y = a & b # c & d\n"))
    words = "minimize", "a.eqn", "b.eqn", "--out-dir", "out", "--verbose", "--jobs"
    one, two = (re.sub(r"\d+\.\d+ s", "", cli(*words, jobs).err) for jobs in (1, 2))
    assert one == two and one.startswith("a.eqn:1:11: warning")
