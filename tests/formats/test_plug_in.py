"""The manual's plug-in is installed, and used from the command line and from Python."""

import re
import tomllib
from importlib import import_module

import pytest
from support.command import AND_OR, ROOT, finish, rows, start

import qmtool
from qmtool import plugin

PAGE = (ROOT / "docs/formats/plug-ins.md").read_text(encoding="utf-8")
BLOCKS = dict(re.findall(r"(?s)```(toml|python)\n(.*?)```", PAGE))


@pytest.fixture(autouse=True)
def installed(tmp_path_factory, monkeypatch):
    """What an installer leaves in site-packages."""
    site, project = tmp_path_factory.mktemp("site"), tomllib.loads(BLOCKS["toml"])["project"]
    [(group, entries)] = project["entry-points"].items()
    [(name, target)] = entries.items()
    info = site / "qmtool_bits-1.0.dist-info"
    info.mkdir()
    (info / "METADATA").write_text(f"Name: {project['name']}\nVersion: {project['version']}\n")
    (info / "entry_points.txt").write_text(f"[{group}]\n{name} = {target}\n")
    (site / f"{target.partition(':')[0]}.py").write_text(BLOCKS["python"])
    monkeypatch.syspath_prepend(site)
    monkeypatch.setenv("PYTHONPATH", str(site))


def test_every_command_takes_it(cli, folder):
    folder.put(**{"f.pla": AND_OR})
    assert cli("convert", "f.pla", "-o", "f.bits").status == 0
    assert folder.files()["f.bits"] == "01010111\n"
    assert cli("verify", "f.pla", "f.bits").status == 0
    assert rows(cli("minimize", "f.bits", "--to", "pla").out) == ["--1 1", "11- 1"]
    assert cli("convert", "-", "--from", "bits", stdin="01-1").out == "01-1\n"


def test_worker_processes_find_it(child_environment, folder):
    folder.put(**{"a.bits": "0111\n", "b.bits": "0-01\n"})
    assert finish(start("minimize", "a.bits", "b.bits", "--jobs", "2", "--out-dir", "out")).status == 0
    assert (folder.files()["out/a.bits"], folder.files()["out/b.bits"]) == ("0111\n", "0101\n")


def test_its_errors_are_shown_like_any_other(cli, folder):
    folder.put(**{"f.bits": "01O1\n"})
    ran = cli("stats", "f.bits")
    assert (ran.status, ran.err.splitlines()[0]) == (2, "f.bits:1:3: error: 'O' is not 0, 1 or -")


def test_python_takes_it():
    assert qmtool.dumps(qmtool.parse("y = a ^ b"), "bits") == "0110\n"


@pytest.mark.parametrize(
    ("module", "names"),
    [
        ("qmtool", "Design InputError LimitError QmtoolWarning"),
        ("qmtool.formats.format", "Format"),
        ("qmtool.logic.algebra", "exact_cover"),
        ("qmtool.logic.collapse", "as_function"),
        ("qmtool.logic.cover", "Cover"),
        ("qmtool.logic.function", "DONT_CARE OFF ON SILENT Function"),
    ],
)
def test_the_imports_of_the_first_release_still_work(module, names):
    for name in names.split():
        assert getattr(import_module(module), name) is getattr(plugin, name)
