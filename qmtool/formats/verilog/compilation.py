"""From text to the elaborated top module, by way of slang."""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from pyslang import Bag, Diagnostic, SourceLocation, ast, parsing
from pyslang.syntax import CommentHandler, SyntaxKind, SyntaxTree

from qmtool.formats.common import names
from qmtool.formats.format import ReadOptions
from qmtool.formats.source import Source
from qmtool.formats.verilog import bare, chains, diagnostics
from qmtool.formats.verilog.confinement import Watch
from qmtool.formats.verilog.respelling import as_slang_has_it, as_written
from qmtool.formats.verilog.sources import Bracket, Sources, checked, load
from qmtool.logic import limits
from qmtool.logic.errors import InputError, Location, QmtoolWarning

_OLD_KEYWORDS = 'typedef reg \\logic ;\n`begin_keywords "1364-2005"\n', "`end_keywords\n"
"""Around a text, these free the words that SystemVerilog took, such as `bit`, and keep `logic` usable."""
_LEVELS_A_BRACKET = 3
"""slang's parser counts the operators between two brackets as levels too."""
_FLAGS = (
    ast.CompilationFlags.AllowUseBeforeDeclare
    | ast.CompilationFlags.AllowMergingAnsiPorts
    | ast.CompilationFlags.AllowTopLevelIfacePorts
    | ast.CompilationFlags.RelaxEnumConversions
    | ast.CompilationFlags.RelaxStringConversions
    | ast.CompilationFlags.AllowBareValParamAssignment
    | ast.CompilationFlags.AllowSelfDeterminedStreamConcat
)


class Elaborated(NamedTuple):
    top: ast.InstanceSymbol
    sources: Sources
    includers_nets: dict[str, set[int]]
    """For bare text, the names that it does not declare."""
    owner: object
    """What must stay alive for as long as the symbols are used."""


def elaborate(source: Source, options: ReadOptions, watch: Watch) -> Elaborated:
    """The text is taken for SystemVerilog, and if that fails for Verilog, which has fewer keywords."""
    checked(source)
    new = _Attempt(source, options, watch, ("", ""))
    try:
        return new.elaborate()
    except InputError as first:
        old = _Attempt(source, options, watch, _OLD_KEYWORDS)
        try:
            return old.elaborate()
        except InputError as second:
            further = old.parsed or (second.location or ()) > (first.location or ())
            raise (second if further and not new.parsed else first) from None


