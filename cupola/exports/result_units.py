"""The unit of each number in a result, by the name of its key."""

_KEYS = {
    "m": (
        "r s span rise radius thickness opening_radius cover width depth depths diameter spacing bar_diameter length "
        "r_from r_to s_from s_to u_r u_z u_theta displacements z height lap"
    ),
    "m²": "steel_area strand_area areas",
    "m²/m": "area",
    "deg": "phi edge_angle rotation",
    "kN": "ring_force rim_force axial reactions tension compression "
    "force jacking_force force_after_friction transfer_force",
    "kNm": "rim_moment rim_moment_plan rim_torsion ring_moment ring_moment_plan ring_torsion",
    "kN/m": "N_phi N_theta N_phi_theta Q edge_H reaction_r reaction_z reaction_theta",
    "kNm/m": "M_phi M_theta M_phi_theta edge_M reaction_moment",
    "kg": "mass",
    "kg CO₂e": "carbon",
}
UNITS = {key.lower(): unit for unit, keys in _KEYS.items() for key in keys.split()}


def titled(title: str, unit: str) -> str:
    return f"{title} [{unit}]" if unit else title


def column_title(key: str) -> str:
    return titled(key, UNITS.get(key.lower(), ""))
