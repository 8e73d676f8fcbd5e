"""How long the drop-in searches: by its flags, or by the environment for callers whose flags are fixed."""

import math
import os
import re

from qmtool.cli.espresso.arguments import Request
from qmtool.logic.errors import QmtoolWarning, Warn
from qmtool.minimizer.options import DEFAULT_EFFORT, Options

_EFFORT, _TIME_LIMIT = "QMTOOL_EFFORT", "QMTOOL_TIME_LIMIT"
_FAST, _STRONG = 1, 4 * DEFAULT_EFFORT


def options_of(request: Request, warn: Warn) -> tuple[Options, str | None]:
    """The search that is asked for, and the name of the variable that limits it, if one does.

    A bad value is passed over with a warning, since many callers would not notice a failure.
    """
    shared = request.command not in ("so", "so_both")
    seconds = _setting(_TIME_LIMIT, r"[0-9]{1,9}(\.[0-9]*)?|\.[0-9]+|inf", "a number of seconds", warn)
    effort = _setting(_EFFORT, "[0-9]{1,9}", "a whole number", warn)
    if seconds:
        if effort:
            warn(QmtoolWarning(f"{_EFFORT} is ignored, since {_TIME_LIMIT} is set"))
        return Options(shared=shared, time_limit=float(seconds)), _TIME_LIMIT
    if effort:
        return Options(shared=shared, effort=int(effort)), _EFFORT
    if request.is_exact:
        return Options(shared=shared, time_limit=math.inf), None
    if "fast" in request.switches or request.command == "simplify":
        return Options(shared=shared, effort=_FAST), None
    return Options(shared=shared, effort=_STRONG if "strong" in request.switches else None), None


def _setting(name: str, pattern: str, wanted: str, warn: Warn) -> str:
    value = os.environ.get(name, "").strip()
    if value and not re.fullmatch(pattern, value):
        warn(QmtoolWarning(f"{name} is ignored: it needs {wanted}, not '{value}'"))
        return ""
    return value
