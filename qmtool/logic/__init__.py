"""Cubes, covers, functions and networks: the one form in which all other packages meet."""
