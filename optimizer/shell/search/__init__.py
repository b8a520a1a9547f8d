"""Searching for the cheapest shell that passes its checks."""
