"""Trusses, as meshes of line cells."""
