"""Files to problems, and checksummed downloads."""
