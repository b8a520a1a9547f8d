"""Abdul-Razzaq: the cheapest conical roof."""
