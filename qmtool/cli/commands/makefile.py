"""`qmtool makefile`."""

import os
from pathlib import Path

import click

import qmtool
from qmtool.cli import console


@click.command("makefile")
def command() -> int:
    """Print the path of qmtool.mk, the rules for GNU make.

    They make x.min.pla, x.min.blif, x.min.v and x.min.pld from a source of the same stem.

    \b
    Example, as a line of a Makefile:
      include $(shell qmtool makefile)
    """
    path = Path(qmtool.__file__).resolve().with_name("qmtool.mk").as_posix()
    console.emit_bytes(
        os.fsencode(path.replace(" ", "\\ ") + "\n")
    )  # to make, a bare blank would end the name
    return 0
