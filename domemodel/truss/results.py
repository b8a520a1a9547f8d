"""The result of a lattice or a truss, in m, m², kN and kg. Joints, members and groups have the file's numbers."""

from typing import Literal

from domemodel.results import Record, Result

Vector = list[float]
"""x, y, z."""
CriticalKind = Literal["limit point", "bifurcation", "linear buckling", "no convergence", "stable"]


class Group(Record):
    name: str
    section: str
    area: float
    members: int
    length: float
    """Of all its members together."""
    mass: float
    utilisation: float
    check: str
    """The one that governs."""
    combination: str
    tension: float
    """The most in any member under any strength combination."""
    compression: float


class Cut(Record):
    """Members of one section and one length, between the centres of their joints and to the millimetre."""

    section: str
    length: float
    count: int
    mass: float
    groups: list[int]
    angles: list[float] = []
    """Of a single-layer lattice: the angles in degrees by which its ends dip below the surface's tangent plane."""


class Hub(Record):
    """Joints of a single-layer lattice that have one shape. The lists go round it anticlockwise, from outside."""

    name: str
    joints: list[int]
    lengths: list[float]
    """Of its members."""
    angles: list[float]
    """In degrees, from each member to the next, measured in the tangent plane."""
    dips: list[float]
    """In degrees: how far each member dips below the tangent plane."""


class Ball(Record):
    """A welded hollow ball."""

    diameter: float
    wall: float
    mass: float
    utilisation: float


class JointDesign(Record):
    """Stiff joints of one kind, and the most that any of their members puts on one, in kN and kNm."""

    joints: list[int]
    sections: list[str]
    tension: float
    compression: float
    moment: float
    shear: float
    torsion: float
    least_angle: float
    """Between two of its members, in degrees."""
    ball: Ball | None = None
    """None unless the joints are rigid, the members are round tubes, and a ball of up to 900 mm serves."""


class TrussDesign(Record):
    sections: list[str] | None = None
    """One for each group, where they come from a catalogue."""
    areas: list[float]
    span: float
    rise: float
    groups: list[Group] = []
    cut_list: list[Cut] = []
    hubs: list[Hub] = []
    joints: list[JointDesign] = []


class Geometry(Record):
    nodes: list[Vector]
    members: list[list[int]]
    groups: list[int]
    supports: list[tuple[int, str]]
    joint_ids: list[int]
    member_ids: list[int]
    redundancy: int
    symmetry: int = 1
    """Wind and drifts were turned through one of so many equal sectors, each standing for the others."""


class CaseForces(Record):
    axial: list[float]
    """Of each member."""
    displacements: list[Vector]
    """Of each joint."""
    reactions: list[Vector]
    """At each support."""
    end_moments: list[list[float]] | None = None
    """Where joints are stiff, as for the next four: M_y and M_z at each member's start, then at its end, in kNm.

    M_y bends a member out of the surface, and is positive where it stretches the outer face.
    """
    end_shears: list[list[float]] | None = None
    """V_y and V_z at each member's start, then at its end."""
    torsion: list[float] | None = None
    rotations: list[Vector] | None = None
    """Of each joint, in radians."""
    reaction_moments: list[Vector] | None = None


class CaseLoad(Record):
    case: str
    kind: str
    description: str
    total: Vector


class CombinationFactors(Record):
    name: str
    factors: dict[str, float]
    strength: bool
    service: bool


class CriticalLoad(Record):
    """Factors on one service combination."""

    combination: str
    linear_factor: float | None
    """None where the truss does not buckle, or where the combination is a light one or the mirror image of another."""
    factor: float
    """The lowest of the linear factor and of those by nonlinear analysis, with and without the imperfection."""
    kind: CriticalKind
    """With "stable" the analysis was stopped at `factor`, and the critical load is higher."""
    imperfection: float
    """The signed size of the imperfection that gave it."""
    shape: str = ""
    """Of that imperfection, such as "mode 3" or "joint 12 pushed in"."""


class LoadPath(Record):
    imperfection: float
    factors: list[float]
    displacements: list[float]
    """Of the watched joint, along the critical mode."""
    critical: int | None
    """The index of the last stable point."""


class StiffeningRound(Record):
    mass: float
    factor: float


class Stability(Record):
    required: float
    imperfection: float
    factor: float
    kind: CriticalKind
    combination: str
    """The one that governs, to which the rest refers."""
    linear_factors: list[float]
    mode: list[Vector]
    """The first linear mode, with a largest movement of 1."""
    joint: int
    """The one that moves most as the truss fails."""
    paths: list[LoadPath]
    combinations: list[CriticalLoad]
    factor_with_other_modes: float | None = None
    """Always None in a new result, since `factor` covers every mode. Stored results may have it."""
    second_order_utilisation: float | None = None
    """The member checks with the nonlinear forces of the imperfect truss. None if a factored load is not reached."""
    rounds: list[StiffeningRound] = []
    trials: int = 0
    """How many load paths were followed, each a combination with one imperfection."""


class CollapseTrial(Record):
    combination: str
    imperfection: str
    factor: float
    required: float
    kind: CriticalKind


class Collapse(Record):
    """By finite elements, with yielding steel and bowed members. The keys are those of the lowest service trial."""

    required: float
    factor: float
    kind: CriticalKind
    combination: str
    imperfection: str
    bow: float
    """Of each member, over its length."""
    joint: int
    """The one that moves most."""
    path: LoadPath
    displacements: list[Vector]
    """Of each joint at collapse."""
    yielded: list[int]
    """The members that have yielded by then."""
    trials: list[CollapseTrial]


class TrussResult(Result):
    design: TrussDesign
    forces: dict[str, CaseForces]
    geometry: Geometry
    loads: list[CaseLoad] = []
    combinations: list[CombinationFactors] = []
    utilisations: list[float] = []
    """The highest of each member."""
    vibration_modes: list[list[Vector]] = []
    """The movement of each joint at each of `frequencies`, with a largest movement of 1."""
    stability: Stability | None = None
    """Only `run` checks it where joints are pinned."""
    collapse: Collapse | None = None
    """Only `run` finds it, where joints are stiff."""
