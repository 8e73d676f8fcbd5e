"""Names that differ as they were saved, but not in the plain text that a reader sees.

Nothing tells whether a word processor changed one of them or they are two names, so they are refused.
"""

from collections.abc import Iterable

from qmtool.formats.source import Source
from qmtool.logic.errors import InputError

Occurrence = tuple[str, int]
"""A name, and the offset at which it stands in its source's text."""


def refuse(*files: tuple[Source, Iterable[Occurrence]]) -> None:
    """Raise if these files spell a name in two ways. If all were saved plain, no name is looked at."""
    if not any(source.saved for source, _ in files):
        return
    seen: dict[str, tuple[str, Source, int]] = {}
    for source, names in files:
        for name, start in names:
            spelling = source.as_saved(start, start + len(name))
            first, home, at = seen.setdefault(name, (spelling, source, start))
            if spelling != first:
                where = f"line {home.at(at).line}" + f" of {home.path}" * (home is not source)
                raise InputError(
                    f"{spelling!a} and {first!a} on {where} would be read as one name; "
                    "spell them alike, or rename one",
                    source.at(start),
                )


def located(names: Iterable[str], source: Source, start: int) -> Iterable[Occurrence]:
    """Names that follow each other in the text from `start` on, each with its offset."""
    for name in names:
        if (at := source.text.find(name, start)) >= 0:
            yield name, at
            start = at + len(name)
