"""Claims, verdicts, statistics and plot style, shared by all studies."""
