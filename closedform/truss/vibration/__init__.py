"""Natural frequencies and modes of a truss, with consistent mass."""
