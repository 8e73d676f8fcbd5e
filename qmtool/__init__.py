"""A two-level logic minimizer that finds the true minimum and says whether it is proven."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from qmtool.api import dumps, explain, from_pyeda, minimize, parse, read, select, to_pyeda, verify, write
    from qmtool.equivalence.verdict import Verdict
    from qmtool.logic.design import Design
    from qmtool.logic.errors import (
        FitError,
        InputError,
        InternalError,
        LimitError,
        QmtoolError,
        QmtoolWarning,
        WriteError,
    )
    from qmtool.minimizer.result import Result

__version__ = "0.2.0"

__all__ = [
    "Design",
    "FitError",
    "InputError",
    "InternalError",
    "LimitError",
    "QmtoolError",
    "QmtoolWarning",
    "Result",
    "Verdict",
    "WriteError",
    "dumps",
    "explain",
    "from_pyeda",
    "minimize",
    "parse",
    "read",
    "select",
    "to_pyeda",
    "verify",
    "write",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """Load the API on first use, so that the command line imports only what it needs."""
        if name not in __all__:
            raise AttributeError(f"module 'qmtool' has no attribute {name!r}")
        from qmtool import api
        from qmtool.logic import errors

        return getattr(api if hasattr(api, name) else errors, name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
