"""The models of a file and of the files that it searches, and which of them is the design."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from lark import Token

from qmtool.formats.blif.listing import Listing
from qmtool.formats.blif.model import Instance, Model
from qmtool.formats.common import lookalikes, yosys
from qmtool.formats.common.grammar import offset, quoted
from qmtool.formats.source import Source, decode
from qmtool.logic import limits
from qmtool.logic.errors import InputError, LimitError, Location, QmtoolWarning, Warn
from qmtool.logic.network import Node, shown_cycle


class Library:
    def __init__(self, source: Source, one_hot: bool, warn: Warn) -> None:
        self.models: dict[str, Model] = {}
        self.has_machines = False
        """Whether a state table was needed for a subcircuit."""
        self._one_hot, self._warn = one_hot, warn
        listings = _listings(source, warn)
        self._listings = {listing.source.path: listing for listing in listings}
        lookalikes.refuse(*((listing.source, listing.names()) for listing in listings))
        self._own = listings[0].models
        if not self._own:
            raise InputError("the file has no model, and may be cut short", Location(source.path))
        for model in (model for listing in listings for model in listing.models):
            first = self.models.setdefault(model.name, model)
            if first is not model:
                where = f"line {first.location.line} of {first.source.path}"
                raise InputError(f"model {quoted(model.name)} is already defined, on {where}", model.location)

    def top(self) -> Model:
        """As in ABC, the file's first model that no other uses."""
        self._bottom_up(self._own)
        parts = (part for model in self._own for part in (model, model.dont_cares) if part)
        used = {instance.model for part in parts for instance in part.instances}
        roots = [model for model in self._own if model.name not in used]
        top, *others = [model for model in roots if not model.black_box] or roots or self._own[:1]
        if top.black_box:
            raise InputError(f"model {quoted(top.name)} is a black box: it has no logic", top.location)
        if top is not self._own[0]:
            message = f"the design is {quoted(top.name)}, the first model with logic that no other uses"
            self._warn(QmtoolWarning(message, top.location))
        if others:
            more = f" and {len(others) - 1} more are" if others[1:] else " is"
            message = f"model {quoted(others[0].name)}{more} dropped: {quoted(top.name)} is the design"
            self._warn(QmtoolWarning(message, others[0].location))
        return top

    def needed_by(self, roots: Iterable[Model]) -> list[Model]:
        """The models that are flattened into these at any depth, each after those that it uses."""

        def flattened(parents: Iterable[Model]) -> list[Model]:
            used = (self.model_of(instance, parent) for parent in parents for instance in parent.instances)
            return list({model.name: model for model in used if model and not model.black_box}.values())

        first = flattened(roots)
        flattened(self._bottom_up(first))  # makes the models of inner gates and state tables
        return [model for model in self._bottom_up(first) if not model.black_box]

    def _bottom_up(self, roots: Iterable[Model]) -> list[Model]:
        """These models and the known ones that they use, each after those that it uses."""
        done: dict[int, Model] = {}
        for root in roots:
            path, inside = [(root, iter(root.instances))], {id(root)}
            while path:
                model, instances = path[-1]
                instance = next(instances, None)
                if instance is None:
                    done[id(model)] = path.pop()[0]
                    inside.remove(id(model))
                elif (used := self.models.get(instance.model)) and id(used) not in done:
                    if id(used) in inside:
                        cycle = shown_cycle([each.name for each, _ in path], used.name, "->")
                        message = f"model {quoted(used.name)} contains itself, in the cycle {cycle}"
                        raise InputError(message, model.source.at(instance.offset))
                    path.append((used, iter(used.instances)))
                    inside.add(id(used))
        return list(done.values())

    def model_of(self, instance: Instance, parent: Model) -> Model | None:
        """The model that a `.subckt` names. None stands for a black box whose ports are not known."""
        name, listing = instance.model, self._listings[parent.source.path]
        model = self.models.get(name) or self._built_in(instance, parent)
        if model and model.state_table:
            from qmtool.formats.blif.machines import as_netlist

            model = self.models[name] = as_netlist(model, self._one_hot, self._warn)
            self.has_machines = True
        if model is None and (command := yosys.advice(name)):
            message = f"{quoted(name)} is a cell of Yosys that is no gate or flip-flop of one bit; "
            message += f"run `{command}` before write_blif" + ", or `synth`" * command.endswith("techmap")
        elif model is None and not listing.omits_black_boxes:
            message = f"model {quoted(name)} is missing; define it in this file, or name its file in .search"
        elif model is None or model.black_box:
            return model
        elif model.has_logic or model.outputs.keys() <= model.inputs.keys():
            for keyword, _, _ in instance.notes:
                listing.drop(keyword)
            return model
        else:
            message = (
                f"model {quoted(name)} has no logic to flatten; if it is a black box, add .blackbox to it"
            )
        raise InputError(message, parent.source.at(instance.offset))

    def _built_in(self, instance: Instance, parent: Model) -> Model | None:
        """The model of a gate, a flip-flop or a tri-state buffer of Yosys."""
        model = Model(instance.model, parent.source, instance.offset, black_box=True, built_in=True)
        inputs: Sequence[str]
        if storage := yosys.storage(model.name):
            inputs, output = storage.inputs, "Q"
        elif gate := yosys.gate(model.name):
            inputs, output = gate[0], "Y"
            model.nodes.append((Node(output, *gate), model.offset))
            model.black_box = False
        elif model.name == yosys.TRISTATE:
            inputs, output = "AEY", "Y"  # others may drive its output too
        else:
            return None
        model.inputs, model.outputs = dict.fromkeys(inputs, model.offset), {output: model.offset}
        self.models[model.name] = model
        return model


def _listings(source: Source, warn: Warn) -> list[Listing]:
    """A file's listing, and then that of each file that it searches, however indirectly, once."""
    first = Listing(source, warn)
    if not first.searches:
        return [first]
    listings = {Path(source.path).resolve(): first}
    path: dict[Path, Iterator[Token]] = dict.fromkeys(listings, iter(first.searches))
    while path:
        current, words = path.popitem()
        if (word := next(words, None)) is None:
            continue
        path[current] = words
        searcher = listings[current].source
        file = _find(word, searcher)
        if (identity := file.resolve()) in path:
            cycle = shown_cycle(
                [listings[each].source.path for each in path], listings[identity].source.path, "->"
            )
            raise InputError(
                f"{quoted(word)} searches itself, in the cycle {cycle}", searcher.at(offset(word))
            )
        if identity not in listings:
            listings[identity] = Listing(_load(file, word, searcher), warn)
            path[identity] = iter(listings[identity].searches)
    return list(listings.values())


def _find(word: Token, searcher: Source) -> Path:
    """A searched file lies beside the file that names it, or else in the working folder."""
    for file in (Path(searcher.path).parent / str(word), Path(str(word))):
        try:
            if file.is_file():
                return file
        except OSError as error:
            raise _unreadable(word, searcher, error.strerror) from error
    raise _unreadable(word, searcher, "there is no such plain file")


def _load(file: Path, word: Token, searcher: Source) -> Source:
    try:
        if file.stat().st_size > limits.MAX_FILE_BYTES:
            message = f"{quoted(word)} is past the limit of {limits.MAX_FILE_BYTES:,} bytes"
            raise LimitError(message, searcher.at(offset(word)))
        return decode(file.read_bytes(), str(file))
    except OSError as error:
        raise _unreadable(word, searcher, error.strerror) from error


def _unreadable(word: Token, searcher: Source, cause: str | None) -> InputError:
    return InputError(f"cannot read {quoted(word)}: {cause}", searcher.at(offset(word)))
