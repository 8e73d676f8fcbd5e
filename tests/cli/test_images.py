"""Binary input and output on the command line."""

import os
import subprocess
from pathlib import Path

from support.command import AND_OR, finish, rows, start

AND_OR_IMAGE = bytes([0, 1, 0, 1, 0, 1, 1, 1])
EVERY_BYTE = bytes(range(256))


def test_an_image_is_minimized_to_a_pla_and_verified(cli):
    Path("f.bin").write_bytes(AND_OR_IMAGE)
    lines = "--address-lines", "a,b,c", "--data-lines", "y"
    ran = cli("minimize", "f.bin", *lines, "--quiet")
    assert (rows(ran.out), ran.err) == (["--1 1", "11- 1"], "")
    assert cli("minimize", "f.bin", *lines, "--out-dir", "out").status == 0
    assert cli("verify", "f.bin", "out/f.pla", *lines) == cli("verify", "out/f.pla", "f.bin")
    assert cli("verify", "out/f.pla", "f.bin").out == "equal\n"


def test_the_flags_for_lines_serve_writing_too(cli, folder):
    folder.put(**{"f.pla": AND_OR})
    assert cli("convert", "f.pla", "-o", "f.rom", "--data-lines", "y,-").err == ""
    assert Path("f.rom").read_bytes() == bytes(2 * byte for byte in AND_OR_IMAGE)
    assert cli("convert", "f.pla", "--data-lines", "y").err.count("--data-lines does not apply") == 1


def test_bytes_pass_through_the_standard_streams_unchanged(child_environment):
    process = start("convert", "-", "--from", "rom", stdin=subprocess.PIPE)
    assert process.communicate(EVERY_BYTE) == (EVERY_BYTE, b"")


def test_a_batch_in_worker_processes(child_environment, folder):
    Path("a.bin").write_bytes(EVERY_BYTE)
    Path("b.bin").write_bytes(bytes(3))
    folder.put(**{"c.pla": AND_OR, "out/b.bin": "old"})
    words = "a.bin", "b.bin", "c.pla", "--to", "rom", "--jobs", "2", "--out-dir", "out"
    assert finish(start("minimize", *words)).status == 2
    assert [Path("out", f"{stem}.bin").read_bytes() for stem in "abc"] == [EVERY_BYTE, b"old", AND_OR_IMAGE]


def test_an_image_under_another_name_gets_a_hint(cli):
    Path("dump.u17").write_bytes(AND_OR_IMAGE)
    assert cli("stats", "dump.u17").err.endswith("if it is a ROM image, pass --from rom\n")
    assert cli("stats", "dump.u17", "--from", "rom").status == 0


def test_a_terminal_gets_no_binary_result(child_environment):
    screen, terminal = os.openpty()
    ran = finish(start("convert", "-e", "a", "--to", "rom", stdout=terminal))
    os.close(terminal)
    os.close(screen)
    assert ran.status == 2
    assert "not written to a terminal" in ran.err
