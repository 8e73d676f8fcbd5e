import doctest
import pickle
import re
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest
from support.command import AND_OR, BROKEN, ROOT, rows

import qmtool


def test_a_file_through_the_whole_api(folder):
    folder.put(**{"a.pla": AND_OR})
    with ThreadPoolExecutor(1) as executor:
        result = qmtool.minimize(qmtool.read(folder.path / "a.pla"), shared=True, executor=executor)
    assert (result.products, result.literals, result.lower_bound, result.products_proven) == (2, 3, 2, True)
    assert rows(qmtool.dumps(result.design, "pla")) == ["--1 1", "11- 1"]
    qmtool.write(result.design, "out.v", module="core")
    assert folder.files()["out.v"] == qmtool.dumps(result.design, "verilog", module="core")
    assert pickle.loads(pickle.dumps(result)) == result


def test_the_public_names_are_those_of_all():
    assert [getattr(qmtool, name).__name__ for name in qmtool.__all__] == qmtool.__all__
    with pytest.raises(AttributeError, match="module 'qmtool' has no attribute 'Path'"):
        qmtool.Path  # noqa: B018


def test_a_warning_is_issued_at_the_caller(capsys):
    with pytest.warns(qmtool.QmtoolWarning, match="<text>:1:.*warning") as caught:
        qmtool.parse(".p 9\n" + AND_OR, "pla")
    assert [warning.filename for warning in caught] == [__file__]
    assert capsys.readouterr() == ("", "")


def test_an_error_has_its_place_and_pickles():
    with pytest.raises(qmtool.InputError, match="<text>:3:2: error: 'O' is not an input value") as caught:
        qmtool.parse(BROKEN)
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (type(copy), str(copy), copy.location.line) == (qmtool.InputError, str(caught.value), 3)


def test_bad_calls_say_what_is_wrong(folder):
    design = qmtool.parse(AND_OR)
    with pytest.raises(qmtool.InputError, match="cannot read this file: no such file or directory"):
        qmtool.read("gone.pla")
    with pytest.raises(qmtool.InputError, match=r"the extension of out\.odd names no format; give one"):
        qmtool.write(design, "out.odd")
    with pytest.raises(qmtool.WriteError, match=r"cannot write gone/out\.v: no such file or directory"):
        qmtool.write(design, "gone/out.v")
    with pytest.raises(TypeError, match=r"expected a design from qmtool\.read or qmtool\.parse, not str"):
        qmtool.minimize("a.pla")
    assert folder.files() == {}


def test_the_manual_is_right(folder):
    shutil.copytree(ROOT / "fixtures", "fixtures")
    sessions = re.findall(r"```pycon\n(.*?)```", (ROOT / "docs/python.md").read_text("utf-8"), re.DOTALL)
    examples = doctest.DocTestParser().get_doctest("\n".join(sessions), {}, "python.md", None, 0)
    outcome = doctest.DocTestRunner().run(examples)
    assert outcome.attempted and not outcome.failed
