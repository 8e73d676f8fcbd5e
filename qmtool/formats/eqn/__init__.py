"""Boolean expressions and equations, and lists of minterms."""
