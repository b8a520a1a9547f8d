"""Drawings and meshes. Each reader gives a `Sketch`, which `tidying` makes fit to be a truss."""
