"""Hands designs of any format to the checker, as the PLAs that they stand for."""

from dataclasses import replace

from qmtool.certificate import check
from qmtool.equivalence.matching import Matching, match
from qmtool.equivalence.verdict import Verdict
from qmtool.equivalence.verification import verify
from qmtool.formats.common.lowering import output_node
from qmtool.logic.design import Design
from qmtool.logic.errors import InputError, LimitError, Location, Warn
from qmtool.logic.function import OFF, ON, SILENT, Function
from qmtool.logic.network import Network
from qmtool.logic.sums import Sums
from qmtool.minimizer.checking import checked_table


def verify_least(
    spec: Design, impl: Design, text: str, path: str, warn: Warn, time_limit: float | None = None
) -> Verdict:
    """It is `equal` only if the certificate `text` also shows that no cover is smaller than `impl`.

    A malformed certificate raises `InputError`, with its place in the file at `path`.
    """
    if spec.variables or impl.variables:
        raise InputError("a certificate cannot speak of multiple-valued inputs")
    try:
        phase = check.Certificate(text, path).head()[1]
        if not (verdict := verify(spec, impl, warn, time_limit)):
            return verdict
        function, checked_by = checked_table(spec)
        if checked_by != "proof":
            return Verdict("undecided", "the specification's table could be checked by simulation only")
        check.need(len(phase) == len(function.outputs), "the certificate is for another number of outputs")
        rows = [(cube, function.row_marks(row)) for row, cube in enumerate(function.cubes)]
        table = check.Pla(len(function.inputs), rows, function.rest, "1" * len(phase))
        cover = check.Pla(table.inputs, _products(spec, impl, phase), OFF * len(phase), phase)
        return Verdict("equal", check.check(table, cover, check.Certificate(text, path)))
    except check.RefusalError as error:
        reason, *place = error.args
        if place:
            raise InputError(reason, Location(*place)) from None
        return Verdict("unproven", reason)
    except RecursionError:
        raise LimitError("this proof is nested too deeply to check", Location(path)) from None


def _products(spec: Design, impl: Design, phase: str) -> list[tuple[str, str]]:
    """The products that `impl` is built of in these phases, over the specification's ports.

    A table's rows stay as they are. In a network, the outputs share each product that several have.
    """
    if spec.from_image or impl.from_image:
        from qmtool.equivalence.images import wired

        spec, impl = wired(spec, impl)
    # `verify` has given the warnings already. The latches' signals count as ports.
    matching = match(
        *(replace(each, latches=(), internal_outputs=0) for each in (spec, impl)), lambda _: None
    )
    logic = impl.logic
    cubes = list(logic.cubes) if isinstance(logic, Function) else []
    feeds: list[set[int]] = [set() for _ in cubes]
    places = {cube: row for row, cube in enumerate(cubes)}
    sums = Sums(logic) if isinstance(logic, Network) else None
    for j, output in enumerate(matching.outputs):
        mark, name = ON if phase[j] == "1" else OFF, logic.outputs[output]
        if isinstance(logic, Function) and logic.rest[output] != mark:
            for row, each in enumerate(logic.column(output)):
                if each == mark:
                    feeds[row].add(j)
            continue
        if isinstance(logic, Function):  # a lone AND or OR gate is a sum of products in both phases
            name, node = "", replace(output_node(logic, output), name="")
            sums = Sums(Network(logic.inputs, (name,), (node,)))
        cover = sums.cover(name, mark == ON) if sums else None
        built = "a sum of products" if mark == ON else "an inverted sum of products"
        check.need(cover is not None, f"output '{logic.outputs[output]}' is not built as {built}")
        for cube in cover or ():
            if places.setdefault(cube, len(cubes)) == len(cubes):
                cubes.append(cube)
                feeds.append(set())
            feeds[places[cube]].add(j)
    return [
        (
            _placed(cube, matching, len(spec.logic.inputs)),
            "".join(ON if j in fed else SILENT for j in range(len(phase))),
        )
        for cube, fed in zip(cubes, feeds, strict=True)
        if fed
    ]


def _placed(cube: str, matching: Matching, width: int) -> str:
    """A cube of the implementation, with its cells in the specification's columns."""
    cells = ["-"] * len(matching.inputs)
    for variable, cell in zip(matching.variables, cube, strict=True):
        cells[variable] = cell
    check.need(set(cells[width:]) <= {"-"}, "a product uses an input that the specification does not have")
    return "".join(cells[:width])
