"""The report of a concrete shell."""

from cupola.reports import parts
from cupola.reports.checks import check_blocks
from cupola.reports.display import Display, number, percent, utilisation
from cupola.reports.document import Block, Bullets, Document, Facts, Paragraph, Picture, Section, Table
from cupola.reports.shell import scope
from cupola.reports.shell.collapse import collapse_section
from cupola.reports.shell.design import design_blocks
from cupola.reports.shell.loads import loads_section
from cupola.reports.shell.plots import buckling_chart, forces_chart, wall_chart
from cupola.reports.shell.vibration import vibration_section
from designcodes.concrete import shell_buckling
from designcodes.concrete.codes import CODES
from domemodel.results import Search
from domemodel.shell.problem import ShellProblem
from domemodel.shell.results import Buckling, ShellResult

_PICTURES = {
    "dome.png": "The hoop force by finite elements under the sum of the unfactored cases.",
    "dome-3d.png": "The meridional force in the three-dimensional shell model under the same loads.",
    "mode.png": "The first buckling mode.",
}
_STEPS = {
    "λ_lin": "Linear buckling factor, less its mesh error",
    "w₀": "Imperfection: from building and from the load's own deflection",
    "ρ_imperfection": "Reduction for that imperfection",
    "ρ_creep": "Reduction for creep, with all the load taken as lasting",
    "n·μ": "Modular ratio times the lowest steel ratio",
    "ρ_cracking": "Reduction for cracking",
    "λ_pl": "Factor at which the imperfect section crushes",
    "ρ_crushing": "Reduction for the interaction with crushing",
    "λ": "Reduced buckling factor",
    "γ": "Required factor on the service load",
}
_EDGE = (
    ("reaction_z", "Reaction up", "kN/m"),
    ("reaction_r", "Reaction outward", "kN/m"),
    ("reaction_theta", "Reaction around", "kN/m"),
    ("edge_M", "Edge moment", "kNm/m"),
    ("ring_force", "Ring tension", "kN"),
    ("ring_moment", "Ring moment", "kNm"),
    ("reaction_moment", "Support moment", "kNm/m"),
    ("rim_force", "Curb tension", "kN"),
)


def _picture(result: ShellResult, name: str) -> list[Block]:
    return [Picture(result.attachments[name], _PICTURES[name])] if name in result.attachments else []


def _design(result: ShellResult, display: Display) -> Section:
    title = "The nearest design" if result.verdict == "infeasible" else "Design"
    return Section(title, [*design_blocks(result, display), *_picture(result, "dome.png")])


def _checks(problem: ShellProblem, result: ShellResult, display: Display) -> Section:
    blocks: list[Block] = []
    if result.checks != result.procedure_checks:
        source = "finite-element" if result.meshes else result.method
        caption = f"{CODES[problem.design.code].title}, with the {source} forces, each check at its worst place"
        blocks += check_blocks(result.checks, display, caption)
    if result.procedure_checks:
        blocks += check_blocks(result.procedure_checks, display, "Abdul-Razzaq's own limits, by membrane theory")
    if (ring := result.design.ring) and result.design.geometry().acting_ring:
        stress, limit = (display.quantity(each, "MPa", 3) for each in (ring.service_tension, ring.cracking_stress))
        outcome = "It stays uncracked in service."
        if ring.cracked_stiffness:
            outcome = f"It cracks, keeping {ring.cracked_stiffness:.0%} of its hoop stiffness. Both states are checked."
        blocks.append(Paragraph(f"The ring's tension in service is {stress}, and it may crack at {limit}. {outcome}"))
    return Section("Checks", blocks)


def _forces(result: ShellResult, display: Display) -> Section:
    shown = [row for row in _EDGE if any(abs(getattr(case, row[0])) > 1e-6 for case in result.forces.values())]
    rows = [
        [name + state, *(display.number(round(getattr(case, key), 6), unit) for key, _, unit in shown)]
        for state, cases in (("", result.forces), (", cracked ring", result.cracked_forces))
        for name, case in cases.items()
    ]
    header = ["Case", *(f"{title}, {display.unit(unit)}" for _, title, unit in shown)]
    charts = [forces_chart(result, display), *([wall_chart(result, display)] if result.design.wall else [])]
    return Section("Forces", [*charts, Table(header, rows, "At the support, unfactored")])


def _confirmation(result: ShellResult, display: Display) -> list[Block]:
    if not result.meshes:
        return []
    symbols = [f"Peak {peak.symbol}, {display.unit(peak.unit)}" for peak in result.meshes[0].peaks]
    meshes = [
        [f"{mesh.cells:,}", f"{mesh.unknowns:,}", *(display.number(peak.value, peak.unit, 5) for peak in mesh.peaks)]
        for mesh in result.meshes
    ]
    rounds = [
        [
            str(count),
            display.quantity(each.rise, "m"),
            " × ".join(display.number(size * 1e3, "mm") for size in (each.ring_width, each.ring_depth) if size),
            display.quantity(each.thickness * 1e3, "mm"),
            number(each.cost),
            percent(each.mesh_error),
            utilisation(each.governing.utilisation),
            "; ".join(each.failed) or "none",
        ]
        for count, each in enumerate(result.rounds, 1)
    ]
    error = max((row.mesh_error for row in result.comparison), default=0.0)
    model = "The whole dome is meshed by gmsh and solved as a shell"
    if result.method != "fe-3d":
        model = "The meridian section is meshed by gmsh and solved as a solid"
    blocks: list[Block] = [
        Paragraph(
            f"{model} by SfePy, with no code from the fast path. "
            f"The largest Grid Convergence Index of the last three meshes is {percent(error)}; the limit is 1%."
        ),
        Table(["Cells", "Unknowns", *symbols], meshes, "Mesh convergence, under the sum of the cases"),
    ]
    if rounds:
        header = ["Round", "Rise", f"Ring, {display.unit('mm')}", "Thickness", "Cost", "Mesh error", "Utilisation"]
        caption = (
            "Rounds. After a failure the fast forces are corrected by the finite-element ones, and the search repeats"
        )
        blocks.append(Table([*header, "Checks that fail"], rounds, caption))
    caption = "The two paths where they differ most, as shares of each quantity's peak"
    blocks.append(parts.comparison_table(result.comparison, display, caption))
    if result.comparison_3d:
        caption = "The meridian solid (as Fast) against the three-dimensional shell model (as FE)"
        blocks.append(parts.comparison_table(result.comparison_3d, display, caption))
    return [Section("Finite elements", [*blocks, *_picture(result, "dome-3d.png")])]


