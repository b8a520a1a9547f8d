"""The fast path against finite elements: confirmation, convergence and the published cases. It returns data."""
