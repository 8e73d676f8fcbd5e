"""`qmtool convert`."""

import click

from qmtool.batch.job import Job
from qmtool.cli import flags
from qmtool.cli.runner import run_job
from qmtool.files.inputs import Input, Reading
from qmtool.files.outputs import Writing


@click.command("convert")
@flags.inputs
@flags.reading
@flags.writing
def command(inputs: list[Input], reading: Reading, writing: Writing) -> int:
    """Change the format of each FILE, and nothing else.

    '-' is standard input.

    \b
    Examples:
      qmtool convert decoder.pla -o decoder.blif
      qmtool convert tables/*.pla --to verilog --out-dir rtl
    """
    return run_job(Job(reading, writing), inputs)
