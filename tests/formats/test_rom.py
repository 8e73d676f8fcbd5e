"""ROM images, raw and as Intel HEX. The records here are made without bincopy."""

import gzip
from random import Random

import pytest
from support.fuzzing import load
from support.images import END, image_tables, record
from support.texts import read, write
from support.truth import truth_tables

import qmtool
from qmtool.logic import limits
from qmtool.logic.errors import InputError, LimitError

HALF_ADDER = read(".i 2\n.o 2\n.ilb a b\n.ob carry sum\n01 01\n10 01\n11 10\n")[0]
BYTES = bytes([0x81, 0x02, 0x40, 0xFF])


def complaint(data, name, error=InputError, **options):
    with pytest.raises(error) as caught:
        load(data, name, **options)
    return str(caught.value).split("\n")[0]


def image(data, name, **options):
    """The bytes of the image that a file is read as."""
    return write(load(data, name, **options)[0], "rom")[0]


@pytest.mark.parametrize(("data", "name"), [(BYTES, "rom"), (record(0, BYTES) + END, "ihex")])
def test_lines_are_numbered_from_the_most_significant(data, name):
    design, warnings = load(data, name)
    assert (design.inputs, " ".join(design.outputs)) == (("A1", "A0"), "D7 D6 D5 D4 D3 D2 D1 D0")
    assert truth_tables(design) == ["1001", "0011", "0001", "0001", "0001", "0001", "0101", "1001"]
    assert not warnings
    assert ".ilb A1 A0\n" in write(design, "pla")[0]


@pytest.mark.parametrize("data", [b"\0", bytes(64), b"\xff\xfe\r\n", b"\n" * 64, b"PK\3\4", b"\x1a" * 8])
def test_bytes_that_mean_something_in_a_text_are_data(data):
    design, warnings = load(data, "rom")
    assert (truth_tables(design), warnings) == (image_tables(data), [])


def test_lines_are_named_dropped_and_held():
    data = bytes([9, 9, 9, 9, 9, 9, 9, 9, 0x10, 0x01, 0x30, 0x21, 0x01, 0x01, 0x21, 0x21])
    design, warnings = load(data, "rom", address_lines="1, cs,-,rw", data_lines="-,-,-,oe,-,-,-,we")
    assert (design.inputs, design.outputs, warnings) == (("cs", "rw"), ("oe", "we"), [])
    assert truth_tables(design) == ["1000", "0111"]


def test_ranges_of_names():
    design = load(bytes(64), "rom", address_lines=["A15..A14", "op[0..1]", "s1..0"], data_lines="q")[0]
    assert design.inputs == ("A15", "A14", "op[0]", "op[1]", "s1", "s0")


@pytest.mark.parametrize("lines", ["-,b", "b"])
def test_a_line_that_the_data_depends_on_is_not_dropped(lines):
    assert load(bytes([1, 2, 1, 2]), "rom", address_lines=lines)[0].inputs == ("b",)
    assert complaint(bytes([1, 2, 1, 6]), "rom", address_lines=lines).startswith(
        "t.bin:1:1: error: address line 1 is dropped, but 'D2' depends on it: "
        "it differs between 0x0001 and 0x0003"
    )


def test_data_lines_that_are_not_listed_get_a_warning_unless_they_are_constant():
    assert not load(bytes([0xF1, 0xF2]), "rom", data_lines="p,q")[1]
    assert "leaves out 'D6', where" in load(bytes([0xF1, 0xB2]), "rom", data_lines="p,q")[1][0]


def test_more_than_eight_data_lines_make_wider_words():
    assert image(BYTES, "rom", data_lines="D7..D0,D15..D8") == bytes([0x02, 0x81, 0xFF, 0x40])
    design = load(BYTES, "rom", data_lines="q15..q0")[0]
    assert truth_tables(design) == image_tables([0x0281, 0xFF40], 16)
    assert write(design, "rom") == (
        BYTES,
        [
            "the 16 outputs take 2 bytes a word, the least significant first; "
            "to read the image, name them in --data-lines"
        ],
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"address_lines": "a,a"}, "--address-lines has 'a' twice"),
        ({"address_lines": "a,,b"}, "--address-lines has an empty name"),
        ({"address_lines": "a,D0"}, "an address line and a data line are both called 'D0'"),
        ({"address_lines": "a,b,c"}, "4 bytes, too few for the lines that are named: 0x0004 to 0x0007"),
        ({"data_lines": "1,q"}, "a data line cannot be held"),
        ({"data_lines": "-,-"}, "drops every line"),
        ({"data_lines": "q9999..q0"}, "lists more than 1024 lines"),
    ],
)
def test_faults_in_the_names(options, message):
    assert message in complaint(BYTES, "rom", **options)


