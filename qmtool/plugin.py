"""All that a format plug-in needs. These names stay in every release, wherever their code moves."""

from qmtool.formats.format import Format, ReadOptions, WriteOptions
from qmtool.formats.source import Source
from qmtool.logic.algebra import exact_cover
from qmtool.logic.collapse import as_function
from qmtool.logic.cover import Cover
from qmtool.logic.design import Design
from qmtool.logic.errors import InputError, LimitError, QmtoolWarning, Warn
from qmtool.logic.function import DONT_CARE, OFF, ON, SILENT, Function

__all__ = [
    "DONT_CARE",
    "OFF",
    "ON",
    "SILENT",
    "Cover",
    "Design",
    "Format",
    "Function",
    "InputError",
    "LimitError",
    "QmtoolWarning",
    "ReadOptions",
    "Source",
    "Warn",
    "WriteOptions",
    "as_function",
    "exact_cover",
]
