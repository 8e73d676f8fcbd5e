"""Hypothesis strategies for designs, with names that tempt a reader or a writer."""

from dataclasses import replace

from hypothesis import strategies as st

from qmtool.logic.design import Design, Form
from qmtool.logic.network import Node
from support.functions import random_function
from support.fuzzing import RANDOMS
from support.networks import random_network

_WORDS = r"""
    a b A B AB a_1 x X xx x0 y0 z0 m M d T F sum pi Σ Σm Π é Ā ONE ZERO true FALSE and Or not NAME INORDER
    assign module endmodule wire input clk p0 0 1 01 - ~ 1.0 1,0 a[0] a[1] a[01] a[1..0] a<1> a.b .e .i .names
    =a +a -a @a 'a a' a=b a,b a;=b "a" a–b a-b #a a# #N/A //a /*a */ a\ \a a|b $a ? ``` Notes
"""

NAMES = st.one_of(
    st.sampled_from([*_WORDS.split(), "a b", " a", ".i 2", "p cnf 1", "a\nb", "\x1b[m"]),
    st.text("abx01_ .,;:=+-*/\\#|'\"[]()<>@$?~\t–’é²Σ", min_size=1, max_size=4),
    st.text(st.characters(codec="utf-8"), min_size=1, max_size=2),
)


@st.composite
def designs(draw, odd_names=False):
    """Tables of every type and networks, of up to 5 inputs and 3 outputs."""
    inputs, outputs = draw(st.integers(0, 5)), draw(st.integers(1, 3))
    size, dont_cares, random = draw(st.integers(0, 8)), draw(st.booleans()), draw(RANDOMS)
    if draw(st.booleans()):
        logic = random_network(random, inputs, outputs, size, dont_cares)
    else:
        logic = random_function(random, inputs, outputs, size, "01-" if dont_cares else "01", dont_cares)
    if odd_names:
        old = [*logic.inputs, *logic.outputs]
        new = draw(st.lists(NAMES, min_size=len(old), max_size=len(old), unique=True))
        logic = _renamed(logic, dict(zip(old, new, strict=True)))
    return Design("top", logic, form=draw(st.sampled_from(Form)))


def _renamed(logic, ports):
    def spelled(names):
        return tuple(ports.get(name, f"inner_{name}") for name in names)

    logic = replace(logic, inputs=spelled(logic.inputs), outputs=spelled(logic.outputs))
    if not hasattr(logic, "nodes"):
        return logic
    nodes = (Node(*spelled([n.name]), spelled(n.inputs), n.cover, n.inverted) for n in logic.nodes)
    return replace(
        logic, nodes=tuple(nodes), dont_cares=logic.dont_cares and _renamed(logic.dont_cares, ports)
    )
