"""The `qmtool` program and its table of commands."""

import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

import click

import qmtool
from qmtool.cli import console

COMMANDS = (
    "minimize",
    "convert",
    "verify",
    "stats",
    "primes",
    "regress",
    "explain",
    "makefile",
    "warm",
)
"""Each is the `command` of the module of that name in `qmtool.cli.commands`, imported when it is used.

A command returns its exit status, or raises a `QmtoolError`.
"""


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        # For an unknown name all are loaded, so that click can suggest the nearest.
        for name in [cmd_name] if cmd_name in COMMANDS else COMMANDS:
            command = import_module(f"qmtool.cli.commands.{name}").command
            _with_our_help(command.get_help_option(ctx))
            self.add_command(command, name)
        return super().get_command(ctx, cmd_name)

    def get_help_option(self, ctx: click.Context) -> click.Option | None:
        return _with_our_help(super().get_help_option(ctx))


def _with_our_help(option: click.Option | None) -> click.Option | None:
    """Have the help written as results are, so that a failed write is told alike."""
    if option:
        option.callback = _show_help
    return option


def _show_help(context: click.Context, _: click.Parameter, asked: bool) -> None:
    if asked and not context.resilient_parsing:
        console.emit(context.get_help() + "\n")
        context.exit()


def _show_version(context: click.Context, _: click.Parameter, asked: bool) -> None:
    if asked and not context.resilient_parsing:
        from qmtool import kernel

        name = "compiled C++ kernel" if kernel.COMPILED else "Python kernel, the slow path"
        console.emit(f"qmtool {qmtool.__version__} ({name})\n")
        context.exit()


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_show_version,
    help="Show the version and which kernel runs, and exit.",
)
def program() -> None:
    """A two-level logic minimizer that finds the true minimum and says whether it is proven.

    \b
    Example:
      qmtool minimize decoder.pla -o decoder.v

    \b
    Exit status:
      0    done
      1    a check that was asked for failed, or the logic does not fit its GAL
      2    bad input or usage
      3    a limit, a failed write or an internal fault
      130  Ctrl-C
      141  a closed pipe
    """


def run(arguments: Sequence[str] | None) -> int:
    """Like `program.main`, which would give Ctrl-C and a closed pipe the status of a failed check."""
    if "_QMTOOL_COMPLETE" in os.environ:
        from qmtool.files.store import writing_to

        with writing_to("standard output"):
            program.main(prog_name="qmtool")
    words = list(sys.argv[1:] if arguments is None else arguments)
    try:
        with program.make_context("qmtool", words) as context:
            return int(program.invoke(context) or 0)
    except click.exceptions.Exit as ending:
        return ending.exit_code
    except click.ClickException as error:
        message = io.StringIO()
        error.show(message)
        console.say(console.harmless(message.getvalue()), end="")
        return error.exit_code
