"""The command line. Only this package prints or exits."""

from collections.abc import Sequence

from qmtool.cli.guard import begin_process, guarded


def main(arguments: Sequence[str] | None = None) -> int:
    """Run `qmtool` and return its exit status. Without arguments, it is the whole of this process."""
    if arguments is None:
        begin_process()

    def run() -> int:
        from qmtool.cli import app  # inside the guard, since Ctrl-C can come during the imports

        return app.run(arguments)

    return guarded(run)
