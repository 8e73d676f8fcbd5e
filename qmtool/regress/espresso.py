"""Running espresso on a function: pyeda's, or any program that behaves like espresso."""

import math
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from importlib.util import find_spec
from pathlib import Path
from typing import Literal, Self

from qmtool.formats.pla.listing import first_listing
from qmtool.formats.pla.reader import design_of
from qmtool.formats.source import decode
from qmtool.logic import algebra
from qmtool.logic.cover import Cover
from qmtool.logic.errors import InputError, LimitError, QmtoolError, printable
from qmtool.logic.function import DONT_CARE, OFF, ON, SILENT, Function

MEMORY_BYTES = 4 << 30
"""The address space of a reference, where the system can cap it."""
LONGEST_TIMEOUT = 1_000_000

_SHOWN_CHARACTERS = 200
_SIGNAL_AT_PARENTS_DEATH = 1  # Linux's PR_SET_PDEATHSIG
_NO_PYEDA = (
    "regress needs pyeda, or an espresso program named by --espresso PATH; to get pyeda, run "
    'CFLAGS="-O2 -Wno-incompatible-pointer-types" pip install pyeda'
)

Ending = Literal["ok", "wrong", "crashed", "timeout", "not run"]


@dataclass(frozen=True)
class ReferenceRun:
    """How a run ended. One that is `ok` has a cover, which has yet to be checked."""

    ending: Ending
    seconds: float
    cover: Function | None = None
    fault: str | None = None


@dataclass(frozen=True)
class Reference:
    name: str
    command: tuple[str, ...]
    timeout: float
    """Seconds for one function, with all its outputs."""

    @classmethod
    def find(cls, program: str | None, timeout: float) -> Self:
        """The program at this path or of this name, or without one pyeda."""
        if not 0 < timeout <= LONGEST_TIMEOUT:
            raise InputError(f"the timeout must be above 0 and at most {LONGEST_TIMEOUT:,} seconds")
        if program is None:
            if find_spec("pyeda") is None:
                raise InputError(_NO_PYEDA)
            script = Path(__file__).with_name("pyeda_program.py")
            return cls("pyeda", (sys.executable, "-P", str(script)), timeout)
        path = shutil.which(program) or shutil.which(os.path.join(os.curdir, program))  # noqa: PTH118
        if path is None:
            raise InputError(f"cannot run '{program}' as espresso: there is no such program")
        return cls(program, (path,), timeout)

    def minimize(self, function: Function, shared: bool) -> ReferenceRun:
        """Whatever the reference does, this returns."""
        try:
            question = _question(function)
        except LimitError as error:
            return ReferenceRun("not run", 0.0, fault=error.message)
        started = time.perf_counter()
        try:
            done = subprocess.run(
                self.command if shared else (*self.command, "-Dso"),
                input=question.encode(),
                capture_output=True,
                timeout=self.timeout,
                preexec_fn=_confinement(self.timeout),
                check=False,
            )
        except subprocess.TimeoutExpired:
            return ReferenceRun("timeout", self.timeout, fault=f"it did not end within {self.timeout:g} s")
        except OSError as error:
            return ReferenceRun("crashed", 0.0, fault=f"it did not start: {error.strerror}")
        seconds = time.perf_counter() - started
        if done.returncode:
            return ReferenceRun("crashed", seconds, fault=_last_words(done))
        if own_time := re.search(rb"(?m)^#\.seconds (\d+\.\d+)$", done.stdout):
            seconds = float(own_time[1])  # pyeda's, without the start of Python
        try:
            return ReferenceRun("ok", seconds, _cover(done.stdout, function))
        except QmtoolError as error:
            return ReferenceRun("wrong", seconds, fault=f"its answer cannot be read: {error.message}")


def _confinement(seconds: float) -> Callable[[], None] | None:
    """What a child does first: cap its memory, and see that it ends even if we are killed before it."""
    if sys.platform == "win32":
        return None
    import ctypes
    import resource

    control = getattr(ctypes.CDLL(None), "prctl", None) if sys.platform == "linux" else None

    def confine() -> None:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        signal.alarm(math.ceil(seconds) + 2)
        if control:
            control(_SIGNAL_AT_PARENTS_DEATH, ctypes.c_ulong(signal.SIGKILL))
        with suppress(ValueError, OSError):  # a lower cap stays
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))

    return confine


def _question(function: Function) -> str:
    """A PLA that every espresso reads alike: type fd or fr, an input and a row at least, and no names."""
    kind = "fr" if function.rest.strip(OFF) else "fd"
    if kind == "fr" and (function.rest.strip(DONT_CARE) or DONT_CARE in function.marks):
        outputs = range(len(function.outputs))
        sets = [{mark: algebra.exact_cover(function, j, mark) for mark in (ON, OFF)} for j in outputs]
        function = Function.from_covers(function.inputs, function.outputs, sets, DONT_CARE * len(outputs))
    width, count = max(len(function.inputs), 1), len(function.outputs)
    rows = [f"{cube or '-'} {function.row_marks(row)}" for row, cube in enumerate(function.cubes)]
    header = [f".i {width}", f".o {count}", f".type {kind}"]
    return "\n".join([*header, *(rows or [f"{'-' * width} {SILENT * count}"]), ".e\n"])


def _cover(answer: bytes, like: Function) -> Function:
    """The ON rows of a reference's answer, over the columns of the function that it was given."""
    listing = first_listing(decode(answer, "<espresso>"), lambda _: None)
    sizes = listing.size(".i"), listing.size(".o")
    if sizes != (max(len(like.inputs), 1), len(like.outputs)):
        raise InputError(f"it has .i {sizes[0]} and .o {sizes[1]}")
    found = design_of(listing, lambda _: None, "f").logic
    assert isinstance(found, Function)
    if found.rest.strip(OFF) or DONT_CARE in found.marks:
        raise InputError("it is not a plain sum of products")
    cubes = found.cubes if like.inputs else Cover(0, len(found.cubes))
    return replace(found, inputs=like.inputs, outputs=like.outputs, cubes=cubes)


def _last_words(done: subprocess.CompletedProcess[bytes]) -> str:
    status = done.returncode
    ending = f"it was killed by signal {-status}" if status < 0 else f"it ended with status {status}"
    said = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
    return f"{ending}: {printable(said[:_SHOWN_CHARACTERS])}" if said else ending
