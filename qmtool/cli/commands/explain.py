"""`qmtool explain`."""

from pathlib import Path

import click

from qmtool.cli import console, flags
from qmtool.cli.runner import working_on
from qmtool.files.inputs import Input, Reading
from qmtool.files.outputs import Claims
from qmtool.files.store import check_writable, store
from qmtool.formats.common import unused
from qmtool.formats.source import as_text

_VIEWS = {".md": "markdown", ".markdown": "markdown", ".html": "html", ".htm": "html", ".json": "json"}


@click.command("explain", short_help="Work the Quine-McCluskey method step by step.")
@click.argument("files", nargs=-1, metavar="[FILE]", type=click.Path(readable=False))
@click.option(
    "-e",
    "expressions",
    metavar="EXPR",
    multiple=True,
    help="Work this expression or list of minterms. Repeat it for more lines.",
)
@click.option("--truth", metavar="VALUES", help="Work this column of a truth table, such as 10-1.")
@flags.reading
@click.option("--output", metavar="NAME", type=as_text, help="The output to work, where there are several.")
@click.option("--pos", is_flag=True, help="Work the product of sums.")
@click.option("--decimal", is_flag=True, help="Use the decimal method, with differences in brackets.")
@click.option("--all", "full", is_flag=True, help="Do not cut long tables and lists.")
@click.option(
    "--to",
    "view",
    type=click.Choice(["text", "markdown", "html", "json"], case_sensitive=False),
    help="The view. Default: by the extension of -o, or else text.",
)
@click.option(
    "-o", "file", metavar="FILE", type=flags.OUTPUT_FILE, help="Write to FILE, not to standard output."
)
def command(
    files: tuple[str, ...],
    expressions: tuple[str, ...],
    truth: str | None,
    reading: Reading,
    output: str | None,
    pos: bool,
    decimal: bool,
    full: bool,
    view: str | None,
    file: Path | None,
) -> int:
    """Work the Quine-McCluskey method step by step, on a function of up to 12 inputs.

    It shows the merging tables, the prime implicants, the chart, Petrick's method, all minimum
    covers and the Karnaugh map. '-' is standard input.

    \b
    Examples:
      qmtool explain -e "f(A,B,C,D) = m(0,5,6,7) + d(2)"
      qmtool explain --truth 10-10111 --pos
      qmtool explain decoder.pla --output load -o load.html
    """
    from qmtool.textbook import explaining

    if len(files) + bool(expressions) + (truth is not None) != 1:
        raise click.UsageError("give one function: a FILE, an expression with -e, or a column with --truth.")
    if truth is not None and reading.format:
        console.say(str(unused.ignored("--from", "--truth")))
    inputs = [flags.expression_input(expressions)] if expressions else flags.open_inputs(files)
    file = None if file == Path("-") else file
    if file:
        Claims(inputs).claim(file, "the output")
        check_writable(file)
    width = reading.options.inputs
    with working_on(inputs[0] if inputs else Input(explaining.TRUTH)) as warn:
        if truth is None:
            design = reading.read(inputs[0], unused.but(["inputs"], warn))[0]  # it widens any function
        else:
            unused.report(reading.options, ["inputs"], "--truth", warn)
            design = explaining.truth_design(truth, width)
        explanation = explaining.explain(design, output, width, pos=pos, decimal=decimal, full=full)
    text = explanation.dumps(view or _VIEWS.get(file.suffix.lower() if file else "", "text"))
    if file:
        store(file, text)
    else:
        console.emit(text)
    return 0
