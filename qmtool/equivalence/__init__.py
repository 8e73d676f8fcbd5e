"""Does this implement that? It shares no algorithm with the minimizer."""
