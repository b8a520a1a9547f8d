"""The whole dome in flat shell cells, on a ring of beams."""
