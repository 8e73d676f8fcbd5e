"""The comparison with espresso, and with a saved baseline."""
