"""Where heavy work runs: in worker processes on this machine, or on a cluster."""