def _stability(result: ShellResult, buckling: Buckling, display: Display) -> Section:
    facts = [("Combination", buckling.combination), ("Linear factor", number(buckling.linear_factor))]
    facts += [("Waves around", str(buckling.harmonic)), ("Mesh error", percent(buckling.mesh_error))]
    facts += [("Reduced factor", number(buckling.reduced_factor)), ("Required", number(buckling.required_factor))]
    steps = [[v.symbol, _STEPS.get(v.symbol, ""), display.quantity(v.value, v.unit, 3)] for v in buckling.reductions]
    table = Table(["Symbol", "Meaning", "Value"], steps, f"The reduction for concrete: {shell_buckling.CLAUSE}")
    chart = buckling_chart(buckling, result.design, display)
    return Section("Stability", [Facts(facts), table, chart, *_picture(result, "mode.png")])


def _search_text(search: Search) -> str:
    proof = "No design on the grid is cheaper" if search.proved_optimal else "It is not proved that none is cheaper"
    return f'The "{search.method}" search analysed {search.evaluations:,} designs. {proof} by the fast forces.'


def _cost(problem: ShellProblem, result: ShellResult, display: Display) -> Section:
    currency, search = problem.prices.currency, result.search
    items = [
        [
            item.name,
            display.number(item.quantity, item.unit),
            display.unit(item.unit),
            number(item.price / display.convert(1, item.unit)),
            number(item.cost),
        ]
        for item in result.quantities
    ]
    items.append(["total", "", "", "", number(sum(item.cost for item in result.quantities))])
    bars = [
        [
            line.mark,
            line.place,
            line.size or display.number(line.diameter * 1e3, "mm"),
            display.number(line.spacing * 1e3, "mm") if line.spacing else "",
            f"{line.count:,}",
            display.number(line.length, "m", 3),
            display.number(line.lap * 1e3, "mm", 3) if line.lap else "",
            display.number(line.mass, "kg", 3),
        ]
        for line in result.bar_schedule
    ]
    small, long, mass = map(display.unit, ("mm", "m", "kg"))
    header = [
        "Mark",
        "Place",
        f"Ø, {small}",
        f"Spacing, {small}",
        "Count",
        f"Mean length, {long}",
        f"Lap, {small}",
        f"Mass, {mass}",
    ]
    blocks: list[Block] = [
        Table(["Item", "Quantity", "Unit", "Unit price", f"Cost, {currency}"], items),
        Table(header, bars, "Bar schedule. Meridional bars stop in turn as they close up towards the top"),
    ]
    if search and search.neighbours:
        blocks += [Paragraph(_search_text(search)), *parts.neighbours_chart(search, "cost", currency, display)]
    return Section("Quantities and cost", blocks)


def _inputs(problem: ShellProblem, result: ShellResult, display: Display) -> Section:
    unused: tuple[str, ...] = ("prices.steel", "prices.joint", "prices.cladding", "carbon.", "format", "design.psi")
    if problem.design.procedure == "cupola":
        unused += ("design.allowable", "design.modular_ratio")
    unused += CODES[problem.design.code].unused_keys
    if not (result.design.ring and result.design.ring.tendons):
        unused += ("prices.strand", "prices.anchorage")
    if problem.material.fck:
        unused += ("material.grade",)
    rules = CODES[problem.design.code].rules(problem.material, problem.design)
    derived = {"Cylinder strength": rules.fck, "Modulus": rules.Ec, "Tensile strength": rules.fct}
    derived |= {"Concrete stress at ultimate load": rules.fcd, "Steel stress at ultimate load": rules.fyd}
    return Section(
        "Inputs and assumptions",
        [
            Bullets(scope.assumptions(problem, result)),
            Facts([(name, display.quantity(value / 1e6, "MPa")) for name, value in derived.items()]),
            Table(["Combination", "Limit states"], list(result.combinations.items()), "Combinations"),
            parts.inputs_table(problem, display, unused),
        ],
    )


def document(problem: ShellProblem, result: ShellResult) -> Document:
    display = Display(problem.report.units)
    blocks = [
        *parts.verdict_blocks(result, display),
        _design(result, display),
        _checks(problem, result, display),
        loads_section(problem, result, display),
        _forces(result, display),
        *_confirmation(result, display),
        *([_stability(result, result.buckling, display)] if result.buckling else []),
        *collapse_section(result, display),
        *([vibration_section(result)] if result.vibration_modes else []),
        _cost(problem, result, display),
        _inputs(problem, result, display),
        Section("Not checked", [Bullets(scope.not_checked(problem, result))]),
        parts.provenance_section(result),
    ]
    kind = problem.structure.shape.title
    return Document(result.name, f"{kind} concrete shell, designed to {CODES[problem.design.code].title}", blocks)
