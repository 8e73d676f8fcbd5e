"""A flag that does nothing gets a warning, and advice names only flags that will work."""

from dataclasses import fields

import pytest
from support.command import AND_OR
from support.texts import read

from qmtool.files.outputs import render
from qmtool.formats import registry
from qmtool.formats.format import Format, ReadOptions, WriteOptions

TABLE = "a,b,c,,y\n1,1,x,,1\nx,x,1,,1\n"
PARITY = "y = " + " ^ ".join(f"v{k}" for k in range(40))


@pytest.mark.parametrize(
    ("words", "warning"),
    [
        ("convert a.pla --unlisted zero", "--unlisted does not apply to reading pla"),
        ("stats a.pla --inputs 3", "--inputs does not apply to reading pla"),
        ("convert -e a+b --inputs 3", "--inputs does not apply to equations that have no list"),
        ("convert -e a+b --from pla", "--from does not apply to an expression"),
        ("convert a.pla --style c", "--style does not apply to writing pla"),
        ("convert a.pla --to eqn --all-rows", "--all-rows does not apply to writing eqn"),
        ("minimize a.pla --to dimacs --module m", "--module does not apply to writing dimacs"),
        ("minimize a.pla --per-node", "--per-node does not apply to logic that has two levels already"),
        ("minimize -e a^b^c --per-node --to pla", "pla cannot hold the nodes that --per-node keeps"),
        ("convert a.pla --to verilog --bare --module m", "--module does not apply to bare assignments"),
        ("minimize a.pla --device GAL16V8 --to galasm --bare", "--bare does not apply to a GALasm source"),
        ("stats a.pla --top m", "--top does not apply to reading pla"),
        ("stats a.pla --data-lines y", "--data-lines does not apply to reading pla"),
        ("verify a.pla a.pla --outputs 1", "--outputs does not apply to reading pla"),
        ("primes a.pla --count --to eqn", "--to does not apply to --count"),
        ("explain --truth 0110 --outputs 1", "--outputs does not apply to --truth"),
        ("verify t.csv a.pla --unlisted zero", ""),
        ("explain a.pla --inputs 4", ""),
        ("explain -e a+b --inputs 3", ""),
        ("convert a.pla --to blif --module m", ""),
    ],
)
def test_a_flag_that_does_not_apply(cli, folder, words, warning):
    folder.put(**{"a.pla": AND_OR, "t.csv": TABLE})
    ran = cli(*words.split())
    assert ran.status == 0
    assert f"warning: {warning}" in ran.err if warning else not ran.err


def test_the_formats_declare_every_option_and_no_other():
    declared = {name for known in registry.BUILT_IN for name in known.options}
    assert declared == {field.name for options in (ReadOptions, WriteOptions) for field in fields(options)}


@pytest.mark.parametrize(("options", "count"), [(None, 0), (("bare",), 0), ((), 1)])
def test_a_plug_in_that_declares_nothing_gets_no_warning(options, count):
    toy, warnings = Format(name="toy", extensions=(".toy",), write=lambda *_: "", options=options), []
    render(read(AND_OR)[0], toy, WriteOptions(bare=True), warnings.append)
    assert len(warnings) == count


@pytest.mark.parametrize(
    ("flags", "ending"),
    [
        ("--to pla --shared", "structure, with --to blif, without --shared\n"),
        ("--to dimacs", "products\n"),
    ],
)
def test_per_node_is_advised_with_what_it_needs(cli, flags, ending):
    ran = cli("minimize", "-e", PARITY, *flags.split())
    assert (ran.status, ran.err[-len(ending) :]) == (3, ending)
    assert cli("minimize", "-e", PARITY, "--per-node", "--to", "blif").status == 0
