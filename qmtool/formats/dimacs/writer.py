"""One output as DIMACS CNF: a clause shuts out each cube on which the output is 0."""

from qmtool.formats.common.lowering import leaves_points_free
from qmtool.formats.common.names import Ports, written_ports
from qmtool.formats.format import WriteOptions
from qmtool.logic import algebra
from qmtool.logic.collapse import as_function
from qmtool.logic.design import Design
from qmtool.logic.errors import InputError, QmtoolWarning, Warn
from qmtool.logic.function import OFF


def write(design: Design, options: WriteOptions, warn: Warn) -> str:
    if len(design.logic.outputs) != 1:
        raise InputError(f"a CNF holds one output, and this design has {len(design.logic.outputs)}")
    function = as_function(design)
    if design.latches:
        warn(QmtoolWarning("a CNF cannot hold latches; their outputs become variables"))
    if leaves_points_free(function):
        warn(QmtoolWarning("a CNF cannot hold don't-cares, and is true on them; minimize would use them"))
    zeros = algebra.exact_cover(function, 0, OFF)
    ports = written_ports(Ports(function.inputs, function.outputs), "dimacs", warn)
    lines = [f"c output {ports.outputs[0]}"]
    lines += [f"c var {number} {name}" for number, name in enumerate(ports.inputs, 1)]
    lines.append(f"p cnf {zeros.width} {len(zeros)}")
    literals = [{"0": f"{number} ", "1": f"-{number} ", "-": ""} for number in range(1, zeros.width + 1)]
    lines += ["".join(map(dict.__getitem__, literals, cube)) + "0" for cube in zeros]
    return "\n".join(lines) + "\n"
