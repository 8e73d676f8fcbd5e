"""Whether a fork of the server can be just like the process that the client would have become.

What can be changed after a fork is taken from the client. What Python or a library has fixed at its start,
or what only the system can change, must be the same already. Otherwise the call runs cold.
"""

import locale
import os
import re
import resource
import site
import stat
import sys
import termios
from collections.abc import Collection
from contextlib import suppress

assert sys.platform == "linux"

READ_AT_START = re.compile(
    rb"PYTHON[A-Z_]+|__PYVENV_LAUNCHER__|QMTOOL_KERNEL|LD_\w+|MALLOC_\w+|GLIBC_TUNABLES|LOCPATH|TZ"
    + rb"|HOME" * bool(site.ENABLE_USER_SITE)
)
"""The variables that act while Python starts or the modules load. A test holds the modules to this."""
_LOCALE = (b"LC_ALL", b"LC_CTYPE", b"LANG")
_STATUS_LINES = re.compile(rb"\n(?:[UG]id|Groups|TracerPid|Cap\w+|NoNewPrivs|Seccomp\w*|Mems_allowed):.*")
_OWN_FILE = re.compile(r"(?:^|^-o|=)/(?:dev/tty$|proc/(?!self/fd/))")
_NAMESPACES = ("mnt", "user", "pid", "net")
_LIMITS = sorted({value for name, value in vars(resource).items() if name.startswith("RLIMIT_")})
_AMPLE = {
    resource.RLIMIT_AS: 1 << 30,
    resource.RLIMIT_DATA: 1 << 30,
    resource.RLIMIT_STACK: 8 << 20,
    resource.RLIMIT_NOFILE: 128,
}
"""Under a lower limit than these, it would matter that the server has more loaded than a cold call."""


class Unlike(Exception):
    """The call must run cold. The message says why."""


class Baseline:
    """The server as it was started."""

    def __init__(self) -> None:
        self._environment = dict(os.environb)
        self._confinement = _confinement(os.getpid())
        self._sites = [*site.getsitepackages(), site.getusersitepackages()]
        self._installed = _change_times(self._sites)
        search_path = os.environ.get("PYTHONPATH") or os.sep
        is_relative = not all(entry.startswith(os.sep) for entry in search_path.split(os.pathsep))
        self._folder = _identity(os.curdir) if is_relative else None

    def adopt_environment(self, wanted: dict[bytes, bytes]) -> None:
        """The current folder must be the client's already."""
        changed = sorted({name for name, _ in wanted.items() ^ self._environment.items()})
        for name in changed:
            if READ_AT_START.fullmatch(name):
                raise Unlike(f"{name.decode()} is not as it was for qmtool warm")
            if name in wanted:
                os.environb[name] = wanted[name]
            else:
                del os.environb[name]
        if any(name in changed for name in _LOCALE) and not _keeps_utf_8():
            raise Unlike("its locale may have another encoding")
        if self._folder and self._folder != _identity(os.curdir):
            raise Unlike("PYTHONPATH is relative, and it has another folder")
        if _change_times(self._sites) != self._installed:
            raise Unlike("a Python package was installed or removed")

    def adopt_process(self, pid: int) -> None:
        try:
            if not pid or _confinement(pid) != self._confinement:
                raise Unlike("it has another user, sandbox, control group, scheduler or tracer")
            os.sched_setaffinity(0, os.sched_getaffinity(pid))
            os.setpriority(os.PRIO_PROCESS, 0, os.getpriority(os.PRIO_PROCESS, pid))
            for kind in _LIMITS:
                if (limit := resource.prlimit(pid, kind)) != resource.getrlimit(kind):
                    if 0 <= limit[0] < _AMPLE.get(kind, 0):  # no limit is -1
                        raise Unlike("it has a tight limit on memory, stack or open files")
                    resource.setrlimit(kind, limit)
        except (OSError, ValueError):
            raise Unlike("it has rights, limits or a priority that the server cannot take on") from None


def check_streams(program: str, arguments: list[str], descriptors: Collection[int]) -> None:
    """The fork is not under the terminal's job control, so a call that needs that runs cold."""
    if program == "qmtool" and "warm" in arguments[:2]:
        raise Unlike("it is another qmtool warm")
    if any(map(_OWN_FILE.search, arguments)):
        raise Unlike("it names a file that depends on the process")
    for number in {0, 1, 2}.intersection(descriptors):
        if stat.S_ISDIR(os.fstat(number).st_mode):
            raise Unlike("a standard stream is a folder")
        if not os.isatty(number):
            continue
        if termios.tcgetattr(number)[3] & termios.TOSTOP:
            raise Unlike("the terminal stops background jobs that write")
        if number == 0 and _may_read_standard_input(program, arguments):
            raise Unlike("it reads from the terminal")


def _may_read_standard_input(program: str, arguments: list[str]) -> bool:
    if any(word == "-" or word.endswith(("/stdin", "/fd/0")) for word in arguments):
        return True
    return program != "qmtool" and not any(map(os.path.exists, arguments))


def _keeps_utf_8() -> bool:
    """Whether both the server and a Python in the present environment take all text for UTF-8."""
    if sys.getfilesystemencoding() != "utf-8" or {"PYTHONUTF8", "PYTHONCOERCECLOCALE"} & set(os.environ):
        return False
    own = locale.setlocale(locale.LC_CTYPE)
    try:
        name = locale.setlocale(locale.LC_CTYPE, "")
        return name in ("C", "POSIX") or locale.nl_langinfo(locale.CODESET) == "UTF-8"
    except locale.Error:
        return True  # a locale that is not installed counts as C, for which Python uses UTF-8
    finally:
        locale.setlocale(locale.LC_CTYPE, own)


def _confinement(pid: int) -> list[object]:
    """Who a process is and what it may reach. A call must not get out of a sandbox through the server."""
    return [
        _STATUS_LINES.findall(_contents(f"/proc/{pid}/status")),
        _contents(f"/proc/{pid}/cgroup"),
        _contents(f"/proc/{pid}/attr/current"),
        _identity(f"/proc/{pid}/root"),
        *(_identity(f"/proc/{pid}/ns/{kind}") for kind in _NAMESPACES),
        os.sched_getscheduler(pid),
    ]


def _contents(path: str) -> bytes:
    with suppress(OSError), open(path, "rb", buffering=0) as file:  # noqa: PTH123  (a Path costs time)
        return file.readall()
    return b""


def _status(path: str) -> os.stat_result | None:
    try:
        return os.stat(path)  # noqa: PTH116
    except OSError:
        return None


def _identity(path: str) -> tuple[int, int] | None:
    return (status.st_dev, status.st_ino) if (status := _status(path)) else None


def _change_times(paths: list[str]) -> list[int | None]:
    return [status.st_mtime_ns if (status := _status(path)) else None for path in paths]