def test_a_size_that_is_no_power_of_two():
    assert complaint(bytes(6), "rom").startswith(
        "t.bin:1:7: error: the image has 6 bytes, which is no power of two: 0x0006 to 0x0007 is missing; pass"
    )
    assert complaint(b"", "rom").endswith("the file is empty")


@pytest.mark.parametrize(("unlisted", "table"), [("zero", "1000"), ("one", "1011"), ("dont-care", "10--")])
@pytest.mark.parametrize(("data", "name"), [(b"\1\0", "rom"), (record(0, b"\1\0") + END, "ihex")])
def test_unlisted_says_what_a_gap_means(data, name, unlisted, table):
    design, warnings = load(data, name, unlisted=unlisted, address_lines="a,b", data_lines="q")
    assert (truth_tables(design), warnings) == ([table], [])


def test_unlisted_rows_of_a_table_can_be_one_too():
    assert truth_tables(load("a,b,,y\n0,0,,0\n0,1,,1\n", "csv", unlisted="one")[0]) == ["0111"]


def test_files_that_are_no_images():
    fuse_map = (2194).to_bytes(4) + bytes(275)
    assert "seems to be a fuse map" in complaint(fuse_map, "rom")
    assert complaint(gzip.compress(bytes(256), mtime=0), "rom").endswith("compressed with gzip")
    assert complaint(record(0, BYTES) + END, "rom").endswith("pass --from ihex")
    assert complaint(".i 2\n.o 1\n11 1\n\n", "rom").endswith("pass --from pla")
    assert complaint(".i 2\n.o 1\n11 1\n", "ihex").endswith("pass --from pla")
    assert load("00000001\n" * 7 + "\n", "rom")[1][0].endswith("the file seems to be text")
    assert "this is not Intel HEX" in complaint("v2.0 raw\n00 1f 2a\n", "ihex")


@pytest.mark.parametrize(
    "text",
    [
        record(2, BYTES[2:]) + record(0, BYTES[:2]) + END,
        record(0, BYTES[:3]) + record(1, BYTES[1:]) + END,
        (record(0, BYTES) + END).lower().replace("\n", ""),
        f"; a comment: here\n\n  {record(0, BYTES).strip()} // another\n{END}symbols: 12\n{END}",
        record(0, bytes(2), 4) + record(0, BYTES) + record(0, bytes(4), 5) + record(0, bytes(4), 3) + END,
        record(0, BYTES) + record(0, b""),
        (record(0, BYTES) + END).replace("\n", "\r\n").encode("utf-16"),
    ],
)
def test_spellings_of_intel_hex(text):
    design, warnings = load(text, "ihex")
    assert (truth_tables(design), warnings) == (image_tables(BYTES), [])


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (":0200020040FFBE", "2:14: error: the checksum is BE, but this record's bytes give BD"),
        (":020002004OFFBD", "2:11: error: 'O' is not a hexadecimal digit"),
        (":0200020040FF", "2:14: error: this record has 12 digits, but its byte count calls for 14"),
        (":0200020040FFBD0", "2:16: error: this record has 15 digits, but its byte count calls for 14"),
        ("0200020040FFBD", "2:1: error: expected a record, which starts with ':'"),
        (record(2, b"ab", 6), "2:8: error: 06 is no type of record"),
        (record(0, b"a", 4), "2:2: error: a record of type 04 cannot have a byte count of 01"),
        (record(1, b"\3\0\0"), "2:1: error: the byte at 0x0001 is 03 here but 02 on line 1"),
        (record(3, b"a"), "2:1: error: there is a gap before this record: no data is given for 0x0002; pass"),
        (record(2, b"abc"), "2:1: error: there is a gap after this record: no data is given for 0x0005 to"),
        (END + record(2, b"ab"), "3:1: error: this record comes after the end-of-file record"),
    ],
)
def test_faults_in_intel_hex(line, message):
    assert complaint(f"{record(0, BYTES[:2])}{line.strip()}\n{END}", "ihex").startswith(f"t.hex:{message}")


def test_warnings_of_intel_hex():
    assert load(f"Dump of U17: 4 bytes\n{record(0, BYTES)}", "ihex")[1] == [
        "the text before the first record is skipped",
        "the file has no end-of-file record; it may be cut short",
    ]


