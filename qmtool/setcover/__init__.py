"""Set covering: the fewest columns that cover every row, then the least weight. It knows no logic."""

from qmtool.setcover.search import CoverSearch, quick_cover

__all__ = ["CoverSearch", "quick_cover"]
