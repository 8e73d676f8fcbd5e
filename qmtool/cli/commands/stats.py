"""`qmtool stats`."""

import click

from qmtool.cli import console, flags
from qmtool.cli.runner import working_on
from qmtool.files.failure import Status, status_of
from qmtool.files.inputs import Input, Reading
from qmtool.files.sizes import Sizes, sizes_of
from qmtool.logic.errors import QmtoolError, printable


@click.command("stats")
@flags.inputs
@flags.reading
def command(inputs: list[Input], reading: Reading) -> int:
    """Give the size of each FILE, as it is written.

    \b
    Example:
      qmtool stats decoder.pla decoder.min.pla
    """
    lines: list[tuple[str, ...]] = [("file", "format", *Sizes._fields)]
    status = Status.DONE
    for given in inputs:
        try:
            with working_on(given) as warn:
                design, own_format = reading.read(given, warn)
                lines.append((printable(given.path), own_format.name, *map(str, sizes_of(design))))
        except QmtoolError as error:
            console.say(str(error))
            status = max(status, status_of(error))
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines if len(lines) > 1 else ():
        cells = [*map(str.ljust, line[:2], widths), *map(str.rjust, line[2:], widths[2:])]
        console.emit("  ".join(cells) + "\n")
    return status
