"""Rows of a PLA that give one point two values."""

from collections.abc import Sequence
from dataclasses import replace

from qmtool.logic.clash import Clash, find_clash
from qmtool.logic.design import Variable
from qmtool.logic.function import DONT_CARE, OFF, ON, SILENT, Function


def on_over_off(function: Function, variables: Sequence[Variable]) -> Clash | None:
    if not variables:
        return find_clash(function)
    from qmtool.logic.multiple_valued import Fields
    from qmtool.logic.row_index import find_valued_clash

    return find_valued_clash(function, Fields(len(function.inputs), variables))


def dont_care_over_off(function: Function, variables: Sequence[Variable]) -> Clash | None:
    """A don't-care row, as the `on_row`, that meets an OFF row. Tools differ on which of them holds."""
    if DONT_CARE not in function.marks or OFF not in function.marks:
        return None
    marks = function.marks.replace(ON, SILENT).replace(DONT_CARE, ON)
    return on_over_off(replace(function, marks=marks), variables)
