"""Tables in CSV, xlsx and analysis programs' text files.

`sheets` gives their cells, `header` finds the row of `titles`, `units` gives each column its unit, and `table` reads
the rows.
"""
