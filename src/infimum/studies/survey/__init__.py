"""(Global) Optimization: Historical notes and recent developments."""
