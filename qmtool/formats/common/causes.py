"""What the way a file was saved adds to any reader's errors and warnings."""

from collections.abc import Callable

from qmtool.formats import sniff
from qmtool.formats.common.names import listed
from qmtool.formats.source import Source
from qmtool.logic.design import Design
from qmtool.logic.errors import InputError, Location, QmtoolError, QmtoolWarning, Warn

_GUESSED = "the file is not UTF-8, and was read as Windows-1252"


def with_cause(
    error: QmtoolError, source: Source, format_name: str, advice: Callable[[str], str]
) -> QmtoolError:
    """The error with a place, and with its likely cause where the reader could not see that.

    `advice` gives the words for a file that is of another format.
    """
    message, place = error.message, error.location or Location(source.path)
    if isinstance(error, InputError) and error.location and place.path == source.path and not source.is_typed:
        if (other := sniff.unmistakable(source.text)) and other != format_name:
            message += f"; {advice(other)}"
        elif source.guessed_encoding and not place.text.isascii():
            message += f"; {_GUESSED}"
    return error if (message, place) == (error.message, error.location) else type(error)(message, place)


def check_names(design: Design, source: Source, warn: Warn) -> None:
    """Warn of ports whose names rest on a guess: in another code page they may be operators."""
    if not source.guessed_encoding:
        return
    if doubtful := [name for name in (*design.inputs, *design.outputs) if not name.isascii()]:
        place = source.at(max(source.text.find(doubtful[0]), 0))
        warn(
            QmtoolWarning(f"{_GUESSED}; if {listed(doubtful)} is not what you wrote, save it as UTF-8", place)
        )
