import subprocess
import sys
from pathlib import Path

import pytest
from support.texts import refusal

import qmtool
from qmtool.formats import registry, sniff
from qmtool.formats.source import Source
from qmtool.logic.errors import InputError

SAMPLES = [
    ("pla", "in=decode\n.I 2\n.O 1\n11 1\n"),
    ("blif", "# .i 2\n.model m\n.inputs a\n"),
    ("verilog", "/* y = a */\nmodule m (input a, output y);\nassign y = a;\n"),
    ("verilog", "assign y = a;\n"),
    ("dimacs", "c a = b\np cnf 2 1\n1 2 0\n"),
    ("eqn", "INORDER = a b;\ny = a * b;\n"),
    ("eqn", "f(A,B) = Σm(0,\n1,1)\n"),
    ("csv", "p;q;;y\n0;1;;X\n"),
    ("table", "op[1..0] en | y\n 0-  - | 0\n"),
    (None, "Dear reader,\nthis is no logic.\n"),
]


@pytest.mark.parametrize(("name", "text"), SAMPLES)
def test_content_is_recognised(name, text):
    assert sniff.guess(text) == name


def test_names_and_extensions_in_any_case():
    assert registry.for_path("A.PLA") is registry.by_name("Pla")
    assert registry.for_path("a.min.v").name == "verilog"
    assert registry.for_path("a.doc") is registry.for_path("pla") is None


@pytest.mark.parametrize("path", ["-", "table.esp"])
def test_content_decides_where_the_extension_does_not(path):
    assert registry.detect(Source.of(".i 1\n.o 1\n", path)).name == "pla"


def test_a_file_in_another_format_than_its_extension_says():
    assert refusal(".model m\n.inputs a\n.outputs a\n.end\n") == (
        "t.pla:1:1: error: the extension says pla, but the content looks like blif; "
        "rename the file or pass --from blif"
    )


def test_a_format_that_would_fail_too_is_not_advised():
    assert refusal(".model m\n.inputs a\n.names a\n2\n") == (
        "t.pla:1:1: error: the extension says pla, but the content looks like blif, "
        "and as that it has a fault on line 4: stray word '2'; expected a row or a directive"
    )


@pytest.mark.parametrize(
    ("name", "text"),
    [
        *((name or "table", text) for name, text in SAMPLES),
        ("pla", "A title\n00 | 1\n.i 2\n.o 1\n"),
        ("table", "y = a + b\na b y\n0 0 0\n0 1 1\n1 0 1\n1 1 1\n"),
        ("table", "a\tb\t|\ty\n0\t0\t|\t0\n"),
        ("csv", "y = p and q\np,q,y\nT,T,T\nT,F,F\nF,T,F\nF,F,F\n"),
        ("eqn", "a & ~b | c\n"),
        ("eqn", "Or(a, b)\n"),
        ("eqn", "/q := d\n"),
        ("dimacs", "1 -2 0\n2 3 0\n"),
    ],
)
def test_txt_says_nothing_of_the_format(name, text):
    assert registry.detect(Source.of(text, "t.TXT")).name == name


def test_unknown_formats():
    assert "t:1:1: error: cannot tell the file's format; pass --from with one of eqn" in refusal("hello", "t")
    with pytest.raises(InputError, match="'edif' is not a format; use one of pla, blif, "):
        registry.by_name("edif")


@pytest.fixture
def install(tmp_path, monkeypatch):
    def plug_in(module, text):
        info = tmp_path / f"{module}-1.dist-info"
        info.mkdir()
        (info / "METADATA").write_text(f"Name: {module}\nVersion: 1\n")
        (info / "entry_points.txt").write_text(f"[qmtool.formats]\ntoy = {module}:FORMAT\n")
        (tmp_path / f"{module}.py").write_text(text)
        monkeypatch.syspath_prepend(tmp_path)

    return plug_in


def test_a_plug_in_is_found_by_name_and_extension(install):
    install(
        "toy", "from qmtool.formats.format import Format\nFORMAT = Format(name='toy', extensions=('.toy',))"
    )
    assert registry.for_path("a.TOY") is registry.by_name("toy")
    assert refusal(".i 1", "a.toy") == "a.toy:1:1: error: the toy format can be written but not read"


def test_a_broken_plug_in_harms_no_built_in_format(install):
    install("broken", "raise RuntimeError('no licence')")
    assert registry.for_path("a.pla").name == "pla"
    with pytest.raises(InputError, match="the format plug-in 'toy' cannot be loaded: no licence"):
        registry.by_name("toy")


def test_choosing_a_format_imports_none():
    code = "import sys; from qmtool.formats import registry; registry.for_path('a.v'); print(*sys.modules)"
    root = Path(qmtool.__file__).parent.parent
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=root, text=True).split()
    assert not {"lark", "qmtool.formats.pla", "qmtool.formats.verilog"} & set(loaded)
