"""Drawings and meshes. `formats` picks the reader, each reader gives a `Sketch`, and `tidying` and `faces` make that
fit to be a truss.
"""
