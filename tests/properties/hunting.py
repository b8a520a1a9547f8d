"""What scripts/hunt.py has a worker process do for one seed."""

from tests.properties.lattices import check_lattice
from tests.properties.shells import check_shell

FAMILIES = {"lattices": check_lattice, "shells": check_shell}


def outcome_of(family, seed):
    """The verdict of the random dome. A property that does not hold raises its assertion."""
    result = FAMILIES[family](seed)
    is_disputed = result.verdict == "confirmed" and any(not row.agrees for row in result.comparison)
    return result.verdict + " with a warning that the paths differ" * is_disputed
