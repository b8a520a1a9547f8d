"""Cases whose answers do not come from the four theses."""
