"""The report of a truss."""
