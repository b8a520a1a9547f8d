"""The searches for the lightest sizes, and for the rise."""
