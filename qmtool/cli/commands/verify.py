"""`qmtool verify`."""

import click

from qmtool.cli import console, flags
from qmtool.cli.runner import working_on
from qmtool.files.failure import Status
from qmtool.files.inputs import Reading
from qmtool.formats.common import unused

_STATUS = {
    "equal": Status.DONE,
    "different": Status.CHECK_FAILED,
    "unproven": Status.CHECK_FAILED,
    "undecided": Status.STOPPED,
}


@click.command("verify", short_help="Prove that IMPL implements SPEC, or show where it does not.")
@click.argument("spec", type=click.Path(readable=False))
@click.argument("impl", type=click.Path(readable=False))
@flags.reading
@click.option(
    "--time-limit",
    metavar="S",
    type=float,
    help="Compare until there is a verdict or for S seconds, instead of for a fixed amount of work.",
)
@click.option(
    "--certificate",
    metavar="FILE",
    type=click.Path(readable=False),
    help="Also check this proof that no cover has fewer products than IMPL.",
)
def command(spec: str, impl: str, reading: Reading, time_limit: float | None, certificate: str | None) -> int:
    """Check that IMPL has SPEC's value wherever that is not don't-care.

    The files may be of different formats. Ports are matched by name, or by position where a file
    has no names. It prints 'equal' and exits 0, or 'different' with an output and an input and
    exits 1, or 'undecided' and exits 3. If a certificate does not show that IMPL is least, it
    prints 'unproven' and exits 1.

    \b
    Example:
      qmtool verify decoder.pla decoder.v
    """
    from qmtool.equivalence.verification import verify

    files = flags.open_inputs([spec, impl] if certificate is None else [spec, impl, certificate])
    inputs, designs = files[:2], []
    used = reading.options_used(inputs)
    for given in inputs:
        with working_on(given) as warn:
            designs.append(reading.read(given, unused.but(used, warn))[0])
    with working_on(inputs[1]) as warn:
        if certificate is None:
            verdict = verify(designs[0], designs[1], warn, time_limit)
        else:
            from qmtool.certificate.verifying import verify_least

            text = files[2].content().decode("utf-8-sig", "replace")
            verdict = verify_least(designs[0], designs[1], text, files[2].path, warn, time_limit)
    console.emit(f"{verdict}\n")
    return _STATUS[verdict.status]
