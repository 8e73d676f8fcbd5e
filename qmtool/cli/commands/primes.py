"""`qmtool primes`."""

import math
from dataclasses import replace

import click

from qmtool.cli import console, flags
from qmtool.cli.runner import working_on
from qmtool.files.inputs import Input, Reading
from qmtool.files.outputs import render
from qmtool.files.selection import Selection
from qmtool.formats import registry
from qmtool.formats.common import unused
from qmtool.formats.format import WriteOptions
from qmtool.formats.source import as_text
from qmtool.logic.design import Design, Form
from qmtool.logic.errors import printable

_LEAST_INEXACT = 2**53


@click.command("primes")
@flags.inputs
@flags.reading
@click.option("--count", is_flag=True, help="Print how many there are, without listing them.")
@click.option("--shared", is_flag=True, help="Give the primes of all the outputs together.")
@click.option("--output", metavar="NAME", type=as_text, help="Take only the output of this name.")
@click.option(
    "--to", type=click.Choice(["pla", "eqn"]), default="pla", help="The list's format. Default: pla."
)
def command(
    inputs: list[Input], reading: Reading, count: bool, shared: bool, output: str | None, to: str
) -> int:
    """List the prime implicants of each output of FILE, or count them.

    \b
    Examples:
      qmtool primes -e "f(A,B,C) = m(0,1,2,5,6,7)" --to eqn
      qmtool primes rom.pla --shared --count
    """
    from qmtool.minimizer.all_primes import count_primes, list_primes
    from qmtool.minimizer.checking import checked_table

    if len(inputs) > 1:
        raise click.UsageError("give one FILE or one expression.")
    with working_on(inputs[0]) as warn:
        design = Selection(output).apply(reading.read(inputs[0], warn)[0], None, warn)
        # The columns of a multiple-valued table are taken as they are, and its variables passed beside.
        function = checked_table(replace(design, variables=())).function
        text: str | bytes
        if count and to != "pla":
            warn(unused.ignored("--to", "--count"))
        if count:
            text = _counted(design, count_primes(function, shared, design.variables))
        else:
            listing = replace(
                design,
                logic=list_primes(function, shared, design.variables),
                requested_phase=None,
                form=Form.TABLE,
            )
            text = render(listing, registry.by_name(to), WriteOptions(), warn)
    console.emit(text)
    return 0


def _counted(design: Design, counts: list[float]) -> str:
    """The total. Each output's share goes to standard error."""
    if len(counts) > 1:
        for name, count in zip(design.logic.outputs, counts, strict=True):
            console.say(f"{printable(name)}: {_number(count)}")
    return _number(sum(counts)) + "\n"


def _number(count: float) -> str:
    if math.isinf(count):
        return "more than 1e+308"
    return str(int(count)) if count < _LEAST_INEXACT else f"about {count:.6g}"
