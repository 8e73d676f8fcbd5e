"""Primes, chart and cover: from a design to its cheapest two-level form."""
