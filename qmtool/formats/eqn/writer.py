"""A design as equations: ABC's, the textbook's or C's."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from qmtool.formats.common import lowering
from qmtool.formats.common.gates import Product, Sum, sum_of
from qmtool.formats.common.names import Namespace
from qmtool.formats.format import WriteOptions
from qmtool.logic import algebra
from qmtool.logic.cover import Cover
from qmtool.logic.design import Design, Form
from qmtool.logic.errors import InputError, LimitError, QmtoolWarning, Warn
from qmtool.logic.network import Network, Node

_LINE_WIDTH = 100
_LETTER = re.compile(r"[^\W\d_]")
_LIST_LETTERS = "ΣΠπ"
_RESERVED = ("and", "or", "not", "one", "zero", "true", "false")


class _Style(NamedTuple):
    times: str
    plus: str
    before: str = "!"
    """The negation that stands before its operand."""
    after: str = ""
    ending: str = ";"
    brackets: bool = False
    """Whether the products of a sum are bracketed."""
    dont_cares: bool = True

    def negated(self, text: str) -> str:
        return self.before + text + self.after


_STYLES = {
    "abc": _Style(" * ", "+"),
    "textbook": _Style("·", "+", before="", after="'", ending=""),
    "c": _Style(" && ", "||", brackets=True, dont_cares=False),
}


def write(design: Design, options: WriteOptions, warn: Warn) -> str:
    if options.style == "cupl":
        from qmtool.formats.eqn import cupl

        return cupl.write(design, options, warn)
    if options.style not in _STYLES:
        raise InputError(f"'{options.style}' is not a style; use one of {', '.join(_STYLES)}, cupl")
    style = _STYLES[options.style]
    network, latches = lowering.as_network(design, "eqn", warn)
    lowering.warn_of_lost_phase(design, "eqn", warn)
    if latches:
        warn(QmtoolWarning("eqn cannot hold latches; each is written as an input and an output"))
    if network.dont_cares and not style.dont_cares:
        warn(QmtoolWarning("C's notation cannot hold don't-cares; each is written as a fixed 0 or 1"))
        network = replace(network, dont_cares=None)
    if options.style == "textbook" and _has_only_letters(network):
        style = style._replace(times="")
    lines = [] if options.bare else list(_declarations(network, style))
    return "".join([*lines, *_equations(network, style, design.form is Form.PRODUCT_OF_SUMS)])


def _has_only_letters(network: Network) -> bool:
    """Whether factors can touch, and still be told apart from each other and from a reserved word."""
    free = network.dont_cares.nodes if network.dont_cares else ()
    names = [*network.inputs, *(node.name for node in (*network.nodes, *free))]
    read = {name for node in (*network.nodes, *free) for name in node.inputs}
    unmarked = (name for name in names if unicodedata.is_normalized("NFD", name))  # a bar means NOT
    letters = {name for name in unmarked if _LETTER.fullmatch(name) and name not in _LIST_LETTERS}
    words = [*(name for name in names if name not in letters), *_RESERVED]
    spellable = {name.lower() for name in read}
    return read <= letters.intersection(network.inputs) and not any(
        set(word.lower()) <= spellable for word in words
    )


def _declarations(network: Network, style: _Style) -> Iterator[str]:
    for keyword, names in (("INORDER", network.inputs), ("OUTORDER", network.outputs)):
        lines = [f"{keyword} ="]
        for name in names:
            if len(lines[-1]) + len(name) + len(" ;") > _LINE_WIDTH:
                lines.append(" ")
            lines[-1] += f" {name}"
        if names:
            yield "\n".join(lines) + style.ending + "\n"


def _equations(network: Network, style: _Style, dual: bool) -> Iterator[str]:
    """An equation for each node. Those of the don't-cares' inner nodes come first.

    ABC takes `?` for an undriven signal, which is 0, so it finds the function as it is built.
    """
    space = Namespace([*network.inputs, *(node.name for node in network.nodes)])
    free: dict[str, Node] = {}
    if network.dont_cares:
        inner, free = _dont_care_nodes(network, network.dont_cares, space)
        yield from (_equation(node.name, _terms(sum_of(node), style, False), style) for node in inner)
    # Whatever reads an output must see its built value, and not its don't-cares.
    read = {name for node in network.nodes for name in node.inputs}
    built = {name: space.fresh(f"{name}_value") for name in free if name in read}
    for given in network.nodes:
        node = replace(given, inputs=tuple(built.get(name, name) for name in given.inputs))
        terms = _terms(sum_of(node), style, dual)
        if node.name in built:
            yield _equation(built[node.name], terms, style)
            terms = [built[node.name]]
        if node.name in free:
            unknown = _factor(_terms(sum_of(free[node.name]), style, False)) + (style.times or "·") + "?"
            if not _are_apart(given, free[node.name]):
                terms = [_factor(terms) + (style.times or "·") + style.negated(f"({unknown})")]
            terms = [*terms, f"{style.plus} {unknown}"]
        yield _equation(node.name, terms, style)


def _dont_care_nodes(network: Network, free: Network, space: Namespace) -> tuple[list[Node], dict[str, Node]]:
    """The inner nodes of the don't-cares under new names, and the node of each output that has any."""
    inputs, wanted = set(network.inputs), set(free.outputs).intersection(network.outputs)
    read = {name for node in free.nodes for name in node.inputs}
    new: dict[str, str] = {}
    inner, outputs = [], {}
    for given in free.nodes:
        node = replace(given, inputs=tuple(name if name in inputs else new[name] for name in given.inputs))
        if node.name in read:
            new[node.name] = space.fresh(f"{node.name}_dc")
            inner.append(replace(node, name=new[node.name]))
        if node.name in wanted and (node.cover or node.inverted):
            outputs[node.name] = node
    return inner, outputs


