"""Confirming a truss by finite elements."""
