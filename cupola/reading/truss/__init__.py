"""What files give a truss or a lattice.

`structure` puts together the `joints`, `members`, `supports` and `member_sizes` from tables, or all that is `drawn`.
`catalogue` reads sections. `sense` looks the validated truss over for a wrong unit, a wrong axis or a stray layer.
"""
