"""Putting off the standard modules that Lark, click and the standard library import, but seldom use.

With all that they import in turn, such as OpenSSL and the compressors, they are a tenth of a small run.
"""

import sys
from importlib import import_module
from types import ModuleType

_SELDOM_USED = (
    "getpass",
    "hashlib",
    "ipaddress",
    "linecache",
    "pkgutil",
    "tempfile",
    "tokenize",
    "traceback",
)


class _Deferred(ModuleType):
    """Stands in for a module until one of its names is asked for. From then on, it passes each on."""

    def __getattr__(self, name: str) -> object:
        if sys.modules.get(self.__name__) is self:
            sys.modules.pop(self.__name__, None)
        return getattr(import_module(self.__name__), name)


def defer_imports() -> None:
    for name in _SELDOM_USED:
        sys.modules.setdefault(name, _Deferred(name))
