"""The report of a lattice dome or a truss."""

import numpy as np

from cupola.reports import parts
from cupola.reports.checks import check_blocks
from cupola.reports.display import Display, number, percent, utilisation
from cupola.reports.document import Block, Bullets, Document, Facts, Paragraph, Section, Table
from cupola.reports.truss import scope
from cupola.reports.truss.fabrication import cut_list_section, joints_section
from cupola.reports.truss.loads import drawn_loads
from cupola.reports.truss.long_tables import long_table
from cupola.reports.truss.plots import history_chart
from cupola.reports.truss.stability import collapse_section, stability_section
from cupola.reports.truss.vibration import vibration_section
from cupola.reports.truss.viewer import view
from designcodes.steel.codes import CODES
from domemodel.arrays import Array
from domemodel.results import Search
from domemodel.truss.problem import TrussProblem
from domemodel.truss.results import TrussResult
from domemodel.utilisation import PASS_LIMIT


def _bends(result: TrussResult) -> bool:
    return any(case.end_moments for case in result.forces.values())


def _design(result: TrussResult, display: Display) -> Section:
    design, geometry, totals = result.design, result.geometry, result.totals
    assert totals
    facts = [("Mass", display.quantity(totals.mass, "kg"))]
    if result.structure == "lattice":
        facts += [("Span", display.quantity(design.span, "m")), ("Rise", display.quantity(design.rise, "m"))]
        facts.append(("Mass on plan", display.quantity(totals.mass / (np.pi * design.span**2 / 4), "kg/m²", 3)))
    facts += [("Joints", f"{len(geometry.nodes):,}"), ("Members", f"{len(geometry.members):,}")]
    facts += [
        ("Groups", f"{len(design.groups):,}"),
        ("Different sections", f"{len({g.section for g in design.groups}):,}"),
    ]
    facts += [("Redundant members", f"{geometry.redundancy:,}")] * (not _bends(result))
    facts += [] if totals.cost is None else [("Cost", f"{number(totals.cost)} {totals.currency}")]
    facts += [] if totals.carbon is None else [("Embodied carbon", f"{number(totals.carbon)} kg CO₂e")]
    rows = [
        [
            f"{count}: {group.name}".removesuffix(": "),
            group.section if design.sections else display.quantity(group.area * 1e6, "mm²"),
            f"{group.members:,}",
            display.number(group.mass, "kg", 3),
            *(display.number(round(force, 3), "kN", 3) for force in (group.tension, group.compression)),
            group.check + ("" if group.combination == "all" else f"\n{group.combination}"),
            utilisation(group.utilisation) + " FAIL" * (group.utilisation > PASS_LIMIT),
        ]
        for count, group in enumerate(design.groups, 1)
    ]
    mass, force = display.unit("kg"), display.unit("kN")
    header = [
        "Group",
        "Section",
        "Members",
        f"Mass, {mass}",
        f"Tension, {force}",
        f"Compression, {force}",
        "Governed by",
    ]
    table = long_table([*header, "Utilisation"], rows, "Sections by group", 80)
    return Section(
        "The nearest design" if result.verdict == "infeasible" else "Design", [Facts(facts), view(result), table]
    )


def _loads(problem: TrussProblem, result: TrussResult, display: Display) -> Section:
    cases = [
        [load.case, load.kind, display.prose(load.description)]
        + [display.number(round(part, 3), "kN") for part in load.total]
        for load in result.loads
    ]
    header = ["Case", "Kind", "Loads", *(f"ΣF{axis}, {display.unit('kN')}" for axis in "xyz")]
    combinations = [
        [
            each.name,
            " + ".join(f"{factor:g} × {case}" for case, factor in each.factors.items()),
            ", ".join(["strength"] * each.strength + ["service"] * each.service),
        ]
        for each in result.combinations
    ]
    return Section(
        "Loads",
        [
            *drawn_loads(problem, result, display),
            long_table(header, cases, "Cases, unfactored", 80),
            long_table(["Combination", "Factors", "Used for"], combinations, "Combinations", 12),
        ],
    )


def _extremes(values: Array, supports: list[int], names: list[str], display: Display, unit: str = "kN") -> list[str]:
    combination, support = np.unravel_index(values.argmax(), values.shape)
    force = round(float(values.max()), 3)
    return [display.number(force, unit), str(supports[support]), names[combination]] if force > 0 else ["0", "", ""]


def _clamping_moment(result: TrussResult, supports: list[int], display: Display) -> list[list[str]]:
    by_case = {name: np.array(case.reaction_moments or 0.0) for name, case in result.forces.items()}
    if not any(moments.any() for moments in by_case.values()):
        return []
    strength = [combination for combination in result.combinations if combination.strength]
    combined = [sum(factor * by_case[case] for case, factor in row.factors.items()) for row in strength]
    worst = _extremes(np.linalg.norm(combined, axis=2), supports, [row.name for row in strength], display, "kNm")
    return [[f"Moment at a clamp, in {display.unit('kNm')}", *worst]]


