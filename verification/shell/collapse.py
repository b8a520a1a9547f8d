"""The collapse of one design by nonlinear analysis of its meridian, beside its reduced linear buckling load."""

from dataclasses import replace

import numpy as np

from designcodes.concrete import aci372
from designcodes.concrete.rules import STEEL_MODULUS
from designcodes.concrete.shell_buckling import accidental_imperfection
from domemodel.arrays import Array
from domemodel.results import Check, Value
from domemodel.shell.collapse import Collapse, CollapsePath
from domemodel.shell.model import ShellModel
from domemodel.shell.results import Buckling, RingDesign, ShellDesign
from fem.shell_collapse import analysis
from fem.shell_collapse.materials import Materials
from fem.shell_collapse.profile import Reinforcement, Strands
from optimizer.shell.checks.envelope import CHARACTERISTIC, ULTIMATE
from verification.shell.refinement import MeshStudy

THRESHOLD = 0.5
"""The analysis is made where the utilisation in buckling is above this."""
CLAUSE = "Nonlinear analysis of the meridian"
_ULTIMATE_STOP = 5.0


def _bars(beam: RingDesign | None) -> Array:
    rows = [[*place, beam.steel_area / beam.bar_count] for place in beam.bar_positions] if beam else []
    return np.array(rows).reshape(-1, 3)


def reinforcement_of(design: ShellDesign) -> Reinforcement:
    """Strands gain at most 100 MPa, as those without bond do: EN 1992-1-1, 5.10.8(2)."""
    tendons = design.ring.tendons if design.ring else None
    strands = Strands(tendons.area, 100e6) if tendons and tendons.strand_count else None
    wall = design.wall.reinforcement if design.wall else ()
    return Reinforcement(design.reinforcement, _bars(design.ring), strands, _bars(design.rim), wall)


def analyse_collapse(study: MeshStudy, design: ShellDesign, buckling: Buckling | None) -> Collapse | None:
    """None where the reduced linear factor leaves the shell far from buckling."""
    if buckling is None or buckling.required_factor <= THRESHOLD * buckling.reduced_factor:
        return None
    assessor, model, cases, executor = study.assessor, study.model(), study.cases, study.executor
    problem, rules, meridian = assessor.problem, assessor.rules, model.meridian
    depth = problem.design.imperfection or accidental_imperfection(meridian.hoop_radius(meridian.edge), model.thickness)
    materials = Materials(model.E, rules.fck, rules.crushing_strain, problem.material.creep, STEEL_MODULUS, rules.fyk)
    always, optional, states = assessor.factors
    factors = always + optional * [case.peak_load(model.as_batch()).item() > 0 for case in cases]
    names = np.array([combination.name for combination in assessor.combinations])
    in_use = np.array([not combination.at_transfer for combination in assessor.combinations])
    service, ultimate = in_use & (states == CHARACTERISTIC), in_use & (states == ULTIMATE)
    factored = analysis.Dome(model, reinforcement_of(design), materials, cases, factors[ultimate], evenly=True)
    unfactored = replace(
        factored, materials=replace(materials, hoops_hold=True), factors=factors[service], evenly=False
    )
    buckles = executor.submit(analysis.weakest, unfactored, depth, buckling.linear_factor)
    breaks = executor.submit(analysis.weakest, factored, depth, _ULTIMATE_STOP)
    return Collapse(
        **dict(_path(model, *buckles.result(), names[service].tolist(), buckling.required_factor)),
        ultimate=_path(model, *breaks.result(), names[ultimate].tolist(), 1.0),
        aci_372_thickness=_aci_372_thickness(factored),
    )


def _path(
    model: ShellModel, coarse: analysis.Collapse, fine: analysis.Collapse, names: list[str], required: float
) -> CollapsePath:
    meridian, dimple, (lower, higher) = model.meridian, fine.dimple, sorted((coarse.factor, fine.factor))
    error, angle = 1 - lower / higher if higher else 0.0, meridian.angle(fine.s)
    along_normal = np.vecdot(fine.motions, np.column_stack([np.sin(angle), np.cos(angle)]))
    return CollapsePath(
        combination=names[fine.combination],
        factor=lower * (1 - error),
        required_factor=required,
        kind="strain limit" if fine.exhausted else fine.ending,
        mesh_error=error,
        dimple_radius=float(meridian.r(dimple.centre)),
        dimple_width=dimple.width,
        dimple_depth=dimple.depth,
        radius=float(meridian.r(fine.place)),
        factors=fine.factors.tolist(),
        displacements=np.abs(along_normal).max(axis=1).tolist(),
        critical=fine.critical,
        s=fine.s.tolist(),
        u_r=fine.motions[fine.critical, :, 0].tolist(),
        u_z=fine.motions[fine.critical, :, 1].tolist(),
    )


def _aci_372_thickness(dome: analysis.Dome) -> float | None:
    """Under the load on the top of the dome in each ultimate combination."""
    if (radius := dome.model.meridian.radius) is None:
        return None
    weightless, top = replace(dome.model, unit_weight=0.0), np.array([dome.model.meridian.top])
    loads = [
        (case.self_weight * dome.model.unit_weight, -case.harmonic_traction(weightless, top, 0)[1].item())
        for case in dome.cases
    ]
    return max(aci372.dome_thickness(float(radius), dome.model.E, *row) for row in (dome.factors @ loads).tolist())


def with_collapse(reduced: Check, collapse: Collapse | None) -> list[Check]:
    """The check of buckling by the lower of its two factors, and the check of collapse under the ultimate loads."""
    if collapse is None:
        return [reduced]
    nonlinear = _check("buckling", collapse)
    return [
        nonlinear if nonlinear.utilisation > reduced.utilisation else reduced,
        _check("collapse", collapse.ultimate),
    ]


def _check(name: str, path: CollapsePath) -> Check:
    return Check(
        name=name,
        clause=CLAUSE,
        utilisation=path.utilisation,
        location="whole shell" if path.kind == "stable" else f"{path.kind} at r = {path.radius:.2f} m",
        combination=path.combination,
        formula="γ / λ_collapse",
        values=[Value(symbol="γ", value=path.required_factor), Value(symbol="λ_collapse", value=path.factor)],
        part="whole structure",
        limit_state="stability",
    )
