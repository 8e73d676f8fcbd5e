"""The warning for a flag that was given, and that does nothing for the work at hand."""

from collections.abc import Collection
from dataclasses import fields

from qmtool.formats.format import ReadOptions, WriteOptions
from qmtool.logic.errors import QmtoolWarning, Warn

BOTH_WAYS = frozenset(vars(ReadOptions())).intersection(vars(WriteOptions()))
"""The options whose one flag serves reading and writing. It applies if either of them uses it."""


class UnusedOption(QmtoolWarning):
    option = ""
    """The name of its field in `ReadOptions` or `WriteOptions`, if it has one."""


def ignored(flag: str, task: str, option: str = "") -> UnusedOption:
    warning = UnusedOption(f"{flag} does not apply to {task}, and is ignored")
    warning.option = option
    return warning


def report(options: ReadOptions | WriteOptions, used: Collection[str] | None, task: str, warn: Warn) -> None:
    """Warn of each option that is set, and is not among those that a task such as `reading pla` uses."""
    if used is None:
        return
    defaults = type(options)()
    for field in fields(options):
        if field.name not in used and getattr(options, field.name) != getattr(defaults, field.name):
            warn(ignored(field.metadata.get("flag", "--" + field.name.replace("_", "-")), task, field.name))


def but(options: Collection[str], warn: Warn) -> Warn:
    """`warn` without the warnings about these options, for which a command has another use."""

    def filtered(warning: QmtoolWarning) -> None:
        if not (isinstance(warning, UnusedOption) and warning.option in options):
            warn(warning)

    return filtered
