"""Sizing a truss to limits on its natural frequencies."""
