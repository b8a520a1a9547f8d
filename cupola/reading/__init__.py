"""Turns the user's files into plain trees, ready to be validated."""
