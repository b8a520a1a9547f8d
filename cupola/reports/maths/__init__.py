"""A check's formula, which a result holds as plain text, set as mathematics."""
