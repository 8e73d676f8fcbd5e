"""The hot loops: compiled where that was possible, and otherwise their Python twins.

The twins' signatures and docstrings are the interface of both. `QMTOOL_KERNEL=python` forces them.
"""

import os
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

from qmtool.kernel.exhausted import Exhausted as Exhausted

COMPILED = os.environ.get("QMTOOL_KERNEL") != "python" and find_spec("qmtool.kernel._native") is not None

if TYPE_CHECKING:
    from qmtool.kernel.twins import *  # noqa: F403
else:
    _chosen = import_module("qmtool.kernel._native" if COMPILED else "qmtool.kernel.twins")
    globals().update({name: value for name, value in vars(_chosen).items() if not name.startswith("_")})
