"""Weighted set covering. It knows no logic."""
