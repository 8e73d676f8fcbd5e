"""Espresso's PLA format: `listing` and `rows` take a file apart, and `reader` gives it its meaning."""
