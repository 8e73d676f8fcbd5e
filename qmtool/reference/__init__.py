"""Espresso as a reference to compare with, and pyeda's objects."""
