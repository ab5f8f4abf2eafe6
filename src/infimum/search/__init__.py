"""The one branch-and-bound loop, and its node selection."""
