"""The `[[loads]]` tables, and the fields over the roof that they describe. Shells and trusses share them."""
