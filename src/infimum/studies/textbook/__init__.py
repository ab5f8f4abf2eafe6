"""The worked examples and general statements of a tutorial on branch and bound."""
