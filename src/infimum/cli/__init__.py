"""The `infimum` command."""
