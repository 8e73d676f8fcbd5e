"""A damaged GAL source gives a located error, or a result that assembles and means the same."""

import re
from contextlib import suppress

import pytest
from hypothesis import note
from hypothesis import strategies as st
from support.command import ROOT
from support.fuzzing import RANDOMS, examples, load
from support.gal import assemble, random_source
from support.texts import write

import qmtool

PIECES = [*"/!*&+#^()=;.\n _1é", ".R", ".T", ".E", "NC", "GND", "VCC", "AR", "DESCRIPTION", "\nt = A + Y\n"]


@pytest.mark.filterwarnings("ignore::qmtool.QmtoolWarning")
@examples(150, changes=st.integers(0, 2), random=RANDOMS)
def test_a_damaged_source(changes, random):
    text = random.choice([(ROOT / "fixtures/gal/port.pld").read_text(), random_source(random)])
    for _ in range(changes):
        parts = re.findall(random.choice([r"\w+|\W", r".*\n"]), text)
        at, other, piece = random.randrange(len(parts)), random.choice(parts), random.choice(PIECES)
        parts[at] = random.choice(["", other, piece, piece + parts[at], other + parts[at]])
        text = "".join(parts)
    note(text)
    try:
        design = load(text, "galasm")[0]
    except qmtool.InputError as error:
        assert 1 <= error.location.line <= text.count("\n") + 1
        assert 1 <= error.location.column <= len(error.location.text) + 1
        return
    result = qmtool.minimize(design, phase=random.choice(["keep", "best"]), feedback=random.random() < 0.5)
    if not result.fit:
        return
    written, warnings = write(result.design, "galasm")
    assert qmtool.verify(design, load(written, "galasm")[0])
    if any("only GALasm" in warning for warning in warnings):
        return
    before, after = None, assemble(written)
    with suppress(AssertionError, KeyError):  # it uses what only qmtool reads
        before = assemble(text)
    if before:
        pins = sorted({pin for _, products in before.sums.values() for each in products for pin, _ in each})
        assert all(before.table(key, pins) == after.table(key, pins) for key in before.sums)
