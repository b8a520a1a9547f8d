"""The result of a concrete shell, in bare units: m, m², degrees, kN, kN/m, kNm/m."""

import numpy as np

from domemodel.arrays import Array
from domemodel.results import Check, Comparison, Record, Result, Value
from domemodel.shell.collapse import Collapse
from domemodel.shell.geometry import Joint, Meridian, Ring
from domemodel.shell.model import Base, Columns, ShellModel, Support, Thickening, Wall
from domemodel.shell.shapes import SHAPES
from domemodel.shell.vibration import ShellMode
from domemodel.shell.zones import Layout


class SpacedBars(Record):
    diameter: float
    spacing: float
    area: float
    """m² for each metre, of one mesh or of one stirrup leg."""


class ZoneBars(SpacedBars):
    depths: list[float]
    """From the outer face to the bars' centres, one for each mesh. In a thickening, at its thick end."""


class Zone(Record):
    """The reinforcement of one band of the shell."""

    name: str
    r_from: float
    r_to: float
    s_from: float
    """Along the meridian from the apex."""
    s_to: float
    layout: Layout
    meridional: ZoneBars
    hoop: ZoneBars


class TendonDesign(Record):
    """The strands of a prestressed ring. The forces are of them all together, as means around the ring."""

    force: float
    """After all losses."""
    jacking_force: float
    force_after_friction: float
    transfer_force: float
    strand_count: int
    strand_area: float
    strength: float
    """MPa."""
    per_turn: int
    """How many tendons, end to end, go once round."""

    @property
    def area(self) -> float:
        return self.strand_count * self.strand_area


class RingDesign(Record):
    width: float
    depth: float
    joint: Joint
    bar_count: int
    bar_diameter: float
    steel_area: float
    bar_positions: list[tuple[float, float]]
    """Outward and up from the middle of the rectangle."""
    stirrups: SpacedBars
    service_tension: float
    """MPa: the largest stress of the uncracked section in service."""
    cracking_stress: float
    cracked_stiffness: float | None = None
    """Where the ring cracks in service: its hoop stiffness as a share of the uncracked one. Both are designed for."""
    tendons: TendonDesign | None = None

    def section(self) -> Ring:
        return Ring(self.width, self.depth, self.joint, prestress=1e3 * self.tendons.force if self.tendons else 0.0)


class ThickeningDesign(Record):
    """It is the last zone of the shell."""

    thickness: float
    length: float


class ColumnsDesign(Record):
    count: int
    width: float


class WallDesign(Record):
    height: float
    thickness: float
    base: Base
    radius: float
    """Of its mid-surface."""
    reinforcement: list[Zone]
    """From the top down. s runs down from the ring's centroid, and "meridional" bars are vertical."""


class ShellDesign(Record):
    shape: str
    span: float
    rise: float
    thickness: float
    radius: float | None = None
    """Of a sphere."""
    edge_angle: float
    opening_radius: float
    support: Support
    cover: float
    ring: RingDesign | None = None
    reinforcement: list[Zone]
    """From the top down."""
    thickening: ThickeningDesign | None = None
    rim: RingDesign | None = None
    wall: WallDesign | None = None
    columns: ColumnsDesign | None = None

    def meridian(self) -> Meridian:
        return SHAPES[self.shape](self.span / 2, self.rise, self.opening_radius)

    def geometry(self) -> ShellModel:
        """Its shape, with a stand-in for the material."""
        ring, rim = (beam.section() if beam else None for beam in (self.ring, self.rim))
        taper = Thickening(self.thickening.thickness, self.thickening.length) if self.thickening else None
        wall = Wall(self.wall.height, self.wall.thickness, self.wall.base) if self.wall else None
        columns = Columns(self.columns.count, self.columns.width) if self.columns else None
        return ShellModel(self.meridian(), self.thickness, self.support, 1.0, 0.0, 0.0, ring, taper, rim, wall, columns)

    def bar_depths(self, zone: Zone, bars: ZoneBars, s: Array) -> list[Array]:
        """Below the outer face at s, for each mesh. Bars follow a tapering face, until two meshes meet."""
        if not (self.thickening and zone is self.reinforcement[-1]):
            return [depth + 0 * s for depth in bars.depths]
        thickness, thickest = self.geometry().thickness_at(s), max(self.thickening.thickness, self.thickness)
        if zone.layout == "middle":
            return [bars.depths[0] + (thickness - thickest) / 2]
        insets = [np.minimum(min(depth, thickest - depth), thickness / 2) for depth in bars.depths]
        return [
            inset if depth < thickest / 2 else thickness - inset
            for depth, inset in zip(bars.depths, insets, strict=True)
        ]


