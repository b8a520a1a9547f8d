"""Tables in CSV and xlsx files: `sheets` gives their cells, and `table` gives the cells their meaning."""
