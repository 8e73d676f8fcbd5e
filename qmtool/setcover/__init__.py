"""Weighted set covering: the fewest columns that cover every row, then the least weight. It knows no logic."""

from qmtool.setcover.search import CoverSearch

__all__ = ["CoverSearch"]
