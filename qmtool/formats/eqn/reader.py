"""Equations, bare expressions and lists of minterms as a design."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import count, islice
from string import ascii_uppercase

from lark import Token, Tree

from qmtool.formats.common import unused
from qmtool.formats.common.gates import ZERO, Gates, Sum, negation, product_of, table_if_plain
from qmtool.formats.common.grammar import offset, quoted, tokens
from qmtool.formats.common.names import Namespace, listed, natural_key
from qmtool.formats.eqn import lists, pins, words
from qmtool.formats.eqn.constants import constant_signals
from qmtool.formats.eqn.statements import Equation, Statements, read_statements
from qmtool.formats.eqn.unknowns import ThreeValuedGates, with_dont_cares
from qmtool.formats.eqn.values import Evaluator
from qmtool.formats.format import ReadOptions
from qmtool.formats.source import Source
from qmtool.logic.cover import Cover
from qmtool.logic.design import Design, Latch
from qmtool.logic.errors import InputError, Location, QmtoolWarning, Warn
from qmtool.logic.function import DONT_CARE, OFF, ON, Function, check_size
from qmtool.logic.network import Network, Node, in_dependency_order, two_drivers

_MOST_CONSTANTS = 5
"""Equations that get a warning each for coming out constant."""


def read(source: Source, options: ReadOptions, warn: Warn) -> Design:
    return _File(read_statements(source, warn), source, options, warn).design()


class _File:
    """The statements of a file, with a meaning for each name."""

    def __init__(self, statements: Statements, source: Source, options: ReadOptions, warn: Warn) -> None:
        self._statements, self._source, self._warn = statements, source, warn
        self._equations = _by_name(statements.equations, source)
        """By the name of its node, which is not the equation's own if that is an input's too."""
        self._terms: dict[str, lists.PointList] = {}
        usage = words.Usage()
        for equation in statements.equations:
            if isinstance(equation.body, Tree) and equation.body.data == "lists":
                self._terms[equation.name] = lists.read_terms(tokens(equation.body), source, warn)
            elif equation.body is not None:
                usage.add(equation.body, statements.text)
        self._has_unknown = usage.unknown
        self._registers = dict.fromkeys(each.name for each in statements.equations if each.clocked)
        self._defined = self._equations if statements.named else {}
        declared = self._declared(statements.inputs)
        self._products = words.products(usage, declared, self._defined, source, warn)
        used = self._used(usage)
        self._fed_back = pins.fed_back(statements, used, source, warn)
        self._variables = self._list_variables(declared, options.inputs)
        lists.check_cells(((each, len(self._over(name))) for name, each in self._terms.items()), source)
        given = dict.fromkeys([*declared, *self._variables])
        others = [name for name in used if name not in given and name not in self._defined]
        if others and (declared or statements.inputs is not None):
            self._report_undeclared(others, used)
        ports = (*given, *sorted({*others, *self._fed_back} - given.keys(), key=natural_key))
        self._inputs = (*(name for name in ports if name not in self._registers), *self._registers)
        self._outputs = self._chosen_outputs(statements.outputs, used)
        self._avoid_inputs()
        if statements.outputs is None:
            self._report_separate_dont_cares()

    def design(self) -> Design:
        logic = self._table_of_lists() or self._logic()
        heads = [self._equations.get(name) for name in self._outputs]
        # In other notations, an input and an output of one name may be a state and its next value.
        notation, looped = self._statements.notation, frozenset[str]()
        fed_back = frozenset(self._fed_back if notation.is_pal or notation.is_listing else ())
        if self._fed_back:  # only a table can have an input and another output of one name
            from qmtool.logic.collapse import collapse
            from qmtool.logic.loops import looped_outputs, with_source_products

            names = (
                each.name if each and not each.clocked else own
                for own, each in zip(self._outputs, heads, strict=True)
            )
            table = replace(logic if isinstance(logic, Function) else collapse(logic), outputs=tuple(names))
            if looped := looped_outputs(table, fed_back):
                negated = {j: each.negated for j, each in enumerate(heads) if each and each.name in looped}
                table = with_source_products(table, logic, negated) if isinstance(logic, Network) else table
            logic = table
        latches = tuple(Latch(name, each.name) for name, each in self._equations.items() if each.clocked)
        lines = [name for name in ("AR", "SP") if name in self._equations]
        if lines and latches and self._statements.notation.is_listing:
            message = (
                f"the registers' reset or preset is the output {listed(lines)}, and no part of the latches"
            )
            self._warn(QmtoolWarning(message, self._source.at(self._equations[lines[0]].at)))
        phase = "".join("0" if each and each.negated else "1" for each in heads)
        return Design(
            self._statements.title or self._source.design_name,
            logic,
            latches,
            internal_outputs=len(latches),
            named_outputs=self._statements.named,
            requested_phase=phase if "0" in phase else None,
            fed_back=fed_back,
            looped=looped,
        )

    def _table_of_lists(self) -> Function | None:
        """The function of a file that has nothing but lists over its inputs."""
        columns = {name: index for index, name in enumerate(self._inputs)}
        if len(self._terms) < len(self._equations) or self._terms.keys() != set(self._outputs):
            return None
        if any(each.negated for each in self._equations.values()):
            return None
        covers, rows = [], 0
        for name in self._outputs:
            variables, points, free = self._list(name)
            if not all(each in columns for each in variables):
                return None
            places = [columns[each] for each in variables]
            rows += len(points) + len(free)
            check_size(len(columns), len(self._outputs), rows)
            sets = {OFF if self._terms[name].maxterms else ON: points, DONT_CARE: free}
            covers.append({mark: cover.widen(len(columns), places) for mark, cover in sets.items()})
        rest = "".join(ON if self._terms[name].maxterms else OFF for name in self._outputs)
        return Function.from_covers(self._inputs, self._outputs, covers, rest)

    def _logic(self) -> Function | Network:
        names = {*self._inputs, *self._equations}
        gates = ThreeValuedGates(names) if self._has_unknown else Gates(names)
        evaluator = Evaluator(
            gates, {*self._inputs, *self._defined}, self._products, self._source, self._warn
        )
        values, places = {}, list[int]()
        for name, equation in self._equations.items():
            gates.stem = name
            if name in self._terms:
                value = self._list_value(name, gates, evaluator)
            else:
                value = ZERO if equation.body is None else evaluator.value(equation.body)
            if equation.dont_cares:
                free = lists.dont_cares_after(
                    equation, value, self._inputs, bool(self._variables), self._source, self._warn
                )
                value = _freed(value, free, gates, evaluator)
            values[name] = value
            gates.define(name, Sum(value.products, value.inverted != equation.negated))
            places += [equation.at] * (len(gates.nodes) - len(places))
        nodes = in_dependency_order(self._inputs, gates.nodes, lambda index: self._source.at(places[index]))
        self._report_constants(nodes, evaluator.unknowns)
        network = Network(self._inputs, self._outputs, nodes)
        if evaluator.unknowns:
            return with_dont_cares(network, evaluator.unknowns)
        logic = table_if_plain(network, values)
        negated = {name for name, equation in self._equations.items() if equation.negated}
        if isinstance(logic, Network) or not negated:
            return logic
        from qmtool.logic.algebra import complemented

        return complemented(logic, [index for index, name in enumerate(self._outputs) if name in negated])

    def _declared(self, order: Sequence[Token] | None) -> list[str]:
        """The inputs that INORDER names, and then those in heads such as `f(A, B)`."""
        names = _unrepeated(order or (), self._source)
        for equation in self._equations.values():
            arguments = _unrepeated(equation.signature or (), self._source)
            if equation.name in arguments:
                message = f"{quoted(equation.name)} is the name of the output and of one of its inputs"
                raise InputError(message, self._source.at(equation.at))
            names += [name for name in arguments if name not in self._defined]
        return list(dict.fromkeys(names))

    def _used(self, usage: words.Usage) -> dict[str, int]:
        """Each name that an equation reads, with the offset of its first use."""
        used: dict[str, int] = {}
        for word, at in usage.words.items():
            if word not in words.CONSTANTS or word in self._defined:
                for name in self._products.get(word, [word]):
                    used.setdefault(name, at)
        for name, at in usage.called.items():
            if name in self._defined and self._equations[name].signature is not None:
                message = f"a function cannot be called; write {quoted(name)} without its arguments"
                raise InputError(message, self._source.at(at))
        for name in self._terms:
            used.update((str(each), offset(each)) for each in self._equations[name].signature or ())
        return used

    def _list_variables(self, declared: list[str], width: int | None) -> list[str]:
        """The inputs of the lists that name none: those that are declared, or else A, B, C, …"""
        unsigned = [terms for name, terms in self._terms.items() if self._equations[name].signature is None]
        if width is not None and self._terms and declared and width != len(declared):
            message = f"--inputs is {width}, but {self._source.subject} declares {len(declared)} inputs"
            raise InputError(message, Location(self._source.path))
        if width is not None and not self._terms:
            self._warn(unused.ignored("--inputs", "equations that have no list of minterms", "inputs"))
        if declared or not unsigned:
            return declared
        if width is None:
            width = max(lists.least_width(terms, self._source) for terms in unsigned)
        check_size(width, 1, 0)
        letters = [name for name in ascii_uppercase if name not in self._equations]
        numbered = (name for index in count() if (name := f"x{index}") not in self._equations)
        return list(islice(letters if width <= len(letters) else numbered, width))

    def _report_undeclared(self, names: Sequence[str], used: Mapping[str, int]) -> None:
        """eqntott adds an input that INORDER lacks. A head such as `f(A, B)` leaves no room for one."""
        at = used[names[0]]
        owner = max((each for each in self._equations.values() if each.at <= at), key=lambda each: each.at)
        if owner.signature is not None:
            message = f"{quoted(names[0])} is not defined, nor made of the inputs of {quoted(owner.name)}"
            raise InputError(message, self._source.at(at))
        more = f" (and {len(names) - 1} more)" if len(names) > 1 else ""
        message = f"{quoted(names[0])}{more} is neither declared nor defined; it is added to the inputs"
        self._warn(QmtoolWarning(message, self._source.at(at)))

    def _report_separate_dont_cares(self) -> None:
        """Textbooks give the don't-cares of `F(w,x) = Σ(1)` on a line of their own, as `d(w,x) = Σ(2)`."""
        if len(self._terms) == 2 and (name := list(self._terms)[1]) in ("d", "dc"):
            message = f"'{name}' is read as an output; if it lists don't-cares, add '+ d(...)' to one list"
            self._warn(QmtoolWarning(message, self._source.at(self._equations[name].at)))

    def _report_constants(self, nodes: Sequence[Node], unknowns: Collection[str]) -> None:
        """Warn of each equation that is constant, though what it reads is not. Outputs come first."""
        # Beside don't-cares, inner signals often only outline those.
        wanted = self._equations.keys() & self._outputs if unknowns else self._equations.keys()
        found = constant_signals(nodes, wanted - self._terms.keys(), unknowns)
        shown = 0
        for name in sorted(found, key=set(self._outputs).__contains__, reverse=True):
            equation = self._equations[name]
            spelled = words.words_of(equation, self._statements.text)
            read = dict.fromkeys(each for word in spelled for each in self._products.get(word, [word]))
            names = [each for each in read if each in self._defined or each not in words.CONSTANTS]
            if found.keys() >= set(names):
                continue
            subject = quoted(equation.name) if self._statements.named else "this expression"
            message = f"{subject} is always {found[name]}, though it reads {listed(names)}"
            if (shown := shown + 1) == _MOST_CONSTANTS:
                message += "; further constants are not named"
            self._warn(QmtoolWarning(message, self._source.at(equation.at)))
            if shown == _MOST_CONSTANTS:
                return

    def _avoid_inputs(self) -> None:
        """Give a node of its own to each equation that is named like an input.

        That is a pin which is fed back, a register, or a bare expression with its stand-in name.
        """
        inputs = set(self._inputs)
        space = Namespace([*inputs, *self._equations])
        clashing = (each for each in self._equations.values() if each.name in inputs)
        new = {each.name: space.fresh(each.name + ".d" * each.clocked) for each in clashing}
        self._equations = {new.get(name, name): equation for name, equation in self._equations.items()}
        self._terms = {new.get(name, name): terms for name, terms in self._terms.items()}
        ports = (name if name in self._registers else new.get(name, name) for name in self._outputs)
        self._outputs = (*ports, *(new[name] for name in self._registers))

    def _chosen_outputs(self, order: Sequence[Token] | None, used: Collection[str]) -> tuple[str, ...]:
        if order is None:
            inner = {name for name in used if name in self._defined} - {*self._fed_back, *self._registers}
            return tuple(name for name in self._equations if name not in inner)
        inputs = set(self._inputs)
        for name in order:
            if name not in self._equations and name not in inputs:
                raise self._source.unfinished(f"output {quoted(name)} has no equation", offset(name))
        return tuple(_unrepeated(order, self._source))

    def _over(self, name: str) -> list[str]:
        """A list's variables."""
        signature = self._equations[name].signature
        return self._variables if signature is None else list(map(str, signature))

    def _list(self, name: str) -> tuple[list[str], Cover, Cover]:
        """A list's variables, its cubes and its don't-care cubes."""
        variables, terms = self._over(name), self._terms[name]
        width = len(variables)
        points, free = (lists.cubes(spans, width, self._source) for spans in (terms.listed, terms.free))
        return variables, Cover.of(width, points), Cover.of(width, free)

    def _list_value(self, name: str, gates: Gates, evaluator: Evaluator) -> Sum:
        variables, *covers = self._list(name)
        value, free = (Sum(tuple(product_of(cube, variables) for cube in cover)) for cover in covers)
        if not self._terms[name].maxterms:
            return _freed(value, free, gates, evaluator)
        if free.products:
            value = gates.any_of([value, gates.all_of([gates.shared(free), evaluator.unknown()])])
        return negation(value)


def _freed(value: Sum, free: Sum, gates: Gates, evaluator: Evaluator) -> Sum:
    """The value, but don't-care where `free` is 1."""
    if not free.products:
        return value
    free = gates.shared(free)
    return gates.any_of([gates.all_of([value, negation(free)]), gates.all_of([free, evaluator.unknown()])])


def _by_name(equations: Iterable[Equation], source: Source) -> dict[str, Equation]:
    named: dict[str, Equation] = {}
    for equation in equations:
        if (first := named.setdefault(equation.name, equation)) is not equation:
            raise two_drivers(equation.name, source.at(first.at), source.at(equation.at))
    return named


def _unrepeated(names: Iterable[Token], source: Source) -> list[str]:
    seen: dict[str, None] = {}
    for name in names:
        if name in seen:
            raise InputError(f"{quoted(name)} is listed twice", source.at(offset(name)))
        seen[str(name)] = None
    return list(seen)