class WallForces(Record):
    """One unfactored case, up from the base. The signs are the shell's, with the meridian running down."""

    z: list[float]
    N_phi: list[float]
    N_theta: list[float]
    N_phi_theta: list[float]
    M_phi: list[float]
    M_theta: list[float]
    M_phi_theta: list[float]
    Q: list[float]
    u_r: list[float]
    u_z: list[float]
    u_theta: list[float]
    rotation: list[float]


class CaseForces(Record):
    """One unfactored case, from the top to the edge, on the meridian θ = 0 that faces the wind.

    What is zero there by symmetry (N_phi_theta, M_phi_theta, u_theta, ring_torsion, reaction_theta) is given at 90°.
    """

    r: list[float]
    s: list[float]
    phi: list[float]
    N_phi: list[float]
    N_theta: list[float]
    N_phi_theta: list[float]
    M_phi: list[float]
    M_theta: list[float]
    M_phi_theta: list[float]
    Q: list[float]
    u_r: list[float]
    u_z: list[float]
    u_theta: list[float]
    rotation: list[float]
    edge_H: float
    """The outward force on the shell's edge beyond the membrane thrust: the force method's redundant."""
    edge_M: float
    ring_force: float
    ring_moment: float
    ring_moment_plan: float
    ring_torsion: float
    reaction_r: float
    reaction_z: float
    reaction_theta: float
    reaction_moment: float
    rim_force: float = 0.0
    rim_moment: float = 0.0
    rim_moment_plan: float = 0.0
    rim_torsion: float = 0.0
    wall: WallForces | None = None


class Item(Record):
    """One line of the bill of quantities."""

    name: str
    quantity: float
    unit: str
    price: float
    cost: float


class ScheduleLine(Record):
    mark: str
    place: str
    diameter: float
    spacing: float | None
    count: int
    length: float
    """Of one bar, on average, with the share for laps."""
    mass: float
    """kg, of all of them."""
    size: str = ""
    """The name of a US bar."""
    lap: float | None = None
    """The length of a lap in tension."""


class MeshLevel(Record):
    cells: int
    unknowns: int
    peaks: list[Value]
    """The largest size of each quantity under the sum of the cases."""


class Round(Record):
    """One pass of design and finite-element check."""

    rise: float
    thickness: float
    ring_width: float | None
    ring_depth: float | None
    cost: float
    mesh_error: float
    governing: Check
    failed: list[str]


class Buckling(Record):
    """Linear buckling by finite elements under the governing service combination, and its reduction."""

    combination: str
    linear_factor: float
    harmonic: int
    by_harmonic: list[tuple[int, float]]
    mesh_error: float
    """Of the linear factor."""
    reductions: list[Value]
    reduced_factor: float
    required_factor: float
    displacement: float
    """The largest normal to the shell, under the combination itself."""
    s: list[float]
    mode_r: list[float]
    mode_z: list[float]


class ShellResult(Result):
    design: ShellDesign
    """For an infeasible problem, the design that comes nearest."""
    forces: dict[str, CaseForces]
    """By `method`, uncracked."""
    cracked_forces: dict[str, CaseForces] = {}
    """With the hoop stiffness that cracks leave in ring and shell under the worst characteristic combination."""
    fe_forces: dict[str, CaseForces] = {}
    combinations: dict[str, str] = {}
    """Each combination, with its limit state."""
    quantities: list[Item] = []
    bar_schedule: list[ScheduleLine] = []
    fast_checks: list[Check] = []
    """With the fast forces, where `checks` holds those with the finite-element forces."""
    procedure_checks: list[Check] = []
    """A published procedure's own limits."""
    comparison_3d: list[Comparison] = []
    """The meridian model, as `fast`, against the three-dimensional shell model."""
    meshes: list[MeshLevel] = []
    rounds: list[Round] = []
    buckling: Buckling | None = None
    collapse: Collapse | None = None
    vibration_modes: list[ShellMode] = []
    """The lowest natural modes by the fast path."""
    fe_vibration_modes: list[ShellMode] = []
    """By nonlinear analysis, which `run` makes where the utilisation in buckling is above 0.5."""
