"""`qmtool-espresso`: espresso's flags, layout and exit statuses, with qmtool's covers.

Scripts start it once a table, so it does without click.
"""

from collections.abc import Sequence

from qmtool.cli.guard import begin_process, guarded

_FAILURES = (2, 3)
"""Our statuses for bad input and for a limit. Espresso has only 1."""


def main(arguments: Sequence[str] | None = None) -> int:
    """Run `qmtool-espresso` and return its exit status. Without arguments, it is the whole process."""
    if arguments is None:
        begin_process()

    def run() -> int:
        from qmtool.cli.espresso import program  # inside the guard, since Ctrl-C can come during the imports

        return program.run(arguments)

    status = guarded(run)
    return 1 if status in _FAILURES else status
