"""Multistart heuristics for the standard quadratic problem, combined by SVMs."""
