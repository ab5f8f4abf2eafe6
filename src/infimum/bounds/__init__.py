"""Bounds that hold despite rounding: intervals, relaxations and tightening."""
