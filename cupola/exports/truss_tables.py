"""A truss's result as tables, with the numbers of `result.json` unrounded. Joints and members read back as geometry."""

from collections.abc import Iterable

from cupola.exports.spreadsheets import Sheet
from domemodel.truss.results import TrussResult


def tables(result: TrussResult) -> dict[str, Sheet]:
    design = result.design
    sheets: dict[str, Sheet] = {
        "groups": (
            (
                "group",
                "name",
                "section",
                "area [m²]",
                "members",
                "length [m]",
                "mass [kg]",
                "utilisation",
                "check",
                "combination",
                "tension [kN]",
                "compression [kN]",
            ),
            [[number, *dict(group).values()] for number, group in enumerate(design.groups, 1)],
        ),
        "cut list": (
            ("section", "length [m]", "count", "mass [kg]", "groups", "end angles [°]"),
            [[c.section, c.length, c.count, c.mass, _listed(c.groups), _listed(c.angles)] for c in design.cut_list],
        ),
        "quantities": _quantities(result),
        **_geometry(result),
        **_forces(result),
        "loads": (
            ("case", "kind", "description", *(f"total F{axis} [kN]" for axis in "xyz")),
            [[load.case, load.kind, load.description, *load.total] for load in result.loads],
        ),
        "combinations": (
            ("combination", "strength", "service", "case", "factor"),
            [[c.name, c.strength, c.service, *term] for c in result.combinations for term in c.factors.items()],
        ),
    }
    if result.stability:
        sheets["stability"] = (
            ("combination", "linear factor", "critical factor", "kind", "imperfection [m]", "shape"),
            [list(dict(each).values()) for each in result.stability.combinations],
        )
    return sheets | _fabrication(result) | _bending(result)


def _listed(numbers: Iterable[object]) -> str:
    return "; ".join(map(str, numbers))


def _fabrication(result: TrussResult) -> dict[str, Sheet]:
    sheets: dict[str, Sheet] = {}
    if hubs := result.design.hubs:
        sheets["hubs"] = (
            ("hub", "count", "joints", "lengths [m]", "angles to the next [°]", "dips [°]"),
            [[h.name, len(h.joints), _listed(h.joints), *map(_listed, (h.lengths, h.angles, h.dips))] for h in hubs],
        )
    if joints := result.design.joints:
        forces = ("tension [kN]", "compression [kN]", "moment [kNm]", "shear [kN]", "torsion [kNm]")
        sheets["joint design"] = (
            ("joint", "sections", *forces, "ball diameter [m]", "ball wall [m]", "ball mass [kg]", "ball utilisation"),
            sorted(
                [joint, _listed(kind.sections), kind.tension, kind.compression, kind.moment, kind.shear, kind.torsion]
                + (list(dict(kind.ball).values()) if kind.ball else [None] * 4)
                for kind in joints
                for joint in kind.joints
            ),
        )
    return sheets


def _bending(result: TrussResult) -> dict[str, Sheet]:
    sheets: dict[str, Sheet] = {}
    if any(case.end_moments for case in result.forces.values()):
        ends = [f"{axis} at {end}" for end in ("start", "end") for axis in "yz"]
        sheets["end forces"] = (
            ("case", "member", *(f"M{end} [kNm]" for end in ends), *(f"V{end} [kN]" for end in ends), "T [kNm]"),
            (
                [name, member, *moments, *shears, torsion]
                for name, case in result.forces.items()
                for member, moments, shears, torsion in zip(
                    result.geometry.member_ids,
                    case.end_moments or (),
                    case.end_shears or (),
                    case.torsion or (),
                    strict=True,
                )
            ),
        )
    if result.collapse:
        sheets["collapse"] = (
            ("combination", "imperfection", "collapse factor", "required", "kind"),
            [list(dict(trial).values()) for trial in result.collapse.trials],
        )
    return sheets


def _quantities(result: TrussResult) -> Sheet:
    groups = result.design.groups
    totals = {group.section: [0, 0.0, 0.0] for group in sorted(groups, key=lambda group: -group.area)}
    for group in groups:
        totals[group.section] = [
            a + b for a, b in zip(totals[group.section], (group.members, group.length, group.mass), strict=True)
        ]
    return ("section", "members", "length [m]", "mass [kg]"), [[name, *sums] for name, sums in totals.items()]


def _geometry(result: TrussResult) -> dict[str, Sheet]:
    geometry, groups, held = result.geometry, result.design.groups, dict(result.geometry.supports)
    joints = zip(geometry.joint_ids, geometry.nodes, strict=True)
    members = zip(geometry.member_ids, geometry.members, geometry.groups, result.utilisations, strict=True)
    return {
        "joints": (
            ("joint", "x [m]", "y [m]", "z [m]", "support"),
            [[joint, *node, held.get(joint, "")] for joint, node in joints],
        ),
        "members": (
            ("member", "start", "end", "group", "section", "utilisation"),
            [[member, *ends, group, groups[group - 1].section, ratio] for member, ends, group, ratio in members],
        ),
    }


def _forces(result: TrussResult) -> dict[str, Sheet]:
    geometry, cases = result.geometry, result.forces.items()
    supports = [joint for joint, _ in geometry.supports]
    return {
        "forces": (
            ("case", "member", "axial [kN]"),
            ([name, *row] for name, case in cases for row in zip(geometry.member_ids, case.axial, strict=True)),
        ),
        "displacements": (
            ("case", "joint", *(f"u{axis} [m]" for axis in "xyz")),
            (
                [name, j, *u]
                for name, case in cases
                for j, u in zip(geometry.joint_ids, case.displacements, strict=True)
            ),
        ),
        "reactions": (
            ("case", "joint", *(f"R{axis} [kN]" for axis in "xyz")),
            ([name, j, *r] for name, case in cases for j, r in zip(supports, case.reactions, strict=True)),
        ),
    }
