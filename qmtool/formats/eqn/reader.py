"""Equations, bare expressions and lists of minterms as a design."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import count, islice
from string import ascii_uppercase

from lark import Token, Tree

from qmtool.formats.common.gates import ZERO, Gates, Sum, negation, product_of, table_if_plain
from qmtool.formats.common.grammar import offset, quoted, tokens
from qmtool.formats.common.names import Namespace, natural_key
from qmtool.formats.eqn import lists, words
from qmtool.formats.eqn.statements import Equation, Statements, read_statements
from qmtool.formats.eqn.unknowns import ThreeValuedGates, with_dont_cares
from qmtool.formats.eqn.values import Evaluator
from qmtool.formats.format import ReadOptions
from qmtool.formats.source import Source
from qmtool.logic.cover import Cover
from qmtool.logic.design import Design
from qmtool.logic.errors import InputError, Location, QmtoolWarning, Warn
from qmtool.logic.function import DONT_CARE, OFF, ON, Function, check_size
from qmtool.logic.network import Network, in_dependency_order, two_drivers


def read(source: Source, options: ReadOptions, warn: Warn) -> Design:
    statements = read_statements(source, warn)
    file = _File(statements, source, options, warn)
    logic = file.table_of_lists() or file.logic()
    return Design(statements.title or source.design_name, logic, named_outputs=statements.named)


class _File:
    """The statements of a file, with a meaning for each name."""

    def __init__(self, statements: Statements, source: Source, options: ReadOptions, warn: Warn) -> None:
        self._source, self._warn = source, warn
        self._equations = _by_name(statements.equations, source)
        self._terms: dict[str, lists.PointList] = {}
        usage = words.Usage()
        for equation in statements.equations:
            if isinstance(equation.body, Tree) and equation.body.data == "lists":
                self._terms[equation.name] = lists.read_terms(tokens(equation.body), source, warn)
            elif equation.body is not None:
                usage.add(equation.body, source.text)
        self._has_unknown = usage.unknown
        self._defined = self._equations if statements.named else {}
        declared = self._declared(statements.inputs)
        self._products = words.products(usage, declared, self._defined, source, warn)
        used = self._used(usage)
        self._variables = self._list_variables(declared, options.inputs)
        lists.check_cells(((each, len(self._over(name))) for name, each in self._terms.items()), source)
        given = dict.fromkeys([*declared, *self._variables])
        others = [name for name in used if name not in given and name not in self._defined]
        if others and (declared or statements.inputs is not None):
            self._report_undeclared(others, used)
        self._inputs = (*given, *sorted(others, key=natural_key))
        if not statements.named:
            self._avoid_inputs()
        self._outputs = self._chosen_outputs(statements.outputs, used)
        if statements.outputs is None:
            self._report_separate_dont_cares()

    def table_of_lists(self) -> Function | None:
        """The function of a file that has nothing but lists over its inputs."""
        columns = {name: index for index, name in enumerate(self._inputs)}
        if len(self._terms) < len(self._equations) or self._terms.keys() != set(self._outputs):
            return None
        covers, rows = [], 0
        for name in self._outputs:
            variables, listed, free = self._list(name)
            if not all(each in columns for each in variables):
                return None
            places = [columns[each] for each in variables]
            rows += len(listed) + len(free)
            check_size(len(columns), len(self._outputs), rows)
            sets = {OFF if self._terms[name].maxterms else ON: listed, DONT_CARE: free}
            covers.append({mark: cover.widen(len(columns), places) for mark, cover in sets.items()})
        rest = "".join(ON if self._terms[name].maxterms else OFF for name in self._outputs)
        return Function.from_covers(self._inputs, self._outputs, covers, rest)

    def logic(self) -> Function | Network:
        names = {*self._inputs, *self._equations}
        gates = ThreeValuedGates(names) if self._has_unknown else Gates(names)
        evaluator = Evaluator(
            gates, {*self._inputs, *self._defined}, self._products, self._source, self._warn
        )
        values, places = {}, list[int]()
        for name, equation in self._equations.items():
            gates.stem = name
            if name in self._terms:
                values[name] = self._list_value(name, gates, evaluator)
            else:
                values[name] = ZERO if equation.body is None else evaluator.value(equation.body)
            gates.define(name, values[name])
            places += [equation.at] * (len(gates.nodes) - len(places))
        nodes = in_dependency_order(self._inputs, gates.nodes, lambda index: self._source.at(places[index]))
        network = Network(self._inputs, self._outputs, nodes)
        if evaluator.unknowns:
            return with_dont_cares(network, evaluator.unknowns)
        return table_if_plain(network, values)

    def _declared(self, order: Sequence[Token] | None) -> list[str]:
        """The inputs that INORDER names, and then those in heads such as `f(A, B)`."""
        names = _unrepeated(order or (), self._source)
        for name in names:
            if name in self._defined:
                message = f"{quoted(name)} has two drivers: it is an input, and is defined here"
                raise InputError(message, self._source.at(self._equations[name].at))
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

    def _avoid_inputs(self) -> None:
        """Rename a bare expression whose stand-in name is that of an input."""
        space = Namespace(self._inputs)
        new = {name: space.fresh(name) for name in self._equations}
        self._equations = {new[name]: equation for name, equation in self._equations.items()}
        self._terms = {new[name]: terms for name, terms in self._terms.items()}

    def _chosen_outputs(self, order: Sequence[Token] | None, used: Collection[str]) -> tuple[str, ...]:
        if order is None:
            return tuple(name for name in self._equations if name not in used)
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
        listed, free = (lists.cubes(spans, width, self._source) for spans in (terms.listed, terms.free))
        return variables, Cover.of(width, listed), Cover.of(width, free)

    def _list_value(self, name: str, gates: Gates, evaluator: Evaluator) -> Sum:
        variables, *covers = self._list(name)
        value, free = (Sum(tuple(product_of(cube, variables) for cube in cover)) for cover in covers)
        maxterms = self._terms[name].maxterms
        if free.products:
            free = gates.shared(free)
            certain = value if maxterms else gates.all_of([value, negation(free)])
            value = gates.any_of([certain, gates.all_of([free, evaluator.unknown()])])
        return negation(value) if maxterms else value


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
