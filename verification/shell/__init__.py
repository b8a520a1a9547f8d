"""Confirming a concrete shell by finite elements."""