def test_a_rom_that_is_placed_at_a_high_address():
    text = record(0xE000, BYTES) + END
    design, [warning] = load(text, "ihex")
    assert truth_tables(design) == image_tables(BYTES)
    assert warning.startswith("there is no data below 0xE000, so that is read as address 0 of a ROM of 4")
    assert image(text, "ihex", unlisted="zero") == bytes(0xE000) + BYTES + bytes(0x1FFC)
    assert load(record(0, b"\x08\0", 4) + text, "ihex", address_lines="a,b")[1] == []


def test_extended_addresses():
    low, high = record(0, b"\1\2"), record(0xFFFF, b"\3\4")
    linear = image(low + record(0, b"\0\1", 4) + high + END, "ihex", unlisted="zero")
    assert (len(linear), linear[0x1FFFF:0x20001]) == (0x40000, b"\3\4")
    wrapped = image(low + record(0, b"\x10\0", 2) + high + END, "ihex", unlisted="zero")
    assert (len(wrapped), wrapped[0x1FFFF], wrapped[0x10000]) == (0x20000, 3, 4)


def test_intel_hex_is_written_in_pages():
    data = Random(1).randbytes(1 << 17)
    lines = write(load(data, "rom")[0], "ihex")[0].splitlines(keepends=True)
    assert lines[0] == record(0, data[:16])
    assert lines[4096:4098] == [record(0, b"\0\1", 4), record(0, data[0x10000:0x10010])]
    assert (len(lines), lines[-1]) == (8194, END)


def test_a_truth_table_becomes_an_image():
    assert write(HALF_ADDER, "rom") == (bytes([0, 1, 1, 2]), [])
    wired = write(qmtool.parse("y = a * !b"), "rom", address_lines="b,-,a", data_lines="y,-,-")
    assert wired == (bytes([0, 4, 0, 4, 0, 0, 0, 0]), [])


def test_ports_that_are_called_like_lines_go_on_those():
    design = read(".i 2\n.o 1\n.ilb A0 A1\n.ob D3\n10 1\n")[0]
    assert write(design, "rom")[0] == bytes([0, 8, 0, 0])
    assert qmtool.verify(design, load(bytes([0, 9, 1, 0]), "rom")[0])


def test_what_an_image_cannot_hold():
    assert write(read(".i 1\n.o 1\n0 -\n1 1\n")[0], "rom") == (
        b"\0\1",
        ["an image cannot hold don't-cares, and has 0 for them"],
    )
    assert (
        "names 'cary', but there is no such output" in write(HALF_ADDER, "rom", data_lines="cary,sum")[1][0]
    )
    with pytest.raises(InputError, match="no line for 'b'"):
        write(HALF_ADDER, "rom", address_lines="a,-")


def test_limits(monkeypatch):
    far = record(0, b"a") + record(0, b"\xff\xff", 4) + record(0, b"b") + END
    assert "4,294,967,296 bytes is past the limit" in complaint(far, "ihex", LimitError, unlisted="zero")
    with pytest.raises(LimitError, match="25 address lines"):
        write(read(f".i 25\n.o 1\n{'1' * 25} 1\n")[0], "rom")
    monkeypatch.setattr(limits, "MAX_HEX_RECORDS", 3)
    assert complaint(far, "ihex", LimitError).endswith("past the limit of 3 records")


def test_verify_matches_numbered_lines_by_position():
    assert qmtool.verify(HALF_ADDER, load(bytes([0xF0, 1, 1, 2]), "rom")[0])
    verdict = qmtool.verify(HALF_ADDER, load(bytes([0, 1, 3, 2]), "rom")[0])
    assert (verdict.output, verdict.inputs) == ("carry", {"a": 1, "b": 0})
    with pytest.raises(InputError, match="only the specification has the outputs"):
        qmtool.verify(HALF_ADDER, load(bytes(4), "rom", data_lines="p,q")[0])


def test_the_library_takes_and_gives_bytes(tmp_path):
    design = qmtool.parse(BYTES, "rom", address_lines=["p", "q"])
    assert qmtool.dumps(qmtool.minimize(design).design, "rom") == BYTES
    qmtool.write(design, tmp_path / "t.rom", address_lines="q,p")
    assert (tmp_path / "t.rom").read_bytes() == bytes([0x81, 0x40, 0x02, 0xFF])
    assert qmtool.verify(design, qmtool.read(tmp_path / "t.rom", address_lines="q,p"))
    assert qmtool.verify(design, qmtool.parse(qmtool.dumps(design, "ihex")))
    with pytest.raises(InputError, match="give bytes"):
        qmtool.parse("abcd", "rom")
