"""Heuristics for black-box functions on a box, behind one interface."""
