"""Random ROM images, wirings and damage, held to a reading that looks at one address at a time."""

from itertools import product

import pytest
from hypothesis import note
from hypothesis import strategies as st
from support.designs import designs
from support.fuzzing import RANDOMS, examples, load
from support.images import END, image_tables, record
from support.texts import write
from support.truth import implements, truth_tables

import qmtool
from qmtool.logic.errors import InputError, LimitError

PIECES = [b"", b"0", b"F", b"O", b":", b"\n", b" ", b";", b"\0", b"\xff", b"\x1a", END.encode()]


@pytest.mark.parametrize("name", ["rom", "ihex"])
@examples(30, design=designs(), random=RANDOMS)
def test_a_design_comes_back_through_any_wiring(name, design, random):
    address, data = (
        [*design.inputs, *"-" * random.randrange(3)],
        [*design.outputs, *"-" * random.randrange(20)],
    )
    for lines in (address, data):
        random.shuffle(lines)
    wiring = {"address_lines": address, "data_lines": data}
    assert qmtool.verify(design, load(write(design, name, **wiring)[0], name, **wiring)[0])
    plain = load(write(design, name)[0], name)[0]
    assert implements(truth_tables(plain)[-len(design.outputs) :], truth_tables(design))
    assert qmtool.verify(design, plain)


@examples(
    150, width=st.integers(1, 6), unlisted=st.sampled_from([None, "zero", "one", "dont-care"]), random=RANDOMS
)
def test_held_and_dropped_lines_and_gaps(width, unlisted, random):
    lines = [random.choice(["0", "1", "-", f"a{k}", f"a{k}"]) for k in range(width)]
    heeded, values, kept = random.getrandbits(width), random.randbytes(1 << width), random.choice([0.7, 1])
    memory = {at: values[at & heeded] for at in range(1 << width) if not at or random.random() < kept}
    text = (
        "".join(record(at, [byte]) for at, byte in random.sample(sorted(memory.items()), len(memory))) + END
    )
    gap, words = {"zero": 0, "one": 255}.get(unlisted), {}
    for bits in product(*({"0": "0", "1": "1"}.get(line, "01") for line in lines)):
        point = tuple(bit for bit, line in zip(bits, lines, strict=True) if line[0] == "a")
        words.setdefault(point, set()).add(memory.get(int("".join(bits), 2), gap))
    found = [words[point] for point in sorted(words)]
    if any(len(each - {None}) > 1 or (None in each and not unlisted) for each in found):
        with pytest.raises(InputError, match=r"depends on it|a gap"):
            load(text, "ihex", address_lines=lines, unlisted=unlisted)
    else:
        design = load(text, "ihex", address_lines=lines, unlisted=unlisted)[0]
        assert truth_tables(design) == image_tables([max(each - {None}, default=None) for each in found])


@examples(150, changes=st.integers(1, 3), random=RANDOMS)
def test_damaged_intel_hex_is_never_misread_in_silence(changes, random):
    image = random.randbytes(16)
    data = ("".join(record(at, image[at : at + 4]) for at in range(0, 16, 4)) + END).encode()
    for _ in range(changes):
        at, piece = random.randrange(len(data) + 1), random.choice(PIECES)
        data = data[:at] + piece + (b"" if random.random() < 0.1 else data[at + random.randrange(2) :])
    note(data)
    try:
        design, warnings = load(data, "ihex")
    except (InputError, LimitError) as error:
        assert 1 <= error.location.line <= len(data.splitlines()) + 1
        assert 1 <= error.location.column <= len(error.location.text) + 1
        return
    # An end-of-file record or a comment sign in the right place leaves a sound file of a smaller ROM.
    size = 1 << len(design.inputs)
    shortened = size < 16 and (b";" in data or END.encode() in data)
    assert warnings or truth_tables(design) == image_tables(image[:size] if shortened else image)


@examples(100, data=st.binary(max_size=70) | st.text("01. io\n:", max_size=70).map(str.encode))
def test_any_bytes_are_an_image_or_get_a_located_error(data):
    try:
        design = load(data, "rom")[0]
    except InputError as error:
        assert error.location.line == 1
        assert len(data).bit_count() != 1 or "--from" in error.message
    else:
        assert truth_tables(design) == image_tables(data)
