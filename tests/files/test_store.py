import os
import resource
import stat
from pathlib import Path

import pytest

from qmtool.files.store import check_writable, store
from qmtool.logic.errors import WriteError


def test_text_is_utf8_with_bare_newlines(folder):
    store(Path("out"), "é\n\udcff")
    assert Path("out").read_bytes() == b"\xc3\xa9\n\\udcff"


def test_a_new_file_respects_the_umask_and_an_old_one_keeps_its_mode(folder):
    before = os.umask(0o027)
    try:
        store(Path("out"), "first")
        assert stat.S_IMODE(Path("out").stat().st_mode) == 0o640
        Path("out").chmod(0o705)
        store(Path("out"), "second")
    finally:
        os.umask(before)
    assert stat.S_IMODE(Path("out").stat().st_mode) == 0o705
    assert folder.files() == {"out": "second"}


@pytest.mark.parametrize("dangling", [False, True])
def test_a_link_is_followed(folder, dangling):
    folder.put(**{"real/other" if dangling else "real/out": "old"})
    Path("link").symlink_to("real/out")
    store(Path("link"), "new")
    assert Path("link").is_symlink()
    assert Path("real/out").read_text() == "new"


def test_a_loop_of_links_is_an_error(folder):
    Path("loop").symlink_to("loop")
    with pytest.raises(WriteError, match="cannot write loop: too many levels of symbolic links"):
        store(Path("loop"), "new")


def test_the_longest_name_can_be_written(folder):
    store(Path("n" * 255), "new")
    assert folder.files() == {"n" * 255: "new"}


def test_a_fifo_is_written_to_and_not_replaced(folder):
    os.mkfifo("pipe")
    with os.fdopen(os.open("pipe", os.O_RDONLY | os.O_NONBLOCK)) as reader:
        store(Path("pipe"), "new")
        assert reader.read() == "new"
    assert Path("pipe").is_fifo()


def test_an_open_descriptor_is_appended_to(folder):
    folder.put(log="old ")
    with Path("log").open("a") as log:
        store(Path(f"/dev/fd/{log.fileno()}"), "new")
    assert folder.files() == {"log": "old new"}


def test_a_write_that_runs_out_of_room_leaves_the_old_file_alone(folder):
    folder.put(out="old")
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, before[1]))
    try:
        with pytest.raises(WriteError, match="cannot write out: file too large"):
            store(Path("out"), "x" * 2000)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)
    assert folder.files() == {"out": "old"}


def test_an_interrupted_write_leaves_the_old_file_alone(folder, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    folder.put(out="old")
    monkeypatch.setattr(Path, "replace", interrupt)
    with pytest.raises(KeyboardInterrupt):
        store(Path("out"), "new")
    assert folder.files() == {"out": "old"}


def test_a_protected_file_is_not_replaced(folder, monkeypatch):
    folder.put(out="old")
    monkeypatch.setattr(os, "access", lambda path, _: Path(path).name != "out")  # root may write anything
    for write in (check_writable, lambda path: store(path, "new")):
        with pytest.raises(WriteError, match="cannot write out: permission denied"):
            write(Path("out"))
    assert folder.files() == {"out": "old"}
