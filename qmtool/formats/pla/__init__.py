"""Espresso's PLA format: `listing` and the rows' modules take a file apart, and `reader` gives it meaning."""