def _reactions(result: TrussResult, display: Display) -> Section:
    supports, unit = [joint for joint, _ in result.geometry.supports], display.unit("kN")
    by_case = {name: np.array(case.reactions) for name, case in result.forces.items()}
    strength = [each for each in result.combinations if each.strength]
    combined = np.array([sum(factor * by_case[case] for case, factor in each.factors.items()) for each in strength])
    peaks = {
        "Pressing down on a support": combined[..., 2],
        "Lifting a support": -combined[..., 2],
        "Horizontal": np.hypot(combined[..., 0], combined[..., 1]),
    }
    names = [each.name for each in strength]
    worst = [[title, *_extremes(values, supports, names, display)] for title, values in peaks.items()]
    worst += _clamping_moment(result, supports, display)
    rows = [
        [name, str(joint), *(display.number(round(part, 3), "kN") for part in reaction)]
        for name, case in result.forces.items()
        for joint, reaction in zip(supports, case.reactions, strict=True)
    ]
    moved = {name: float(np.abs(case.displacements).max()) for name, case in result.forces.items()}
    most = max(moved, key=lambda name: moved[name])
    return Section(
        "Reactions and displacements",
        [
            Table(
                ["Force", f"Largest, {unit}", "Joint", "Combination"],
                worst,
                "First-order, under the strength combinations",
            ),
            long_table(
                ["Case", "Joint", *(f"R{axis}, {unit}" for axis in "xyz")],
                rows,
                "What each support puts on the truss, unfactored",
                12,
            ),
            Paragraph(
                f"The largest displacement in one case is {display.quantity(moved[most] * 1e3, 'mm', 3)}, under {most}."
            ),
        ],
    )


def _confirmation(result: TrussResult, display: Display) -> Section:
    worst = {row.quantity: row for row in sorted(result.comparison, key=lambda row: row.deviation)}
    text = (
        "gmsh meshes each member as one cell, meshio reads the mesh, and SfePy's truss term solves it, with no code "
        "from the fast path. The element is exact, so there is no mesh error."
    )
    if _bends(result):
        text = (
            "gmsh cuts each member into beam cells, on three meshes. meshio reads each mesh, and SfePy assembles it, "
            "with no code from the fast path. The mesh error is the Grid Convergence Index of the finest."
        )
    text += " The governing load paths are followed again on that mesh." * bool(result.stability)
    caption = "The two paths where they differ most over all cases, as shares of each quantity's peak"
    return Section(
        "Finite elements",
        [Paragraph(text), parts.comparison_table([worst[key] for key in sorted(worst)], display, caption)],
    )


def _search(result: TrussResult, search: Search, display: Display) -> Section:
    text = f'The "{search.method}" search analysed {search.evaluations:,} designs.'
    if search.proved_optimal:
        text += " It is proved that no lighter design passes."
    elif search.lower_bound and result.totals:
        text += (
            f" No design lighter than {display.quantity(search.lower_bound, 'kg')} can pass, which is "
            f"{percent(search.lower_bound / result.totals.mass)} of this one. The bound sets aside stability and the "
            "fit of redundant members, so the true optimum may lie well above it."
        )
    else:
        text += " It is not proved that none is lighter."
    blocks: list[Block] = [Paragraph(text), *([history_chart(search, display)] if search.history else [])]
    return Section("Search", [*blocks, *parts.neighbours_chart(search, "mass for strength", "kg", display)])


def _inputs(problem: TrussProblem, result: TrussResult, display: Display) -> Section:
    design, steel = problem.design, problem.steel
    pushed, pulled, unloaded = (f"{limit:g}".replace("inf", "none") for limit in design.slenderness_limits)
    facts = [("Modulus", display.quantity(steel.modulus / 1e6, "MPa"))]
    facts += [
        ("Yield strength", display.quantity(steel.yield_strength / 1e6, "MPa"))
    ] * design.code_defaults.uses_yield_strength
    facts += [("KL/r in compression", pushed), ("L/r in tension", pulled), ("KL/r unloaded", unloaded)]
    blocks: list[Block] = [Bullets(scope.assumptions(problem, result)), Facts(facts)]
    if notes := getattr(problem.structure, "import_notes", ()):
        blocks.append(long_table(["Note"], [[note] for note in notes], "From reading the geometry", 12))
    inputs = parts.inputs_table(problem, display, problem.unused_keys(result.search.method if result.search else ""))
    rows = [list(row) for row in inputs.rows if row[0] != "structure.import_notes"]
    return Section("Inputs and assumptions", [*blocks, long_table(list(inputs.header), rows, inputs.caption, 100)])


def document(problem: TrussProblem, result: TrussResult) -> Document:
    display, title = Display(problem.report.units), CODES[problem.design.code].title
    caption = (
        f"{title}, with the {'finite-element' if result.comparison else 'direct'} forces, each check at its worst place"
    )
    blocks = [
        *parts.verdict_blocks(result, display),
        _design(result, display),
        Section("Checks", check_blocks(result.checks, display, caption)),
        *([stability_section(result, result.stability, display)] if result.stability else []),
        *([collapse_section(result, result.collapse, display)] if result.collapse else []),
        *([vibration_section(result)] if result.frequencies else []),
        _loads(problem, result, display),
        _reactions(result, display),
        *([_confirmation(result, display)] if result.comparison else []),
        *([_search(result, result.search, display)] if result.search else []),
        *([joints_section(result, display)] if result.design.joints else []),
        cut_list_section(result, display),
        _inputs(problem, result, display),
        Section("Not checked", [Bullets(scope.not_checked(problem, result))]),
        parts.provenance_section(result),
    ]
    kind = f"{pattern.capitalize()} lattice dome" if (pattern := getattr(problem.structure, "pattern", "")) else "Truss"
    joints = problem.structure.joints if isinstance(problem.structure.joints, str) else "semi-rigid"
    return Document(result.name, f"{kind} with {joints} joints. Checks: {title}", blocks)
