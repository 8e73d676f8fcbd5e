"""Statements with no module around them, as `--bare` writes for an `include`.

A name that they do not declare belongs to the includer. It is a bus if its bits are selected.
"""

from typing import Any

from pyslang.syntax import SyntaxKind, SyntaxNode

from qmtool.formats.verilog.respelling import as_written
from qmtool.formats.verilog.sources import Sources
from qmtool.logic.errors import InputError

_STATEMENTS = {
    SyntaxKind.ContinuousAssign,
    SyntaxKind.NetDeclaration,
    SyntaxKind.PortDeclaration,
    SyntaxKind.AlwaysBlock,
    SyntaxKind.AlwaysCombBlock,
}


def is_bare(root: Any) -> bool:
    kinds = {member.kind for member in root.members}
    return SyntaxKind.ModuleDeclaration not in kinds and not kinds.isdisjoint(_STATEMENTS)


class Includer:
    """The module that the text needs around it.

    `nets` has the names that it must declare, each with the indices that are used. A scalar has none.
    """

    def __init__(self, root: SyntaxNode, sources: Sources) -> None:
        self.nets: dict[str, set[int]] = {}
        self._sources = sources
        self._declared: set[str] = set()
        self._ports: list[str] = []
        self._rising: set[str] = set()
        root.visit(
            lookup_table={
                SyntaxKind.Declarator: lambda node: self._declared.add(node.name.valueText),
                SyntaxKind.FunctionPrototype: lambda node: self._declared.add(str(node.name).strip()),
                SyntaxKind.TypedefDeclaration: lambda node: self._declared.add(node.name.valueText),
                SyntaxKind.PortDeclaration: self._port,
            }
        )
        root.visit(
            lookup_table={SyntaxKind.IdentifierName: self._whole, SyntaxKind.IdentifierSelectName: self._part}
        )

    def header(self, name: str) -> str:
        ports = ", ".join(f"\\{port} " for port in dict.fromkeys(self._ports))
        lines = [f"module \\{name} {f'({ports})' if ports else ''};"]
        for net, indices in self.nets.items():
            ends = sorted(indices, reverse=net not in self._rising)
            lines.append(f"reg {f'[{ends[0]}:{ends[-1]}]' if ends else ''} \\{net} ;")
        return "\n".join(lines)

    def _port(self, node: Any) -> None:
        self._ports += (
            each.name.valueText for each in node.declarators if each.kind == SyntaxKind.Declarator
        )

    def _whole(self, node: Any) -> None:
        name = node.identifier.valueText
        if name and name not in self._declared and self.nets.setdefault(name, set()):
            raise self._fault(node, "is used both whole and by its bits")

    def _part(self, node: Any) -> None:
        name = node.identifier.valueText
        if name in self._declared:
            return
        if self.nets.get(name) == set():
            raise self._fault(node, "is used both whole and by its bits")
        selector = node.selectors[0].selector
        kind = selector.kind if selector else None
        ends = [selector.expr] if kind == SyntaxKind.BitSelect else []
        ends += [selector.left, selector.right] if kind == SyntaxKind.SimpleRangeSelect else []
        if not ends or any(end.kind != SyntaxKind.IntegerLiteralExpression for end in ends):
            raise self._fault(node, "has an index that is not a plain number")
        left, right = int(ends[0].literal.value), int(ends[-1].literal.value)
        if left < right:
            self._rising.add(name)
        self.nets.setdefault(name, set()).update(range(min(left, right), max(left, right) + 1))

    def _fault(self, node: Any, fault: str) -> InputError:
        name = node.identifier
        return InputError(
            f"'{as_written(name.valueText)}' {fault}, but is not declared", self._sources.at(name.location)
        )
