"""`qmtool minimize`."""

import os
from pathlib import Path
from typing import Any

import click

from qmtool.batch.job import Job
from qmtool.batch.objective import Objective
from qmtool.cli import flags
from qmtool.cli.runner import mention_slow_path, run_job
from qmtool.files.inputs import Input, Reading
from qmtool.files.outputs import Writing
from qmtool.minimizer.options import DEFAULT_EFFORT, DEFAULT_MEMORY_LIMIT, Options
from qmtool.pld.devices import DEVICES


def _objective(values: dict[str, Any]) -> Objective:
    require_optimal = values.pop("require_optimal")
    options = Options(prove_literals=require_optimal, **flags.pop_fields(values, Options))
    return Objective(options, require_optimal, values.pop("max_terms"))


_objective_flags = flags.bundle(
    "objective",
    _objective,
    click.option("--shared", is_flag=True, help="Share products among outputs, as a PLA does."),
    click.option(
        "--effort",
        metavar="N",
        type=int,
        help=f"How much to search, counted in work, so that results repeat. Default: {DEFAULT_EFFORT}.",
    ),
    click.option(
        "--time-limit",
        metavar="S",
        type=float,
        help="Search until the proof or for S seconds a file, instead of by effort.",
    ),
    click.option(
        "--memory-limit",
        metavar="MB",
        type=int,
        default=DEFAULT_MEMORY_LIMIT,
        help=f"Memory for the search, in each process. Default: {DEFAULT_MEMORY_LIMIT}.",
    ),
    click.option(
        "--require-optimal", is_flag=True, help="Exit 1 unless products and literals are proven least."
    ),
    click.option(
        "--max-terms",
        metavar="N",
        type=click.IntRange(min=0),
        help="Exit 1 and name each output that has more than N products.",
    ),
    click.option(
        "--phase",
        type=click.Choice(["keep", "invert", "best"]),
        default="keep",
        help="Build outputs as the file asks, inverted, or in the cheaper polarity. Default: keep.",
    ),
    click.option("--pos", is_flag=True, help="Give each output as a product of sums."),
    click.option("--per-node", is_flag=True, help="Keep a network's structure, and minimize each node."),
    click.option(
        "--hazard-free", is_flag=True, help="Give each two neighbouring ON points a common product."
    ),
    click.option(
        "--device",
        type=click.Choice(list(DEVICES), case_sensitive=False),
        metavar="|".join(DEVICES),
        help="Fit the logic to this GAL, assign its pins, and write a .pld.",
    ),
    click.option(
        "--feedback", is_flag=True, help="Let an output that does not fit its GAL read other outputs."
    ),
)


def _with_certificates(writing: Writing, place: str, inputs: list[Input]) -> Writing:
    if place in ("", "-"):
        raise click.UsageError("--certificate needs the name of a file or a folder.")
    if len(inputs) > 1 and os.path.isfile(place):  # noqa: PTH113
        raise click.UsageError(f"for several inputs --certificate needs a folder, but {place} is a file.")
    if len(inputs) > 1 or place.endswith(("/", os.sep)) or os.path.isdir(place):  # noqa: PTH112  (it never raises)
        return writing._replace(certificate_folder=Path(place))
    return writing._replace(certificate=Path(place))


@click.command("minimize")
@flags.inputs
@flags.reading
@flags.writing
@_objective_flags
@flags.jobs
@click.option("--report", metavar="FILE", type=flags.OUTPUT_FILE, help="Write each file's figures as JSON.")
@click.option(
    "--certificate",
    metavar="FILE",
    type=click.Path(readable=False),
    help="Write a proof of the bound that anyone can check. For several inputs, name a folder.",
)
@flags.quiet
@click.option("--verbose", is_flag=True, help="Tell each stage, with its engine, time and sizes.")
def command(
    inputs: list[Input],
    reading: Reading,
    writing: Writing,
    objective: Objective,
    jobs: int,
    report: Path | None,
    certificate: str | None,
    quiet: bool,
    verbose: bool,
) -> int:
    """Find the fewest products, then literals, for each FILE.

    Each result is checked against its input before it is written, and a line on standard error
    says whether it is proven minimum. '-' is standard input.

    \b
    Examples:
      qmtool minimize decoder.pla -o decoder.v
      qmtool minimize rom.pla --shared --time-limit 60 --require-optimal
      qmtool minimize tables/*.pla --out-dir build --jobs 0 --report run.json
    """
    if not quiet:
        mention_slow_path()
    writing = writing._replace(minimized=True)
    if objective.options.device and writing.chosen_format() is None:
        writing = writing._replace(format="galasm")
    if certificate is not None:
        from qmtool.certificate.making import refuse_options

        refuse_options(objective.options)
        objective, writing = (
            objective._replace(certify=True),
            _with_certificates(writing, certificate, inputs),
        )
    return run_job(Job(reading, writing, objective, verbose), inputs, jobs=jobs, report=report, quiet=quiet)
