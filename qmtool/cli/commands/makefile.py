"""`qmtool makefile`."""

import os
from pathlib import Path

import click

import qmtool
from qmtool.cli import console


@click.command("makefile")
def command() -> int:
    """Print the path of qmtool.mk, which has make's rules for x.min.pla, x.min.blif and x.min.v.

    \b
    Example, as a line of a Makefile:
      include $(shell qmtool makefile)
    """
    path = Path(qmtool.__file__).resolve().with_name("qmtool.mk").as_posix()
    console.emit_bytes(
        os.fsencode(path.replace(" ", "\\ ") + "\n")
    )  # to make, a bare blank would end the name
    return 0
