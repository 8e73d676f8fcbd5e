"""A warm call cannot be told from a cold one."""

import os
import resource
import signal
import sys
from pathlib import Path

import pytest
from support.command import AND_OR, BROKEN, XOR, Ran, finish, rows
from support.warm import Session, needs_client, state, until

pytestmark = needs_client


@pytest.fixture(scope="module")
def warm():
    with Session("--as-espresso") as session:
        yield session


@pytest.fixture(autouse=True)
def files(folder):
    folder.put(**{"a.pla": AND_OR, "x.pla": XOR, "bad.pla": BROKEN})


@pytest.mark.parametrize(
    "script",
    [
        "qmtool minimize a.pla bad.pla - --to verilog <x.pla",
        "cat a.pla | qmtool-espresso -Dexact; qmtool-espresso bad.pla",
        "COLUMNS=50 qmtool minimize --help; qmtool minimise",
        "umask 027; qmtool convert a.pla -o new.bin; ls -l new.bin | cut -c-10; od -c new.bin; rm new.bin",
        "mkdir -p in; cd in; LC_ALL=C qmtool minimize -e 'é = ä + !ä' '' \"$(printf 'a\\377')\"",
        "qmtool convert /dev/fd/7 -o /dev/fd/3 7<a.pla 3>&2; qmtool convert a.pla -o /dev/fd/4",
        "qmtool convert - <&-; qmtool convert a.pla >&-; qmtool minimize a.pla 2>&-",
        "qmtool convert a.pla >/dev/full",
        "(ulimit -f 8; qmtool convert -e 'm(1)' --inputs 14 -o big.bin); ls -A",
        "qmtool minimize a.pla x.pla --jobs 2",
        "_QMTOOL_COMPLETE=bash_complete COMP_WORDS='qmtool w' COMP_CWORD=1 qmtool",
    ],
)
def test_the_same_bytes_and_status(warm, programs_on_path, script):
    count = len(warm.calls())
    ours = finish(warm.start("sh", "-c", script))
    assert warm.calls()[count:] == ["warm"] * (script.count("qmtool") - script.count("'qmtool"))
    cold = {"PATH": os.environ["PATH"]}
    assert ours == finish(warm.start("sh", "-c", script, variables=cold))


def test_espresso_is_on_the_path_and_may_be_linked_to(warm):
    Path("mine").symlink_to(warm.folder / "bin/espresso")
    for name in ("espresso", "./mine"):
        assert rows(finish(warm.start(name, "a.pla")).out) == ["--1 1", "11- 1"]
    assert warm.calls()[-2:] == ["warm"] * 2


def test_many_calls_at_once_and_a_long_request(warm):
    padding = {f"PAD{k}": "x" * 100_000 for k in range(5)}
    calls = [
        warm.start("qmtool", "convert", "-e", f"y{k} = a", "--bare", variables=padding) for k in range(12)
    ]
    assert [finish(call) for call in calls] == [Ran(0, f"y{k} = a;\n", "") for k in range(12)]


def test_a_closed_pipe(warm):
    reader, writer = os.pipe()
    os.close(reader)
    assert finish(warm.start("qmtool", "convert", "a.pla", stdout=writer)) == Ran(141, "", "")
    os.close(writer)


@pytest.mark.parametrize(
    ("number", "ending"),
    [
        (signal.SIGINT, Ran(130, "", "qmtool: interrupted\n")),
        (signal.SIGTERM, Ran(143, "", "qmtool: terminated\n")),
        (signal.SIGUSR1, Ran(-signal.SIGUSR1, "", "")),
        (signal.SIGKILL, Ran(-signal.SIGKILL, "", "")),
    ],
)
def test_a_signal_for_the_client_ends_the_call(warm, number, ending):
    call = warm.waiting_call("qmtool", "minimize", "-", process_group=0)
    os.killpg(call.pid, number)
    call.wait()
    until(lambda: state(call.fork) is None)
    assert finish(call) == ending


