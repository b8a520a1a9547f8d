"""Masses that no design can be lighter than. Each bound keeps only conditions that every true design meets."""