class _Attempt:
    def __init__(self, source: Source, options: ReadOptions, watch: Watch, frame: tuple[str, str]) -> None:
        self.parsed = False
        """Whether the syntax was found to be right."""
        self._source, self._options, self._watch, self._frame = source, options, watch, frame
        self._folders = [Path(source.path).parent, *map(Path, options.include_dirs), Path()]
        self._files: dict[Path, Source] = {}
        self._brackets: list[Bracket] = []
        self._libraries: list[Path] = []
        """Those of the files that are there for a module or a package, and are not included."""

    def elaborate(self) -> Elaborated:
        top = self._options.top and as_slang_has_it(self._options.top)
        sources, tree = self._parse("", "")
        around, includers_nets = ("", ""), dict[str, set[int]]()
        if bare.is_bare(tree.root):
            includer = bare.Includer(tree.root, sources)
            top = top or as_slang_has_it(self._source.design_name)
            around, includers_nets = (includer.header(top), "\nendmodule\n"), includer.nets
        self._brackets = chains.brackets(tree, sources, self._source.text)
        if around[0] or self._brackets:
            sources, tree = self._parse(*around)
        top = top or self._only_top(tree, sources)
        while True:
            elaborated = self._compile(top, tree, sources)
            if elaborated:
                return elaborated._replace(includers_nets=includers_nets)
            sources, tree = self._parse(*around)

    def _parse(self, head: str, tail: str) -> tuple[Sources, SyntaxTree]:
        """Only a parse tells which files are included. It is repeated once they are decoded."""
        while True:
            sources = Sources(self._source, self._files, self._brackets)
            self._watch.limit(sources.characters)
            add = sources.manager.assignText
            libraries = [sources.others[path] for path in self._libraries]
            packages = [each for each in libraries if re.search(r"\bendpackage\b", each.data)]
            modules = [each for each in libraries if each not in packages]
            buffers = [add(self._frame[0]), *packages, add(head), sources.main, add(tail), *modules]
            tree = SyntaxTree.fromBuffers([*buffers, add(self._frame[1])], sources.manager, self._settings())
            if not (included := sources.newly_included()):
                return sources, tree
            self._files.update(included)

    def _settings(self) -> Bag:
        preprocessor, parser, lexer = (
            parsing.PreprocessorOptions(),
            parsing.ParserOptions(),
            parsing.LexerOptions(),
        )
        preprocessor.additionalIncludePaths = self._folders
        preprocessor.predefines = [*self._options.defines, "SYNTHESIS"]
        parser.maxRecursionDepth = _LEVELS_A_BRACKET * limits.MAX_NESTING
        # These comments hide processes that only a simulator is to run. Plain assignments are all read.
        if (
            re.search(r"\b(?:always|initial)", self._source.text)
            if "translate_off" in self._source.text
            else False
        ):
            skip = {"translate_off": CommentHandler(CommentHandler.Kind.TranslateOff, "translate_on")}
            lexer.commentHandlers = dict.fromkeys(["synopsys", "synthesis", "pragma"], skip)
        return Bag([preprocessor, parser, lexer])

    def _only_top(self, tree: SyntaxTree, sources: Sources) -> str:
        """The one module that no other has an instance of."""
        modules = _modules(tree)
        if len(modules) == 1:
            return next(iter(modules))
        inner = {each for name, module in modules.items() for each in _instantiated(module) if each != name}
        tops = [name for name in modules if name not in inner]
        if len(tops) == 1:
            return tops[0]
        self._refuse_bad_syntax(tree, sources, None)
        if not modules:
            raise InputError("there is no module, and no assignment", self._source.at(0))
        tops = tops or list(modules)
        choices = names.listed(list(map(as_written, tops)))
        place = sources.at(modules[tops[1]].header.name.location)
        raise InputError(f"there are several modules; choose one with --top, from {choices}", place)

    def _compile(self, top: str, tree: SyntaxTree, sources: Sources) -> Elaborated | None:
        """The top module, or None if a file was found that it needs, and the text must be parsed again."""
        modules = _modules(tree)
        self._refuse_bad_syntax(tree, sources, top if top in modules else None)
        self.parsed = True
        if top not in modules:
            others = f"; the file has {names.listed(list(map(as_written, modules)))}" * bool(modules)
            raise InputError(f"there is no module '{as_written(top)}'{others}", Location(self._source.path))
        place = sources.at(modules[top].header.name.location)
        self._watch.blame(place)
        settings = ast.CompilationOptions()
        tops = {f"work.{top}"}  # with its library, or a dot in an escaped name would be taken for one
        settings.flags, settings.topModules, settings.errorLimit = _FLAGS, tops, 0
        compilation = ast.Compilation(Bag([settings]))
        compilation.addSyntaxTree(tree)
        found = [each for each in compilation.getAllDiagnostics() if diagnostics.matters(each)]
        found = list(_outside_unused_modules(found, tree, sources, top))
        if self._find_libraries(found, sources):
            return None
        for diagnostic in found:
            if diagnostics.is_error(diagnostic):
                raise diagnostics.as_error(diagnostic, sources)
        for diagnostic in found:
            self._watch.warn(QmtoolWarning(*diagnostics.worded(diagnostic, sources)))
        if not (instances := compilation.getRoot().topInstances):
            raise InputError(f"'{as_written(top)}' cannot be the top module", place)
        return Elaborated(instances[0], sources, {}, (compilation, tree, settings, tops))

    def _refuse_bad_syntax(self, tree: SyntaxTree, sources: Sources, top: str | None) -> None:
        errors = [each for each in tree.diagnostics if diagnostics.is_error(each)]
        for error in _outside_unused_modules(errors, tree, sources, top) if top else errors:
            raise diagnostics.as_syntax_error(error, sources, self._source)

    def _find_libraries(self, found: list[Diagnostic], sources: Sources) -> bool:
        """Add the files that are named after missing modules and packages. False if there are none."""
        known = len(self._libraries)
        for diagnostic in found:
            if not (name := diagnostics.missing_definition(diagnostic)) or not re.fullmatch(r"[\w$]+", name):
                continue
            files = (folder / f"{name}{ending}" for folder in self._folders for ending in (".sv", ".v"))
            path = next((file.resolve() for file in files if os.path.isfile(file)), None)  # noqa: PTH113
            if path and path not in self._files and path != Path(self._source.path).resolve():
                self._files[path] = load(path, sources.at(diagnostic.location))
                self._libraries.insert(0, path)
        return len(self._libraries) > known


def _modules(tree: SyntaxTree) -> dict[str, Any]:
    root: Any = tree.root
    found = (each for each in root.members if each.kind == SyntaxKind.ModuleDeclaration)
    return {module.header.name.valueText: module for module in found}


def _instantiated(module: Any) -> set[str]:
    found: set[str] = set()
    module.visit(
        lookup_table={SyntaxKind.HierarchyInstantiation: lambda node: found.add(node.type.valueText)}
    )
    return found


def _outside_unused_modules(
    found: list[Diagnostic], tree: SyntaxTree, sources: Sources, top: str
) -> Iterator[Diagnostic]:
    """The diagnostics but for those in modules that the top does not need, which may hold anything."""
    if not found:
        return
    unused, pending = _modules(tree), [top]
    while pending:
        if (module := unused.pop(pending.pop(), None)) is not None:
            pending += _instantiated(module)
    manager = sources.manager

    def is_before(first: SourceLocation, second: SourceLocation) -> bool:
        return bool(manager.isBeforeInCompilationUnit(first, second))

    def expanded(location: SourceLocation) -> SourceLocation:
        return manager.getFullyExpandedLoc(location)

    spans = [
        (expanded(module.header.moduleKeyword.location), expanded(module.endmodule.location))
        for module in unused.values()
        if not module.endmodule.isMissing
    ]
    for diagnostic in found:
        at = expanded(diagnostic.location)
        if not any(is_before(start, at) and (at == end or is_before(at, end)) for start, end in spans):
            yield diagnostic
