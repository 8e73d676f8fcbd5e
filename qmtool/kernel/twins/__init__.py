"""The Python twins of the compiled loops: the simplest correct algorithm for each."""

from qmtool.kernel.twins.diagram import Diagram
from qmtool.kernel.twins.meter import Meter

__all__ = ["Diagram", "Meter"]
