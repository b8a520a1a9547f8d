"""Domes as they are built: thickened, prestressed, and on the wall of a tank."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from domemodel.shell.case import ShellCase
from domemodel.shell.geometry import Ring
from domemodel.shell.model import Base, ShellModel, Thickening, Wall
from domemodel.shell.shapes import Sphere
from verification.suite.case import Case, Outcome, data_rows
from verification.suite.rows import Row, compared
from verification.suite.shells import Paths, section_drawing, unit_of

SOURCE = "Independent references"
DOME = ShellModel(Sphere(15, 3.75), 0.12, "ring", 33e9, 0.2, ring=Ring(0.3, 0.5, "centred", prestress=9e5))
TANK = replace(DOME, support="wall", wall=Wall(6, 0.25))
LOAD, WATER = ShellCase("4 kPa", surface=4e3), ShellCase("water", liquids=((5.5, 1e4),))
CHECK_VALUES = {
    "Plain": (DOME, LOAD, 526.0, 1.594, -3.752),
    "Thickened to 240 mm over 3 m": (replace(DOME, thickening=Thickening(0.24, 3)), LOAD, 386.1, 1.170, -2.861),
    "Prestress of 900 kN alone": (DOME, ShellCase("prestress", prestress=1), -543.9, -1.648, 3.321),
    "On the wall": (TANK, LOAD, 203.2, 0.616, -1.937),
    "On the wall, water alone": (TANK, WATER, 6.49, 0.020, -0.052),
}
"""The model, its load, the force in the ring's concrete in kN, and the movements of the ring and the crown in mm."""
PEAK_MOMENTS = {"Plain": 5.11, "Thickened to 240 mm over 3 m": 7.48, "Prestress of 900 kN alone": -4.91}
WALL_FORCES = {"On the wall": (332, 0, -9.3), "On the wall, water alone": (353, -1, 44.1)}
"""The peak hoop force, and a station with its moment."""


def _row(
    paths: Paths, label: str, name: str, station: int, value: float, tolerance: float, table: str, scale: float = 0.0
) -> Row:
    """A difference is a share of `scale`, or else of the value."""
    return compared(
        label,
        unit_of(name)[0],
        value,
        fast=paths.fast(name)[station],
        fe=paths.fe(name)[station],
        scale=scale or abs(value),
        tolerance=tolerance,
        mesh_error=paths.mesh_error(name),
        table=table,
    )


def _peak(paths: Paths, name: str) -> int:
    return int(np.abs(paths.fe(name)).argmax())


def check_values() -> Outcome:
    rows, plots = [], [section_drawing(replace(TANK, thickening=Thickening(0.24, 3)))]
    for table, (model, case, force, spread, crown) in CHECK_VALUES.items():
        paths = Paths.of(model, [case], [0])
        # The water hardly reaches the dome, so those values are judged by what the dome's own load does.
        scales = np.abs(CHECK_VALUES["On the wall"][2:]) if case is WATER else np.zeros(3)
        rows += [
            _row(paths, "Force in the ring's concrete", "ring_force", 0, force, 0.01, table, scales[0]),
            _row(paths, "Outward movement of the ring", "u_r", -1, spread, 0.01, table, scales[1]),
            _row(paths, "Rise of the crown", "u_z", 0, crown, 0.01, table, scales[2]),
        ]
        if table in PEAK_MOMENTS:
            rows.append(_row(paths, "Peak Mφ", "M_phi", _peak(paths, "M_phi"), PEAK_MOMENTS[table], 0.01, table))
            plots.append(paths.plot("M_phi", title=table.lower()))
        else:
            wall, (hoop, station, moment) = paths.of_wall(), WALL_FORCES[table]
            rows.append(_row(wall, "Peak Nθ in the wall", "N_theta", _peak(wall, "N_theta"), hoop, 0.01, table))
            rows.append(
                _row(wall, f"Mφ at the wall's {'base' if station else 'top'}", "M_phi", station, moment, 0.02, table)
            )
    return Outcome(rows, plots)


