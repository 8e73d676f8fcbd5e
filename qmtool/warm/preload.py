"""What the server loads before it forks, in small steps, so that calls can be taken in between.

Modules are found by walking the package and formats by the registry, so new ones need no entry here.
"""

import io
import pkgutil
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, redirect_stdout, suppress
from importlib import import_module
from importlib.machinery import PathFinder

from qmtool.warm.handover import PROGRAMS

_LIGHT = {"qmtool", "click", "lark", *sys.stdlib_module_names}
"""Any other library is left to the calls that need it. Each would slow every fork, or start threads."""
_RUNS_TO_SETTLE = 8
"""Python rewrites a function's code after this many runs. That is better done once than in every fork."""
_SAMPLE = b"""# Its first output has a cyclic chart.
.i 4
.o 2
.ilb a b c d
.ob y z
.p 7
000- 11
001- 1-
010- 10
101- 11
1100 11
1101 10
111- 10
.e
"""


def steps() -> Iterator[None]:
    """Sample runs fill the caches of patterns and parsers, which importing alone leaves empty."""
    yield from _rehearse_all()
    for flags in ("--shared", "--phase best", "--quiet --report /dev/null -o /dev/null"):
        _rehearse("qmtool", f"minimize - --from pla {flags}", _SAMPLE)
        yield
    for flags in ("-Dexact", "-Dso -epos", "-oeqntott"):
        _rehearse("qmtool-espresso", flags, _SAMPLE)
        yield
    from qmtool.formats import registry

    for known in registry.BUILT_IN:
        if known.write and (text := _rehearse("qmtool", f"convert - --output y --to {known.name}", _SAMPLE)):
            yield
            _rehearse("qmtool", f"minimize - --from {known.name} --to pla", text)
        yield
    yield from _import_all("qmtool")
    for _ in range(_RUNS_TO_SETTLE):
        yield from _rehearse_all()


def rehearse(program: str) -> None:
    """The program's commonest run."""
    _rehearse(program, "minimize - --to pla" if program == "qmtool" else "", _SAMPLE)


def _rehearse_all() -> Iterator[None]:
    for program in PROGRAMS:
        rehearse(program)
    yield


def _import_all(name: str) -> Iterator[None]:
    module = None
    with _only_light_libraries():
        module = import_module(name)
    yield
    for found in pkgutil.iter_modules(getattr(module, "__path__", [])):
        if found.name != "twins":  # the kernel imports those itself if it needs them
            yield from _import_all(f"{name}.{found.name}")


def _rehearse(program: str, arguments: str, given: bytes) -> bytes:
    """The output of a run in this process."""
    main = import_module(PROGRAMS[program]).main
    import_module("lark")  # it looks for optional libraries, and must find them as it does in a cold call
    output, own_input = io.BytesIO(), sys.stdin
    sys.stdin = io.TextIOWrapper(io.BytesIO(given))
    try:
        with redirect_stdout(stream := io.TextIOWrapper(output)), _only_light_libraries():
            main(arguments.split())
        return stream.detach().getvalue()
    finally:
        sys.stdin = own_input


class _Heavy(BaseException):
    """It is no `ImportError`, lest a module take the library for missing and remember that."""


class _HeavyFinder:
    @staticmethod
    def find_spec(name: str, path: Sequence[str] | None, _target: object = None) -> None:
        if path is None and name not in _LIGHT and PathFinder.find_spec(name):
            raise _Heavy


@contextmanager
def _only_light_libraries() -> Iterator[None]:
    """Give up whatever imports a heavy library or fails. The call that needs it will do it again."""
    sys.meta_path.insert(0, _HeavyFinder)
    try:
        with suppress(_Heavy, Exception):
            yield
    finally:
        sys.meta_path.remove(_HeavyFinder)
