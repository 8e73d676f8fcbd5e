"""`qmtool regress`."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

import click

from qmtool.batch.objective import Objective
from qmtool.batch.report import write_report
from qmtool.cli import console, flags
from qmtool.cli.comparison_table import ComparisonTable
from qmtool.cli.progress import ProgressBar
from qmtool.cli.runner import mention_slow_path, process_pool, stopping_error
from qmtool.files.inputs import Input
from qmtool.files.outputs import Claims
from qmtool.files.store import check_writable
from qmtool.logic.errors import WriteError
from qmtool.minimizer.options import Options
from qmtool.regress.baseline import Baseline
from qmtool.regress.espresso import Reference
from qmtool.regress.junit import write_junit
from qmtool.regress.regression import Comparison, Regression, comparisons, files_in

_DEFAULT_TIMEOUT = 60


@click.command("regress", short_help="Compare with espresso, and with an earlier report.")
@click.argument("paths", nargs=-1, required=True, metavar="FILE_OR_DIR...", type=click.Path(readable=False))
@click.option("--shared", is_flag=True, help="Both sides share products among outputs.")
@click.option("--effort", metavar="N", type=int, help="qmtool's effort, as for minimize.")
@click.option("--time-limit", metavar="S", type=float, help="qmtool's time limit, as for minimize.")
@click.option(
    "--espresso", metavar="PATH", type=click.Path(readable=False), help="Run this program, not pyeda."
)
@click.option(
    "--timeout",
    metavar="S",
    type=float,
    default=_DEFAULT_TIMEOUT,
    help=f"Stop the reference after S seconds a file. Default: {_DEFAULT_TIMEOUT}.",
)
@click.option(
    "--baseline",
    metavar="FILE",
    type=click.Path(readable=False),
    help="Fail on a file that is worse than in this report of minimize or regress.",
)
@click.option("--report", metavar="FILE", type=flags.OUTPUT_FILE, help="Write both sides' figures as JSON.")
@click.option("--junit", metavar="FILE", type=flags.OUTPUT_FILE, help="Write JUnit XML, a test case a file.")
@flags.jobs
def command(
    paths: tuple[str, ...],
    shared: bool,
    effort: int | None,
    time_limit: float | None,
    espresso: str | None,
    timeout: float,
    baseline: str | None,
    report: Path | None,
    junit: Path | None,
    jobs: int,
) -> int:
    """Compare with espresso, and exit 1 if a result of ours is wrong or larger.

    Each file, and each PLA, BLIF and equation file in a folder, is minimized by qmtool and by
    pyeda's espresso. Both covers are checked against the file.

    \b
    Examples:
      qmtool regress tables --junit regress.xml
      qmtool regress rom.pla --shared --espresso /usr/local/bin/espresso
      qmtool regress tables --baseline last-release.json --jobs 0
    """
    objective = Objective(Options(shared=shared, effort=effort, time_limit=time_limit))
    regression = Regression(objective, Reference.find(espresso, timeout))
    inputs = flags.open_inputs([file for path in paths for file in files_in(path)])
    standard = None if baseline is None else Baseline(Input(baseline), objective.mode)
    claims = Claims(inputs if baseline is None else [*inputs, Input(baseline)])
    for what, path in (("the report", report), ("the JUnit file", junit)):
        if path:
            claims.claim(path, what)
            check_writable(path)
    mention_slow_path()
    table = ComparisonTable((given.path for given in inputs), regression.reference.name)
    done: list[Comparison] = []
    try:
        with ProgressBar(len(inputs)) as bar, process_pool(jobs) as executor:
            _show(comparisons(regression, inputs, standard, executor), table, bar, done)
    except BaseException as raised:
        for given in inputs[len(done) :]:
            done.append(Comparison(given.path))
            done[-1].fail(stopping_error(raised))
        with suppress(WriteError, BrokenPipeError):  # the first failure is the one to tell of
            _save(done, report, junit)
        raise
    _save(done, report, junit)
    return max(each.status for each in done)


def _show(
    coming: Iterable[Comparison], table: ComparisonTable, bar: ProgressBar, done: list[Comparison]
) -> None:
    """Print the table as its rows come, and add each to `done`."""
    console.emit(table.heading())
    for each in coming:
        done.append(each)
        bar.done = len(done)
        with bar.hidden():
            console.emit(table.row(each))
            for message in (*each.warnings, *each.errors):
                console.say(str(message))
    with bar.hidden():
        console.emit(table.totals(done))


def _save(done: Sequence[Comparison], report: Path | None, junit: Path | None) -> None:
    if report:
        write_report(report, (each.entry() for each in done))
    if junit:
        write_junit(junit, done)