def test_a_signal_that_the_caller_ignores(warm):
    call = warm.waiting_call("nohup", "qmtool", "convert", "-")
    call.send_signal(signal.SIGHUP)
    assert rows(call.communicate(XOR.encode())[0].decode()) == rows(XOR)


def test_the_client_dies_as_the_call_does(warm):
    call = warm.waiting_call("qmtool", "minimize", "-")
    os.kill(call.fork, signal.SIGUSR2)
    assert call.wait() == finish(call).status == -signal.SIGUSR2


def test_ctrl_z_stops_the_call_too(warm):
    call = warm.waiting_call("qmtool", "convert", "-", process_group=0)
    call.send_signal(signal.SIGTSTP)
    until(lambda: state(call.pid) == state(call.fork) == "T")
    call.send_signal(signal.SIGCONT)
    assert rows(call.communicate(XOR.encode())[0].decode()) == rows(XOR)


def test_limits_priority_and_cores_are_the_callers(warm):
    core, limit = {max(os.sched_getaffinity(0))}, (5000, 5000)

    def confine():
        os.setpriority(os.PRIO_PROCESS, 0, 19)
        os.sched_setaffinity(0, core)
        resource.setrlimit(resource.RLIMIT_CPU, limit)

    call = warm.waiting_call("qmtool", "convert", "-", preexec_fn=confine)
    assert os.getpriority(os.PRIO_PROCESS, call.fork) == 19
    assert (os.sched_getaffinity(call.fork), resource.prlimit(call.fork, resource.RLIMIT_CPU)) == (
        core,
        limit,
    )
    finish(call)


@pytest.mark.parametrize(
    ("script", "reason", "output"),
    [
        ("QMTOOL_KERNEL=python qmtool --version", "QMTOOL_KERNEL is not", "the slow path"),
        ("PYTHONIOENCODING=ascii qmtool convert é 2>&1", "PYTHONIOENCODING is not", "\\xe9:1:1"),
        ("ulimit -n 40; qmtool convert x.pla", "a tight limit", "01 1"),
        ("qmtool convert /proc/self/cwd/x.pla", "depends on the process", "01 1"),
        ("qmtool warm -- qmtool convert x.pla", "another qmtool warm", "01 1"),
    ],
)
def test_what_a_fork_cannot_do_runs_cold(warm, script, reason, output):
    if script.split("=")[0] in os.environ:
        pytest.skip("the server has this variable too")
    assert output in finish(warm.start("sh", "-c", script)).out
    assert reason in warm.calls()[-1]


def test_a_terminal_is_written_warm_and_read_cold(warm):
    screen, terminal = os.openpty()
    finish(
        warm.start(
            "qmtool", "convert", "-e", "a", "--to", "rom", stdin=terminal, stdout=terminal, stderr=terminal
        )
    )
    assert b"not written to a terminal" in os.read(screen, 1000)
    os.write(screen, XOR.encode())
    assert rows(finish(warm.start("espresso", stdin=terminal)).out) == rows(XOR)
    assert warm.calls()[-2:] == ["warm", "it reads from the terminal"]
    os.close(terminal)
    os.close(screen)


def test_an_installed_script_that_is_named_by_its_path_hands_over(warm, folder):
    folder.put(qmtool=f"#!{sys.executable}\nimport sys\nfrom qmtool.cli import main\nsys.exit(main())\n")
    Path("qmtool").chmod(0o755)
    count = len(warm.calls())
    assert finish(warm.start("./qmtool", "verify", "a.pla", "a.pla")) == Ran(0, "equal\n", "")
    assert finish(warm.start("./qmtool", "verify", "a.pla", "a.pla", variables={"TZ": "X"})).out == "equal\n"
    assert warm.calls()[count:] == ["warm", "TZ is not as it was for qmtool warm"]