def _are_apart(first: Node, second: Node) -> bool:
    """Whether two nodes are known never to be 1 together."""
    names = {name: index for index, name in enumerate(dict.fromkeys(first.inputs + second.inputs))}
    if (first.inverted and second.inverted) or any(
        len(set(n.inputs)) < len(n.inputs) for n in (first, second)
    ):
        return False
    if first.inverted:
        first, second = second, first

    def widened(node: Node) -> Cover:
        return node.cover.widen(len(names), [names[name] for name in node.inputs])

    ours, theirs = widened(first), widened(second)
    if second.inverted and set(ours) <= set(theirs):
        return True
    try:
        left = algebra.difference(ours, theirs)
    except LimitError:
        return False
    return not left if second.inverted else left == ours


def _terms(value: Sum, style: _Style, dual: bool) -> list[str]:
    """A value in the pieces between which a line may break. Each but the first starts with its operator."""
    if not value.products or not all(value.products):
        return ["01"[bool(value.products) != value.inverted]]
    if value.inverted and (dual or len(value.products) == len(value.products[0]) == 1):
        sums = [f" {style.plus} ".join(_literals(each, style, False)) for each in value.products]
        if len(sums) > 1:
            pairs = zip(sums, value.products, strict=True)
            sums = [f"({text})" if len(each) > 1 else text for text, each in pairs]
        if len(sums) == 1 or not style.times.startswith(" "):
            return (
                [style.times.join(sums)] if len(sums) > 1 or len(value.products[0]) == 1 else [f"({sums[0]})"]
            )
        return [sums[0], *(style.times.lstrip() + text for text in sums[1:])]
    texts = [style.times.join(_literals(each, style, True)) for each in value.products]
    if style.brackets and len(texts) > 1:
        texts = [
            f"({text})" if len(each) > 1 else text for text, each in zip(texts, value.products, strict=True)
        ]
    terms = [texts[0], *(f"{style.plus} {text}" for text in texts[1:])]
    if value.inverted:
        terms[0] = f"{style.before}({terms[0]}"
        terms[-1] += f"){style.after}"
    return terms


def _literals(product: Product, style: _Style, plain: bool) -> list[str]:
    return [name if value == plain else style.negated(name) for name, value in product]


def _factor(terms: Sequence[str]) -> str:
    return terms[0] if len(terms) == 1 else f"({' '.join(terms)})"


def _equation(name: str, terms: Sequence[str], style: _Style) -> str:
    """One line, or a term a line if that is too long."""
    line = f"{name} = {' '.join(terms)}{style.ending}"
    if len(line) > _LINE_WIDTH:
        line = f"{name} = " + "\n  ".join(terms) + style.ending
    return line + "\n"
