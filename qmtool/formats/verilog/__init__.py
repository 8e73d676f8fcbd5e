"""Verilog: combinational modules are read, and modules of `assign` statements are written.

Reading goes through these modules in turn:

    confinement   runs all the rest in a process whose time and memory are bounded
    compilation   has slang parse and elaborate the `sources`, with a module around `bare` text
    hierarchy     walks the instances, and runs their `statements` and `expressions` on symbolic bits
    graph         holds what that gives: gates whose values are 0, 1 and x
    rails         turns the graph into a network, and its x into don't-cares
"""
