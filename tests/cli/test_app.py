import re
import subprocess
import sys
from unittest.mock import Mock

import pytest
from support.command import AND_OR, ROOT
from support.tools import require, run

import qmtool
from qmtool import kernel
from qmtool.cli import flags
from qmtool.cli.app import COMMANDS


@pytest.mark.parametrize("command", [(), *zip(COMMANDS)])
def test_every_help_has_an_example_and_suits_any_terminal(cli, command):
    ran = cli(*command, "--help")
    assert ran.status == 0
    assert " ".join(["qmtool", *command]) in ran.out.partition("Example")[2]
    assert ran.out.isascii()


def test_the_list_of_commands_cuts_no_line_short(cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    lines = cli("--help").out.partition("Commands:\n")[2].splitlines()
    assert [line.split()[0] for line in lines] == list(COMMANDS)
    assert not any(line.endswith("...") for line in lines)


@pytest.mark.parametrize("command", COMMANDS)
def test_the_manual_has_every_flag(cli, command):
    page = {"explain": "explain", "warm": "make"}.get(command, "commands")
    manual = "".join((ROOT / f"docs/{name}.md").read_text(encoding="utf-8") for name in {page, "commands"})
    listed = re.findall(r"(?m)^  (?:-\w, )?(--?[\w-]+)", cli(command, "--help").out)
    assert [flag for flag in listed if not re.search(rf"[` ]{flag}[` ]", manual)] == []


@pytest.mark.parametrize(
    ("compiled", "name"), [(True, "compiled C++ kernel"), (False, "Python kernel, the slow path")]
)
def test_the_version_names_the_kernel(cli, monkeypatch, compiled, name):
    monkeypatch.setattr(kernel, "COMPILED", compiled)
    assert cli("--version").out == f"qmtool {qmtool.__version__} ({name})\n"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("", "Usage: qmtool"),
        ("minimise", "No such command 'minimise'. Did you mean 'minimize'?"),
        ("minimize", "name a FILE, '-' for standard input, or an expression with -e."),
        ("minimize - -", "standard input ('-') can be read only once."),
        ("minimize a.pla -o b.pla --out-dir c", "give -o or --out-dir, not both."),
        ("minimize a.pla c.pla -o b.pla", "2 inputs cannot go to one file; use --out-dir"),
        ("minimize a.pla a.pla -o b.pla", "2 inputs cannot go to one file; take them one by one"),
        ("minimize a.pla -o .", "is a directory"),
        ("minimize a.pla --out-dir a.pla", "is a file"),
        ("minimize a.pla --to vhdl", "'vhdl' is not a format; use one of pla"),
        ("minimize a.pla --from vhdl", "'vhdl' is not a format; use one of pla"),
        ("minimize a.pla --effort 1 --time-limit 1", "give an effort or a time limit, not both"),
        ("minimize a.pla --time-limit nan", "the time limit must be a number of seconds"),
        ("minimize a.pla --memory-limit 1", "the memory limit must be at least"),
        ("minimize a.pla --jobs -1", "-1 is not in the range"),
    ],
)
def test_bad_usage_is_status_2(cli, folder, words, message):
    folder.put(**{"a.pla": AND_OR})
    ran = cli(*words.split())
    assert (ran.status, ran.out, list(folder.files())) == (2, "", ["a.pla"])
    assert message in ran.err


def documented_line(shell):
    (line,) = re.findall(rf"\| {shell} \| `(.*)`", (ROOT / "docs/commands.md").read_text(encoding="utf-8"))
    return line.replace("\\|", "|")


@pytest.mark.parametrize(
    ("shell", "question", "answer"),
    [
        ("zsh", "print $_comps[qmtool]", "_qmtool_completion"),
        ("fish", "complete --do-complete 'qmtool convert --to d'", "dimacs"),
    ],
)
def test_the_documented_line_turns_on_completion(
    folder, programs_on_path, monkeypatch, shell, question, answer
):
    for name in ("HOME", "ZDOTDIR", "XDG_CONFIG_HOME", "XDG_DATA_HOME"):
        monkeypatch.setenv(name, str(folder.path))
    assert run(require(shell), "-c", f"{documented_line(shell)}; {question}", cwd=".").split() == [answer]


def test_the_documented_line_turns_on_completion_in_bash(programs_on_path):
    script = f"""{documented_line("bash")}
        for words in "mini" "minimize --sh" "convert --to d" "convert --from d"; do
            COMP_WORDS=(qmtool $words) COMPREPLY=()
            COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
            _qmtool_completion qmtool
            echo "${{COMPREPLY[@]}}"
        done"""
    assert run(require("bash"), "-c", script, cwd=".") == "minimize\n--shared\ndimacs\ndimacs\n"


def test_wildcards_are_expanded_where_the_shell_does_not(folder, monkeypatch):
    folder.put(**{"b.pla": "", "a.pla": "", "[a].v": "", "a.v": ""})
    monkeypatch.setattr(flags, "sys", Mock(platform="win32"))
    paths = [given.path for given in flags.open_inputs(["*.pla", "[a].v", "*.blif"])]
    assert paths == ["a.pla", "b.pla", "[a].v", "*.blif"]


def test_a_small_run_imports_nothing_heavy(folder, child_environment):
    folder.put(**{"a.pla": AND_OR})
    script = "import sys, qmtool.cli; qmtool.cli.main('minimize a.pla -o a.v'.split()); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "a.v" in folder.files()
    assert not {"highspy", "numpy", "pyeda", "multiprocessing", "importlib.metadata"} & set(loaded)
