import pytest

from qmtool.batch.objective import Objective
from qmtool.minimizer.options import Options
from qmtool.minimizer.result import OutputResult, Result


def figures(products, lower_bound, literals_proven=False):
    proofs = {"products_proven": products == lower_bound, "literals_proven": literals_proven}
    return {"products": products, "literals": 20, "lower_bound": lower_bound, **proofs}


def messages(objective, total, **outputs):
    each = tuple(OutputResult(name=name, inverted=False, **output) for name, output in outputs.items())
    result = Result(design=None, seconds=0, outputs=each, **total)
    return [error.message for error in objective.failed_checks(result)]


@pytest.mark.parametrize(("total", "what"), [(figures(5, 4), "products"), (figures(5, 5), "literals")])
def test_require_optimal_says_what_is_not_proven(total, what):
    assert messages(Objective(Options(), require_optimal=True), total) == [
        f"the number of {what} is not proven least; raise --effort or --time-limit"
    ]
    assert messages(Objective(Options()), total) == []


def test_max_terms_names_each_output_and_says_whether_that_is_proven():
    outputs = {"fits": figures(8, 8), "cannot": figures(11, 9), "might": figures(9, 8)}
    assert messages(Objective(Options(), max_terms=8), figures(28, 25), **outputs) == [
        "output 'cannot' has 11 products, more than the 8 allowed; it is proven to need at least 9",
        "output 'might' has 9 products, more than the 8 allowed; "
        "it is not proven to need more: its lower bound is 8",
    ]
