"""Turns the user's files into a plain tree, which `domemodel` then validates.

`problems` is the way in. It reads the problem file (`files`, `trees`) and then, by the table in `named_files`, every
file that the problem names: `tables` and `geometry` know the formats, and `truss` turns what they hold into keys.
"""
