"""Verilog modules of `assign` statements."""
