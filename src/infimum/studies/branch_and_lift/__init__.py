"""Global optimization in Hilbert space."""
