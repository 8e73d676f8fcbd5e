"""`qmtool warm`."""

from collections import Counter

import click

from qmtool.cli import console
from qmtool.files.failure import reason
from qmtool.logic.errors import counted, printable

_CANNOT_RUN, _NOT_FOUND = 126, 127


@click.command(
    "warm",
    short_help="Run COMMAND so that each call of qmtool starts at once.",
    context_settings={"allow_interspersed_args": False},
)
@click.option("--as-espresso", is_flag=True, help="Put qmtool-espresso on the PATH as espresso too.")
@click.option("--verbose", is_flag=True, help="At the end, count the calls, and say why any ran cold.")
@click.argument("words", metavar="-- COMMAND [ARG...]", nargs=-1, required=True, type=click.UNPROCESSED)
def command(as_espresso: bool, verbose: bool, words: tuple[str, ...]) -> int:
    """Run COMMAND so that qmtool and qmtool-espresso start at once under it.

    One loaded process forks for each call, and ends with COMMAND. The status is COMMAND's.

    \b
    Examples:
      qmtool warm -- make -j8
      qmtool warm --as-espresso -- python search.py
    """
    from qmtool.warm import session

    try:
        ending = session.run(words, "qmtool.cli.warm_server", as_espresso=as_espresso, count=verbose)
    except OSError as error:
        console.say(f"qmtool: error: cannot run '{printable(words[0])}': {reason(error)}")
        return _NOT_FOUND if isinstance(error, FileNotFoundError) else _CANNOT_RUN
    if verbose:
        _tell_of(ending.calls)
    return ending.status


def _tell_of(calls: Counter[str] | None) -> None:
    from qmtool.warm.folder import WARM

    if calls is None:
        console.say("qmtool: every call ran cold: this installation has no compiled client")
        return
    for line, count in {WARM: calls[WARM], **calls}.items():
        how = "warm" if line == WARM else f"cold: {line}"
        console.say(f"qmtool: {counted(count, 'call')} ran {how}")
