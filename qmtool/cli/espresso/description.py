"""The `#` lines in which `-s`, `-Dstats` and `-Dopoall` describe a PLA and the work on it."""

from dataclasses import replace

from qmtool.cli.espresso.arguments import Request
from qmtool.cli.espresso.layout import in_fields, sizes, text
from qmtool.cli.espresso.pla import QUICK, Pla, Row, listed_rows, rows_of
from qmtool.logic.errors import printable
from qmtool.logic.function import DONT_CARE, OFF
from qmtool.minimizer.driver import minimize
from qmtool.minimizer.result import Result, phase_of


def summary(pla: Pla, on_rows: list[Row]) -> str:
    """The sizes of a PLA's three sets. The OFF and don't-care sets count their listed rows."""
    function = pla.in_phase
    shape = f"{pla.binary} inputs and {len(function.outputs)} outputs"
    if pla.variables:
        shape = (
            f"{pla.binary + len(pla.variables) + 1} variables ({pla.binary} binary, mv sizes {sizes(pla)})"
        )
    lines = [
        f"# PLA is {printable(pla.path)} with {shape}",
        f"# ON-set cost is  {_cost(pla, on_rows)}",
        f"# OFF-set cost is {_cost(pla, listed_rows(function, OFF))}",
        f"# DC-set cost is  {_cost(pla, listed_rows(function, DONT_CARE))}",
    ]
    return text([*lines, _phase_line(pla)] if pla.phase else lines)


def _phase_line(pla: Pla) -> str:
    (row,) = in_fields(pla, [("-" * len(pla.function.inputs), pla.phase or "")])
    return f"# phase is {' '.join(row)}"


def step(name: str, seconds: float, pla: Pla, rows: list[Row], *, primes: bool) -> str:
    return f"# {name}\tTime was {seconds:.2f} sec, cost is {_cost(pla, rows, primes)}\n"


def trial(request: Request, pla: Pla, result: Result) -> str:
    """One of the phases that `-Dopoall` tries."""
    name = "EXACT" if request.is_exact else "ESPRESSO  "
    heading = _phase_line(pla._replace(phase=phase_of(result)))
    return f"{heading}\n{step(name, result.seconds, pla, rows_of(result), primes=True)}"


def single_outputs(request: Request, pla: Pla, result: Result) -> str:
    """A line for each output, and under `-Dso_both` one for a quick cover of its other phase too."""
    sides = [result]
    if request.command == "so_both":
        others = phase_of(result).translate(str.maketrans("01", "10"))
        design = replace(pla.design(pla.function), requested_phase=others)
        sides.append(minimize(design, replace(QUICK, shared=False)))
    method, lines = "EXACT" if request.is_exact else "ESPRESSO", []
    covers = [(side, rows_of(side)) for side in sides]
    for output in range(len(result.outputs)):
        for side, rows in sorted(covers, key=lambda each: each[0].outputs[output].inverted):
            sign = "NEG" if len(sides) > 1 and side.outputs[output].inverted else "POS"
            own = [row for row in rows if row[1][output] == "1"]
            lines.append(step(f"{method}-{sign}({output})", side.seconds, pla, own, primes=True))
    return "".join(lines)


def _cost(pla: Pla, rows: list[Row], primes: bool = False) -> str:
    """Rows, in brackets those not known to be prime, then binary literals and connections to outputs.

    Last comes the sum of those two; or between them, the values that the multiple-valued fields allow.
    """
    binary = pla.binary
    literals = sum(binary - cube.count("-", 0, binary) for cube, _ in rows)
    connections = sum(flags.count("1") for _, flags in rows)
    start = f"c={len(rows)}({0 if primes else len(rows)}) in={literals}"
    if pla.variables:
        return f"{start} mv={sum(cube.count('-', binary) for cube, _ in rows)} out={connections}"
    return f"{start} out={connections} tot={literals + connections}"
