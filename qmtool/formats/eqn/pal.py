"""The notation of PAL tools: `/a` for NOT, `.oe`, and the listings of jedutil, OPAL and PALASM."""

import re
from typing import NamedTuple

from qmtool.formats.common.names import listed
from qmtool.formats.eqn.remarks import blank
from qmtool.formats.source import Source
from qmtool.logic.errors import InputError, QmtoolWarning, Warn

ENABLE = r"(?i)\.(?:oe|trst)$"
"""The end of the name of a pin's output enable."""

_SLASH = r"/(?<![\w)\]'\\]/)[\w(]"
_PIN_HEAD = r"(?m)^[ \t]*+(?:/\w++|\w++\.oe)[ \t]*+:?="
_MARKER = r"(?mi)^[ \t]*+equations:?[ \t]*+$"
_JEDUTIL_LINE = r"(?m)^[ \t]*+(?:Inputs:|Outputs:|[\d, ]++|\d++ \([\w ,]++\))[ \t]*+$"
_SECTIONS = {"Synchronous Preset:": "SP", "Asynchronous Reset:": "AR", "Asynchronous Clear:": "AR"}


class Notation(NamedTuple):
    is_pal: bool = False
    is_listing: bool = False
    """It lists a whole chip, so every equation drives a pin."""


def equations_of(text: str, source: Source, warn: Warn) -> tuple[str, Notation]:
    """The text with blanks for what a listing has around its equations, and its notation."""
    has_slash = "/" in text and re.search(_SLASH, text) is not None
    plain = (
        text,
        Notation(has_slash or ("." in text and re.search(r"\.(?i:oe|trst)[ \t]*+=", text) is not None)),
    )
    marker = "equations" in text.lower() and re.search(_MARKER, text)
    if not marker:
        return plain
    header = text[: marker.start()]
    is_chip = re.search(r"(?mi)^[ \t]*+chip[ \t]++\S++[ \t]++\S", header) is not None
    is_jedutil = re.search(r"(?ms)^[ \t]*+Inputs:\s++\d.*^[ \t]*+Outputs:", header) is not None
    if not (is_chip or is_jedutil or ("=" not in header and re.search(_PIN_HEAD, text))):
        return plain
    body = blank(text[: marker.end()]) + text[marker.end() :]
    if second := re.search(_MARKER, body):
        raise InputError("a second listing starts here; give each chip a file", source.at(second.start()))
    if is_chip:
        body = re.sub(r"(?mi);.*|^[ \t]*+simulation[ \t]*+$(?s:.*)", lambda found: blank(found[0]), body)
        _check_case(body, source, warn)
    if re.sub(_JEDUTIL_LINE, "", header).strip():
        message = (
            "all above this line is skipped; names mean what the equations say, whatever their pins' polarity"
        )
        warn(QmtoolWarning(message, source.at(marker.start())))
    _check_outputs(header, body, source, warn)
    for heading, name in _SECTIONS.items():
        body = body.replace(heading, f"{name} =".ljust(len(heading)))
    return body, Notation(is_pal=True, is_listing=True)


def _check_case(body: str, source: Source, warn: Warn) -> None:
    """PALASM and OPAL take `cs` and `CS` for one name."""
    spellings: dict[str, str] = {}
    for word in re.finditer(r"(?<![\w.])\w+", body):
        if (first := spellings.setdefault(word[0].lower(), word[0])) != word[0]:
            message = f"'{word[0]}' and '{first}' are read as two names; if they are one, spell them alike"
            warn(QmtoolWarning(message, source.at(word.start())))
            return


def _check_outputs(header: str, body: str, source: Source, warn: Warn) -> None:
    """Warn if jedutil's last output has no equation, unless someone has renamed the pins."""
    pins = re.findall(r"(?m)^(\d++) \(", header)
    heads = re.findall(r"(?m)^/?(\w++)(?:\.oe)? :?=", body)
    numbers = [head.lstrip("orf") for head in heads if head not in _SECTIONS.values()]
    if pins and set(numbers) <= set(pins) and numbers.count(pins[-1]) < 2 <= numbers.count(pins[0]):
        message = f"the equations of pin {listed(pins[-1:])} are not all here, so the file may be cut short"
        warn(QmtoolWarning(message, source.at(len(source.text.rstrip()))))
