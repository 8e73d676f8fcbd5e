"""The don't-cares that eqntott's `?` stands for.

`?` is a third value: `0 * ?` is 0, `1 + ?` is 1, and `!?`, `1 * ?` and `0 + ?` are all `?`. A signal
that depends on one gets two bounds, where it must be 1 and where it may be. Between them it is
don't-care.
"""

from collections.abc import Collection, Mapping

from qmtool.formats.common.gates import ONE, ZERO, Gates, Product, Sum, negation, signal, sum_of
from qmtool.logic.network import Network

Bounds = tuple[Sum, Sum]


class ThreeValuedGates(Gates):
    """Gates that keep a product such as `t * !t`, which is not 0 where `t` is don't-care."""

    def define(self, name: str, value: Sum) -> None:
        super().define(name, Sum(tuple(map(self._uncancelled, value.products)), value.inverted))

    def _uncancelled(self, product: Product) -> Product:
        plain = {name for name, wanted in product if wanted}
        return tuple(
            (self._copy(name) if not wanted and name in plain else name, wanted) for name, wanted in product
        )

    def _copy(self, name: str) -> str:
        copy = self.fresh()
        self.define(copy, signal(name))
        return copy


def with_dont_cares(network: Network, unknowns: Collection[str]) -> Network:
    """The network with 0 for each of these undriven signals, and the don't-cares that they give."""
    taken = [*network.inputs, *unknowns, *(node.name for node in network.nodes)]
    fixed, free = Gates(taken), Gates(taken)
    zeros: dict[str, Bounds] = dict.fromkeys(unknowns, (ZERO, ZERO))
    bounds: dict[str, Bounds] = dict.fromkeys(unknowns, (ZERO, ONE))
    for node in network.nodes:
        if not any(name in bounds for name in node.inputs):
            fixed.nodes.append(node)
            free.nodes.append(node)
            continue
        value = sum_of(node)
        fixed.stem = free.stem = node.name
        fixed.define(node.name, _bounds(value, zeros, fixed)[0])
        must, may = _bounds(value, bounds, free)
        bounds[node.name] = free.shared(must), free.shared(may)
    outputs = tuple(name for name in network.outputs if name in bounds)
    for name in outputs:
        must, may = bounds[name]
        free.define(name, free.all_of([may, negation(must)]))
    dont_cares = Network(network.inputs, outputs, tuple(free.nodes)).cone(outputs) if outputs else None
    return Network(network.inputs, network.outputs, tuple(fixed.nodes), dont_cares)


def _bounds(value: Sum, known: Mapping[str, Bounds], gates: Gates) -> Bounds:
    def bound(product: Product, side: int) -> Sum:
        factors = [
            signal(name, wanted)
            if name not in known
            else (known[name][side] if wanted else negation(known[name][1 - side]))
            for name, wanted in product
        ]
        return gates.all_of(factors)

    must, may = (gates.any_of([bound(product, side) for product in value.products]) for side in (0, 1))
    return (negation(may), negation(must)) if value.inverted else (must, may)
