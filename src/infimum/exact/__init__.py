"""Certified solvers, built from bounds and the search loop."""
