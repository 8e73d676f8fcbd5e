"""Running the checker on texts, and what its verdicts must agree with."""

import re

import qmtool
from qmtool.certificate import check
from support.brute import Truth
from support.texts import write


def judged(spec, cover, certificate):
    """The checker's exit status for these texts, and its message."""
    try:
        tables = check.read_pla(spec, "spec"), check.read_pla(cover, "cover")
        return 0, check.check(*tables, check.Certificate(certificate, "certificate"))
    except check.RefusalError as error:
        return (1, error.args[0]) if len(error.args) == 1 else (2, "{1}:{2}: {0}".format(*error.args))


def vouched_bound(status, message):
    """The bound that a verdict says holds, or None."""
    found = re.search(r"fewer than its (\d+)" if status == 0 else r"the bound that holds is (\d+)", message)
    return found and int(found[1])


def certified(function, **options):
    """The result for a function, and the three texts that the checker takes."""
    design = qmtool.Design("f", function, named_inputs=False, named_outputs=False)
    result = qmtool.minimize(design, certificate=True, **options)
    return result, (write(design, "pla")[0], write(result.design, "pla")[0], result.certificate)


def least_products(truth: Truth, shared, phase):
    built = truth.inverted([each == "0" for each in phase])
    parts = [built] if shared else [built.alone(j) for j in range(len(phase))]
    return sum(part.least_cost()[0] for part in parts)
