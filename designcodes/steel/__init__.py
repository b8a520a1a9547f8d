"""The steel codes."""
