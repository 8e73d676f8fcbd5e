"""DIMACS CNF, the clause lists that SAT solvers take."""
