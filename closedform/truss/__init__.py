"""The fast solvers of trusses, with pinned or stiff joints."""
