"""The report of a concrete shell."""