def _long_wall(base: Base) -> Iterator[Row]:
    """Timoshenko and Woinowsky-Krieger (1959), section 117."""
    radius, thickness, depth, weight = 15, 0.15, 12, 10
    rate = (3 * (1 - 0.2**2)) ** 0.25 / np.sqrt(radius * thickness)
    model = replace(TANK, wall=Wall(depth, thickness, base))
    wall, table = Paths.of(model, [ShellCase("water", liquids=((depth, 1e3 * weight),))]).of_wall(), f"A {base} base"
    height = depth - wall.s
    held = {"fixed": (1, 1 - 1 / (rate * depth)), "hinged": (1, 0), "sliding": (0, 0)}[base]
    waves = np.exp(-rate * height) * (held[0] * np.cos(rate * height) + held[1] * np.sin(rate * height))
    hoop, bending = weight * radius * (depth - height - depth * waves), weight * depth / (2 * rate**2)
    yield _row(wall, "Peak Nθ", "N_theta", int(hoop.argmax()), hoop.max(), 0.01, table)
    if base == "fixed":
        yield _row(wall, "Mφ at the base", "M_phi", -1, bending * held[1], 0.02, table)
    if base != "sliding":
        yield _row(wall, "Shear at the base", "Q", -1, -bending * rate * sum(held), 0.02, table)


def long_wall() -> Outcome:
    bases: tuple[Base, ...] = ("fixed", "hinged", "sliding")
    return Outcome(
        [row for base in bases for row in _long_wall(base)], [section_drawing(replace(TANK, wall=Wall(12, 0.15)))]
    )


def wall_by_calculix() -> Outcome:
    wall, rows = Paths.of(TANK, [WATER]).of_wall(), []
    for row in data_rows("tank_calculix.csv"):
        fast, fe = (np.interp(6 - row["z_m"], wall.s, path("u_r")) for path in (wall.fast, wall.fe))
        label, error = f"Outward movement at z = {row['z_m']:g} m", wall.mesh_error("u_r")
        rows.append(
            compared(
                label,
                "mm",
                row["u_r_mm"],
                fast=fast,
                fe=fe,
                scale=wall.peak("u_r"),
                tolerance=0.02,
                fe_tolerance=0.005,
                mesh_error=error,
            )
        )
    return Outcome(
        rows,
        [section_drawing(TANK), wall.plot("N_theta", title="in the wall"), wall.plot("M_phi", title="in the wall")],
    )


_DOME = (
    "A sphere spans 30 m, rises 3.75 m and is 120 mm thick. E is 33 GPa and ν is 0.2. Its centred ring is 300 mm wide "
    "and 500 mm deep, and uncracked. "
)
CASES = (
    Case(
        "built-domes",
        SOURCE,
        "A dome thickened, prestressed and on a wall",
        f"{_DOME}It carries 4 kPa on its surface, unless another load is named. The wall is 6 m by 250 mm with a "
        "fixed base, and holds 5.5 m of water. The values are those of an independent thin-shell solver.",
        "1% of each value. The water does next to nothing to the dome, and that gets 1% of what the dome's own load "
        "does. The wall's moments get 2%, since a solid of R/t = 60 also deforms in shear.",
        check_values,
    ),
    Case(
        "long-wall",
        SOURCE,
        "A long wall full of water",
        "A wall of radius 15 m is 12 m high, 150 mm thick and full, so that its base does not feel the dome. The "
        "values are those of the formulas of Timoshenko and Woinowsky-Krieger (1959).",
        "1% on the hoop force. 2% on the moment and the shear, since the solid also deforms in shear.",
        long_wall,
    ),
    Case(
        "tank-calculix",
        SOURCE,
        "A tank's wall by CalculiX",
        f"{_DOME}Its wall is 6 m by 250 mm with a fixed base, and holds 5.5 m of water. The values are those of "
        "CalculiX 2.20 with CAX8R elements, on the file that Cupola exports.",
        "0.5% of the peak between the two solids, and 2% for thin-shell theory, which leaves out shear deformation.",
        wall_by_calculix,
    ),
)
