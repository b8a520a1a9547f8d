"""The steps of each command, from a validated problem to its result."""
