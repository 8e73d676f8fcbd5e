"""Runs the `console`, `pycon` and `python` blocks of the README and of every page under docs/.

A page's blocks run in order, in one folder that holds `fixtures/`, and its Python blocks share their
names. What is shown must be what is printed, on either stream; `...` stands for any text.
"""

import doctest
import re
import shutil
import subprocess
import textwrap

import pytest
from support.command import ROOT
from support.tools import require_pyeda

PAGES = ["README.md", *sorted(path.relative_to(ROOT).as_posix() for path in ROOT.glob("docs/**/*.md"))]
BLOCK = re.compile(r"(?ms)^( *)```(\w*)\n(.*?)^\1```$")
COMMAND = re.compile(r"(?m)^\$ ((?:.*\\\n)*.*)\n")
OPTIONS = doctest.ELLIPSIS | doctest.REPORT_UDIFF


def run_console(block, _names):
    before, *pieces = COMMAND.split(block)
    assert pieces and not before, "a console block starts with a command, after '$ '"
    for command, shown in zip(pieces[::2], pieces[1::2], strict=True):
        streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        printed = subprocess.run(command, shell=True, encoding="utf-8", check=False, **streams).stdout
        if not doctest.OutputChecker().check_output(shown, printed, OPTIONS):
            assert printed == shown, f"$ {command}"


def run_session(block, names):
    session, report = doctest.DocTestParser().get_doctest(block, {}, "pycon", None, None), []
    session.globs = names
    result = doctest.DocTestRunner(optionflags=OPTIONS).run(session, out=report.append, clear_globs=False)
    assert result.attempted and not result.failed, "".join(report)


RUNNERS = {"console": run_console, "pycon": run_session, "python": exec}


def run_examples(text):
    names = {}
    for _, language, block in BLOCK.findall(text):
        if language in RUNNERS:
            if language != "console" and "pyeda" in block:
                require_pyeda()
            RUNNERS[language](textwrap.dedent(block), names)


@pytest.mark.parametrize("page", PAGES)
def test_the_examples_print_what_they_show(folder, programs_on_path, page):
    shutil.copytree(ROOT / "fixtures", "fixtures")
    run_examples((ROOT / page).read_text(encoding="utf-8"))


@pytest.mark.parametrize("block", ["console\n$ echo a\nb", "console\n$ echo a", "pycon\n>>> 1\n2"])
def test_a_wrong_example_is_caught(block):
    with pytest.raises(AssertionError):
        run_examples(f"```{block}\n```\n")


def anchors(path):
    headings = re.findall(r"(?m)^#+ (.*)", BLOCK.sub("", path.read_text(encoding="utf-8")))
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES)
def test_every_link_leads_somewhere(page):
    prose = re.sub(r"`[^`\n]*`", "", BLOCK.sub("", (ROOT / page).read_text(encoding="utf-8")))
    for name, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", prose):
        target = (ROOT / page).parent / name if name else ROOT / page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), f"{name}#{anchor}"
