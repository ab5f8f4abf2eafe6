"""Branch-and-lift: global optimization over functions, in a Hilbert space."""
