"""Hands designs of any format to the checker, as the PLAs that they stand for."""

from dataclasses import replace
from itertools import compress

from qmtool.certificate import check
from qmtool.equivalence.matching import Matching, match
from qmtool.equivalence.verdict import Verdict
from qmtool.equivalence.verification import verify
from qmtool.formats.common.lowering import output_node
from qmtool.logic import algebra
from qmtool.logic.cover import Cover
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
        shared, phase, _ = check.Certificate(text, path).head()
        if not (verdict := verify(spec, impl, warn, time_limit)):
            return verdict
        function, checked_by = checked_table(spec)
        if checked_by != "proof":
            return Verdict("undecided", "the specification's table could be checked by simulation only")
        check.need(len(phase) == len(function.outputs), "the certificate is for another number of outputs")
        rows = [(cube, function.row_marks(row)) for row, cube in enumerate(function.cubes)]
        table = check.Pla(len(function.inputs), rows, function.rest, "1" * len(phase))
        cover = check.Pla(table.inputs, _cover_rows(spec, impl, shared, phase), OFF * len(phase), phase)
        return Verdict("equal", check.check(table, cover, check.Certificate(text, path)))
    except check.RefusalError as error:
        reason, *place = error.args
        if place:
            raise InputError(reason, Location(*place)) from None
        return Verdict("unproven", reason)
    except RecursionError:
        raise LimitError("this proof is nested too deeply to check", Location(path)) from None


def _cover_rows(spec: Design, impl: Design, shared: bool, phase: str) -> list[tuple[str, str]]:
    """The products that `impl` is built of in these phases, over the specification's ports."""
    if spec.from_image or impl.from_image:
        from qmtool.equivalence.images import wired

        spec, impl = wired(spec, impl)
    spec, impl = spec.logic_alone(), impl.logic_alone()
    matching = match(spec, impl, lambda _: None)  # `verify` has given its warnings
    products = _Products(impl.logic)
    # In a network, an output that is named like an input is a wire.
    # These come last, when all the other products are known.
    wires = set(impl.logic.inputs) & set(impl.logic.outputs)
    for j, output in sorted(enumerate(matching.outputs), key=lambda pair: impl.outputs[pair[1]] in wires):
        products.feed(j, output, ON if phase[j] == "1" else OFF, shared and impl.outputs[output] in wires)
    outputs = range(len(phase))
    return [
        (_placed(cube, matching, len(spec.inputs)), "".join(ON if j in fed else SILENT for j in outputs))
        for cube, fed in products.rows
        if fed
    ]


class _Products:
    """A table's rows stay as they are. Elsewhere, the outputs share each product that several have."""

    def __init__(self, logic: Function | Network) -> None:
        self._logic = logic
        self.rows = [(cube, set[int]()) for cube in (logic.cubes if isinstance(logic, Function) else ())]
        """Each cube, and the numbers of the outputs that it feeds."""
        self._fed_by = dict(self.rows)
        self._sums = Sums(logic) if isinstance(logic, Network) else None

    def feed(self, number: int, output: int, mark: str, is_shared_wire: bool) -> None:
        """Give a number to the products on which an output of the logic has this mark."""
        logic = self._logic
        if isinstance(logic, Function) and logic.rest[output] != mark:
            for _, fed in compress(self.rows, map(mark.__eq__, logic.column(output))):
                fed.add(number)
            return
        cover = self._sum(output, mark)
        for cube in self._reused(cover) if is_shared_wire else cover:
            if cube not in self._fed_by:
                self.rows.append((cube, self._fed_by.setdefault(cube, set())))
            self._fed_by[cube].add(number)

    def _sum(self, output: int, mark: str) -> Cover:
        logic, name, sums = self._logic, self._logic.outputs[output], self._sums
        signal = name
        if isinstance(logic, Function):  # a lone AND or OR gate is a sum of products in both phases
            signal = ""
            sums = Sums(Network(logic.inputs, (signal,), (replace(output_node(logic, output), name=signal),)))
        if sums is None or (cover := sums.cover(signal, mark == ON)) is None:
            built = "a sum of products" if mark == ON else "an inverted sum of products"
            raise check.RefusalError(f"output '{name}' is not built as {built}")
        return cover

    def _reused(self, wire: Cover) -> Cover:
        """A shared cover may build `a` from the `ab` and `ab'` of other outputs. A writer shows a wire."""
        used = Cover.of(wire.width, dict.fromkeys(cube for cube, fed in self.rows if fed))
        inside = used.where(any(all(map(_allows, whole, cube)) for whole in wire) for cube in used)
        return wire if algebra.difference(wire, inside) else inside


def _allows(cell: str, other: str) -> bool:
    return cell in ("-", other)


def _placed(cube: str, matching: Matching, width: int) -> str:
    """A cube of the implementation, with its cells in the specification's columns."""
    cells = ["-"] * len(matching.inputs)
    for variable, cell in zip(matching.variables, cube, strict=True):
        cells[variable] = cell
    check.need(set(cells[width:]) <= {"-"}, "a product uses an input that the specification does not have")
    return "".join(cells[:width])
