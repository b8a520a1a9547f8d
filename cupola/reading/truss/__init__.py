"""The keys of a truss or a lattice that files stand for: joints, members, supports and sections."""
