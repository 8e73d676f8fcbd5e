"""The process in which HiGHS runs: one line of JSON in, and one out. It ends when its input is closed.

The line that goes out is the answer of `solve`, or `{"failure": cause}`.
"""

import json
import os
import sys
import threading
from contextlib import suppress
from typing import Any

_BYTES_FOR_THE_LIBRARIES = 128 << 20
_BYTES_FOR_A_THREAD = 1 << 20
_OPTIONS: dict[str, bool | int | float | str] = {
    "output_flag": False,
    # One thread, a fixed seed and a limit in nodes make a run repeatable.
    "threads": 1,
    "random_seed": 0,
    # By default "optimal" allows a gap of one part in 10,000, which a large cost turns into a whole unit.
    "mip_rel_gap": 0.0,
    # The matrix is reduced already.
    "presolve": "off",
    # With this on, HiGHS can cut off the optimum and report a matching bound, as it does on
    # fixtures/symmetric-chart.json.
    "mip_detect_symmetry": False,
}


def solve(rows: list[list[int]], costs: list[int], start: list[int], nodes: int) -> dict[str, Any]:
    """The cheapest cover that has at most as many columns as `start`."""
    import highspy

    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
    for name, value in (_OPTIONS | {"mip_max_nodes": nodes}).items():
        if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise ValueError(f"HiGHS does not take the option {name}")
    width, taken = len(costs), set(start)
    columns = list(range(width))
    highs.addVars(width, [0] * width, [1] * width)
    highs.changeColsCost(width, columns, costs)
    highs.changeColsIntegrality(width, columns, [int(highspy.HighsVarType.kInteger)] * width)
    for row in rows:
        highs.addRow(1, highspy.kHighsInf, len(row), row, [1] * len(row))
    if len(set(costs)) > 1:
        highs.addRow(0, len(start), width, columns, [1] * width)
    known = highspy.HighsSolution()
    known.col_value = [float(column in taken) for column in columns]
    highs.setSolution(known)
    status = highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kMemoryLimit:
        raise MemoryError
    if status == highspy.HighsStatus.kError:
        raise RuntimeError(highs.modelStatusToString(highs.getModelStatus()))
    sound = status == highspy.HighsStatus.kOk
    return {
        "cover": [column for column, value in enumerate(highs.getSolution().col_value) if value > 0.5],
        "optimal": sound and highs.getModelStatus() == highspy.HighsModelStatus.kOptimal,
        "bound": max(highs.getInfo().mip_dual_bound, 0),
    }


def _cap_memory(most: int) -> None:
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):  # a lower cap stays
            resource.setrlimit(resource.RLIMIT_DATA, (most, most))


def _end_with_the_parent() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


def main() -> None:
    question = json.loads(sys.stdin.readline())
    try:
        # A thread's stack counts against the cap on memory, and by default is as large as `ulimit -s`.
        threading.stack_size(_BYTES_FOR_A_THREAD)
        threading.Thread(target=_end_with_the_parent, daemon=True).start()
        _cap_memory(question.pop("bytes") + _BYTES_FOR_THE_LIBRARIES)
        answer = solve(**question)
    except MemoryError:
        answer = {"failure": "it ran out of memory"}
    except Exception as error:
        answer = {"failure": str(error).strip().rpartition("\n")[2] or type(error).__name__}
    print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    main()
