"""The sections of a truss's report that the workshop needs: joints, hubs and the cut list."""

from cupola.reports.display import Display, utilisation
from cupola.reports.document import Block, Paragraph, Section
from cupola.reports.truss.long_tables import long_table, numbers_text
from domemodel.truss.results import JointDesign, TrussResult


def joints_section(result: TrussResult, display: Display) -> Section:
    joints, force, moment = result.design.joints, display.unit("kN"), display.unit("kNm")
    rows = [
        [
            numbers_text(joint.joints, 6),
            f"{len(joint.joints):,}",
            *(display.number(round(value, 3), "kN", 3) for value in (joint.tension, joint.compression, joint.shear)),
            *(display.number(round(value, 3), "kNm", 3) for value in (joint.moment, joint.torsion)),
            f"{joint.least_angle:.0f}°",
            *_ball_cells(joint, display),
        ]
        for joint in joints
    ]
    header = ["Joints", "Count", *(f"{name}, {force}" for name in ("Tension", "Compression", "Shear"))]
    header += [f"Moment, {moment}", f"Torsion, {moment}", "Least angle", f"Ball, {display.unit('mm')}", "Utilisation"]
    text = "The most that a member puts on a joint of each kind, under the factored loads and the imperfections."
    if masses := [joint.ball.mass * len(joint.joints) for joint in joints if joint.ball]:
        assert result.totals
        text += (
            " Welded hollow balls, as diameter × wall, are sized for (N + π·M/d) / N_R ≤ 1, with "
            "N_R = η·(0.29 + 0.54·d/D)·π·t·d·f after JGJ 7-2010, and so that the tubes clear each other. They weigh "
            f"{display.quantity(sum(masses), 'kg', 3)}, or {sum(masses) / result.totals.mass:.0%} of the members, "
            "which the mass leaves out: allow for it in the factor on self-weight."
        )
    return Section("Joints", [Paragraph(text), long_table(header, rows, "Design forces at the members' ends")])


def _ball_cells(joint: JointDesign, display: Display) -> list[str]:
    if not (ball := joint.ball):
        return ["none", ""]
    return [
        " × ".join(display.number(1e3 * size, "mm", 3) for size in (ball.diameter, ball.wall)),
        utilisation(ball.utilisation),
    ]


def _angles(degrees: list[float]) -> str:
    return "; ".join(f"{angle:.1f}°" for angle in degrees)


def cut_list_section(result: TrussResult, display: Display) -> Section:
    design, unit = result.design, display.unit("mm")
    rows = [
        [
            cut.section if design.sections else display.quantity(design.areas[cut.groups[0] - 1] * 1e6, "mm²"),
            display.number(cut.length * 1e3, "mm", 5),
            f"{cut.count:,}",
            display.number(cut.mass, "kg", 3),
            numbers_text(cut.groups),
            *[_angles(cut.angles)] * bool(design.hubs),
        ]
        for cut in design.cut_list
    ]
    header = [
        "Section",
        f"Length, {unit}",
        "Count",
        f"Mass, {display.unit('kg')}",
        "Groups",
        *["End angles"] * bool(design.hubs),
    ]
    blocks: list[Block] = [
        long_table(header, rows, "Between the centres of the joints: take off the joints' own lengths")
    ]
    if design.hubs:
        rows = [
            [
                hub.name,
                f"{len(hub.joints):,}",
                str(len(hub.lengths)),
                "; ".join(display.number(length * 1e3, "mm", 5) for length in hub.lengths),
                _angles(hub.angles),
                _angles(hub.dips),
            ]
            for hub in design.hubs
        ]
        header = ["Hub", "Count", "Ways", f"Members, {unit}", "Angle to the next", "Dip"]
        caption = "Hub types, anticlockwise from outside. Dips and end angles are below the surface's tangent plane"
        blocks.append(long_table(header, rows, caption, 20))
    return Section("Cut list", blocks)
