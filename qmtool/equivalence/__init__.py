"""Does this implement that?

It calls none of the minimizer's search. Both split a cover on its inputs until it is unate, each in
code of its own.
"""
