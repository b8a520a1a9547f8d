"""A user's own table of forces, held against both paths."""
