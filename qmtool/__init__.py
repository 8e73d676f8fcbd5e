"""A two-level logic minimizer that finds the true minimum and says whether it is proven."""
