"""The concrete codes."""
