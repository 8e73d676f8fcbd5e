"""Random modules mean to the reader what they do in Icarus, where an x is a don't-care."""

import re
import tempfile
from pathlib import Path

from hypothesis import note
from support.fuzzing import RANDOMS, examples, load
from support.truth import truth_tables
from support.verilog import Module, simulated_tables

from qmtool.logic.collapse import as_function
from qmtool.logic.errors import InputError, LimitError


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


@examples(60, random=RANDOMS)
def test_a_damaged_module_is_read_or_gets_a_located_error(random):
    words = re.findall(r"[\w']+|\s+|.", Module(random, "m", 0.2).text(2))
    for _ in range(random.randint(1, 2)):
        words[random.randrange(len(words))] = random.choice([*words, "", "z", "1.5", '"s"', "$", "'0"])
    note(text := "".join(words))
    try:
        load(text, "verilog")
    except (InputError, LimitError) as error:
        assert 1 <= error.location.line <= text.count("\n") + 1


def test_an_item_that_cannot_match_does_not_make_a_case_full():
    text = """module m (input a, b, output reg y);
    wire c = a ? b : 1'bx;
    always @* casez ({c, ~c}) 2'b0?: y = 0; 2'b00: y = 0; default: y = 1; endcase
    endmodule"""
    assert truth_tables(as_function(load(text, "verilog")[0]))[0][2:] == "01"
