"""Both kernels, and meters for them."""

import os
from importlib import import_module
from importlib.util import find_spec

import pytest

from qmtool import kernel
from qmtool.kernel import twins

PLENTY = 1 << 40
STEPS = (0, 100, 300, 1_000, 3_000, 10_000, 30_000, 100_000)
"""Allowances that stop the work on a small problem at its start, at its end and in between."""


def compiled():
    if find_spec("qmtool.kernel._native") is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("the compiled kernel is not built")
    return import_module("qmtool.kernel._native")


def use(module, monkeypatch):
    """Make the whole package run on this kernel."""
    for name in twins.__all__:
        monkeypatch.setattr(kernel, name, getattr(module, name))


def meter(steps=PLENTY, memory=PLENTY):
    return kernel.Meter(steps, memory)
