"""The collapse of a concrete shell: its meridian under large displacements, with cracking, crushing and creep."""
