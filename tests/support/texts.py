"""Reading and writing designs in memory, with their warnings as text."""

import pytest

from qmtool.formats import registry
from qmtool.formats.format import ReadOptions, WriteOptions
from qmtool.formats.source import Source
from qmtool.logic.design import Design
from qmtool.logic.errors import InputError


def read(text, path="t.pla", **options):
    """The design in a text, and the warnings."""
    warnings = []
    design, _ = registry.read(Source.of(text, path), None, ReadOptions(**options), warnings.append)
    return design, [str(warning) for warning in warnings]


def refusal(text, path="t.pla", error=InputError, **options):
    """The first line of the error that reading a text raises."""
    with pytest.raises(error) as caught:
        read(text, path, **options)
    return str(caught.value).split("\n")[0]


def write(design, format_name, **options):
    """The text of a design, or of its bare logic under the name `top`, and the warnings."""
    warnings = []
    design = design if isinstance(design, Design) else Design("top", design)
    text = registry.by_name(format_name).write(design, WriteOptions(**options), warnings.append)
    return text, [warning.message for warning in warnings]
