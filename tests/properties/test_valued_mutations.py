"""Damaged multiple-valued PLAs give a located error or a right answer, and nothing else."""

import re

import pytest
from hypothesis import note
from hypothesis import strategies as st
from support.command import ROOT
from support.fuzzing import RANDOMS, examples, load
from support.texts import write
from support.valued import implements, meaning, random_valued

import qmtool
from qmtool.logic.errors import InputError, LimitError

SAMPLES = [path.read_text() for path in sorted((ROOT / "fixtures/valued").glob("*.pla"))]
PIECES = [*"01-~2*| \t\n#é", "ANY", "-3", "9" * 30, "(null)", "var=1", "\n.kiss\n", "\n.label var=2 a\n"]
PIECES += ["\n.type fr\n", "\n.phase 0\n", "\n#.phase 0\n", "\n.e\n", "\n.mv 3 1 2 1\n", "\n.i 1\n"]
MOST_COLUMNS = 16


def _is_plain(text):
    """Whether a few lines can read it: no names, and a blank between the parts of each row."""
    head = re.match(r"\.mv \d (\d)((?: \d)+) (\d)\n\.type \w+\n", text)
    if not head or not head[2]:
        return False
    parts = [f"[-01]{{{head[1]}}}"] * (head[1] != "0") + [f"[01]{{{size}}}" for size in head[2].split()]
    return bool(re.fullmatch(rf"(?:{' '.join(parts)} [-01~]{{{head[3]}}}\n)*", text[head.end() :]))


@pytest.mark.filterwarnings("ignore::qmtool.QmtoolWarning")
@examples(120, changes=st.integers(1, 2), random=RANDOMS)
def test_a_damaged_table(changes, random):
    text = random.choice(SAMPLES) if random.random() < 0.6 else random_valued(random).text
    for _ in range(changes):
        parts = re.findall(random.choice([r"(?s).", r"\w+|\W", r".*\n|.+"]), text) or [""]
        at, other, piece = random.randrange(len(parts)), random.choice(parts), random.choice(PIECES)
        parts[at] = random.choice(["", parts[at] * 2, other, piece, piece + parts[at]])
        text = "".join(parts)
    note(text)
    try:
        design = load(text, "pla")[0]
    except (InputError, LimitError) as error:
        assert 1 <= error.location.line <= text.count("\n") + 2
        return
    if not design.variables or len(design.logic.inputs) > MOST_COLUMNS:
        return
    written = write(design, "pla")[0]
    table = meaning(written).table
    if _is_plain(text):
        assert table == meaning(text).table
    result = qmtool.minimize(design, shared=random.random() < 0.5, phase=random.choice(["keep", "best"]))
    cover = write(result.design, "pla")[0]
    assert implements(meaning(cover).table, table)
    assert qmtool.verify(design, load(cover, "pla")[0])
