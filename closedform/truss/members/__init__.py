"""Compiled members under large displacements: the bar, the beam-column, and what joins either to the unknowns."""
