"""Proofs of the least number of products that can be checked from outside.

`check.py` is the checker, and imports nothing of qmtool. The other modules make a certificate for it.
"""
