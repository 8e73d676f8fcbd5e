"""Random modules mean to the reader what they do in Icarus, where an x is a don't-care."""

import tempfile
from pathlib import Path

from hypothesis import note
from support.fuzzing import RANDOMS, examples, load
from support.truth import truth_tables
from support.verilog import Module, simulated_tables

from qmtool.logic.collapse import as_function


@examples(10, random=RANDOMS)
def test_icarus_agrees_on_random_modules(random):
    modules = [Module(random, f"m{k}", x_rate) for k, x_rate in enumerate([0, 0.1, 0.3, 0.3])]
    texts = [module.text(random.randint(1, 5)) for module in modules]
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "modules.sv")).write_text("".join(texts))
        simulated = simulated_tables(path, {module.name: module.width for module in modules})
    for module, text in zip(modules, texts, strict=True):
        note(text)
        design = load("".join(texts), "verilog", top=module.name)[0]
        assert truth_tables(as_function(design)) == simulated[module.name]
