"""The one branch-and-bound loop, its node selection, and local solves for incumbents."""
