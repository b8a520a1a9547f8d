"""Wind, snow and the combinations of loads, for shells and trusses alike."""
