"""The records of a truss's result that follow from its design and its forces."""

from typing import Any

import numpy as np

from designcodes.steel.checks import Assessment, spread
from designcodes.steel.demands import Demands
from domemodel.arrays import Array
from domemodel.errors import InputError
from domemodel.results import Totals
from domemodel.truss.cladding import cladding_of
from domemodel.truss.frame import M_Y, M_Z, V_Y, V_Z, FrameForces, T
from domemodel.truss.hubs import end_dips, hub_types
from domemodel.truss.lattice import Lattice
from domemodel.truss.model import Forces, Truss
from domemodel.truss.problem import TrussProblem
from domemodel.truss.results import (
    CaseForces,
    CaseLoad,
    CombinationFactors,
    Cut,
    Geometry,
    Group,
    TrussDesign,
)
from optimizer.truss.checks.joints import joint_designs
from optimizer.truss.checks.review import Review

_MOST_MEMBERS_WITH_HUBS = 10_000


def _section_names(assessment: Assessment) -> list[str]:
    sections = assessment.sections
    return [name or f"{area * 1e6:.6g} mm²" for name, area in zip(sections.names.tolist(), sections.area, strict=True)]


def member_utilisations(review: Review) -> Array:
    return np.maximum(review.assessment.member_ratios, review.member_ratios)


def utilisations_of_copies(review: Review) -> Array:
    """Each member takes the worst of its copies round the axis and of its mirror images, whose trials it shares.

    Mirror images are known by their group, their length and their extreme first-order forces.
    """
    assessment, truss, orbits = review.assessment, review.setup.truss, review.setup.loading.symmetry.orbits
    extremes = np.array([spread(p.values, orbits)[orbits] for p in (assessment.tension, assessment.compression)])
    marks = np.column_stack([truss.lengths / truss.lengths.max(), *(extremes / (extremes.max() or 1.0))])
    may_be_mirrored = review.second_order & marks[:, 1:].any(axis=1)
    marks = np.column_stack([truss.groups, (marks + 3e-10).round(7), np.where(may_be_mirrored, -1, orbits)])
    alike = np.unique(marks, axis=0, return_inverse=True)[1].ravel()
    return spread(spread(member_utilisations(review), orbits)[orbits], alike)[alike]


def _groups(review: Review) -> list[Group]:
    assessment, ratios, surveyed = review.assessment, member_utilisations(review), Demands.of(review.envelope)
    truss, sections = assessment.truss, assessment.sections
    order = np.lexsort((-ratios, truss.groups))
    worst = order[np.searchsorted(truss.groups[order], np.arange(truss.group_count))]
    tension = spread(np.maximum(assessment.tension.values, surveyed.tension), truss.groups)
    compression = spread(np.maximum(assessment.compression.values, surveyed.compression), truss.groups)
    counts, groups = np.bincount(truss.groups), []
    for group, (section, member) in enumerate(zip(_section_names(assessment), worst.tolist(), strict=True)):
        check, combination = assessment.governing(member)
        if review.member_ratios[member] > assessment.member_ratios[member]:
            check, combination = (
                review.member_checks[member],
                assessment.loading.names[review.member_combinations[member]],
            )
        groups.append(
            Group(
                name=truss.group_names[group],
                section=section,
                area=sections.area[group],
                members=counts[group],
                length=truss.group_lengths[group],
                mass=truss.group_lengths[group] * sections.mass[group],
                utilisation=ratios[member],
                check=check,
                combination=combination,
                tension=tension[group] / 1e3,
                compression=compression[group] / 1e3,
            )
        )
    return groups


def _cut_list(assessment: Assessment, dips: Array | None) -> list[Cut]:
    """Heaviest section first, and longest piece first."""
    truss, masses, names = assessment.truss, assessment.sections.mass, _section_names(assessment)
    pieces: dict[tuple[str, float], list[int]] = {}
    for member, (group, length) in enumerate(zip(truss.groups.tolist(), truss.lengths.tolist(), strict=True)):
        pieces.setdefault((names[group], round(length + 1e-9, 3)), []).append(member)
    by_name, member_masses = dict(zip(names, masses.tolist(), strict=True)), truss.lengths * masses[truss.groups]
    return [
        Cut(
            section=name,
            length=length,
            count=len(members),
            mass=member_masses[members].sum(),
            groups=sorted(set((truss.groups[members] + 1).tolist())),
            angles=[] if dips is None else np.unique((dips[members] + 1e-6).round(1)).tolist(),
        )
        for (name, length), members in sorted(
            pieces.items(), key=lambda item: (-by_name[item[0][0]], item[0][0], -item[0][1])
        )
    ]


def geometry_record(truss: Truss, symmetry: int) -> Geometry:
    held = [
        "".join(axis for axis, fixed in zip("xyz", row, strict=True) if fixed) for row in truss.fixed[truss.supports]
    ]
    return Geometry.model_construct(
        nodes=truss.nodes.tolist(),
        members=truss.joint_ids[truss.members].tolist(),
        groups=(truss.groups + 1).tolist(),
        supports=list(zip(truss.joint_ids[truss.supports].tolist(), held, strict=True)),
        joint_ids=truss.joint_ids.tolist(),
        member_ids=truss.member_ids.tolist(),
        redundancy=truss.redundancy,
        symmetry=symmetry,
    )


def case_forces(names: list[str], forces: Forces) -> dict[str, CaseForces]:
    if not all(np.isfinite(part).all() for part in (forces.axial, forces.displacements)):
        raise InputError("loads are too large for the members to give finite forces. Check the units of both.")
    return {name: _one_case(forces, case) for case, name in enumerate(names)}


def _one_case(forces: Forces, case: int) -> CaseForces:
    record = CaseForces.model_construct(
        axial=(forces.axial[case] / 1e3).tolist(),
        displacements=forces.displacements[case].tolist(),
        reactions=(forces.reactions[case] / 1e3).tolist(),
    )
    if isinstance(forces, FrameForces):
        ends = forces.section_forces[case][:, [0, -1]] / 1e3
        record.end_moments = ends[..., [M_Y, M_Z]].reshape(-1, 4).tolist()
        record.end_shears = ends[..., [V_Y, V_Z]].reshape(-1, 4).tolist()
        record.torsion, record.rotations = ends[:, 0, T].tolist(), forces.rotations[case].tolist()
        record.reaction_moments = (forces.reaction_moments[case] / 1e3).tolist()
    return record


def fixed_problem(problem: TrussProblem, assessment: Assessment) -> dict[str, Any]:
    """The problem's tree, with this design's sizes and rise in place of what was to be chosen."""
    sections = assessment.sections
    fixed: dict[str, Any] = {"rise": assessment.truss.surface.rise} if problem.rise_range else {}
    if sections.names[0]:
        fixed["sections"] = tuple(sections.names.tolist())
    else:
        fixed["areas"], fixed["area_catalogue"] = tuple(sections.area.tolist()), None
    problem = problem.model_copy(update={"structure": problem.structure.model_copy(update=fixed)})
    return problem.model_dump(mode="json", exclude_unset=True, exclude_none=True)


def totals_record(problem: TrussProblem, truss: Truss, mass: float) -> Totals:
    prices, carbon = problem.prices, problem.carbon
    area = float(cladding_of(truss).areas.sum()) if prices.cladding or carbon.cladding else 0.0
    rest = prices.joint * len(truss.nodes) + prices.cladding * area
    return Totals(
        mass=mass,
        cost=None if prices.steel is None else prices.steel * mass + rest,
        currency="" if prices.steel is None else prices.currency,
        carbon=None if carbon.steel is None else carbon.steel * mass + carbon.cladding * area,
    )


def design_record(review: Review) -> TrussDesign:
    assessment, truss, structure = review.assessment, review.setup.truss, review.setup.problem.structure
    sections, surface = assessment.sections, truss.surface
    has_hubs = isinstance(structure, Lattice) and not structure.depth and len(truss.members) <= _MOST_MEMBERS_WITH_HUBS
    return TrussDesign(
        sections=sections.names.tolist() if sections.names[0] else None,
        areas=sections.area.tolist(),
        span=surface.span,
        rise=surface.rise,
        groups=_groups(review),
        cut_list=_cut_list(assessment, end_dips(truss) if has_hubs else None),
        hubs=hub_types(truss) if has_hubs else [],
        joints=joint_designs(review),
    )


def load_records(assessment: Assessment) -> list[CaseLoad]:
    totals = assessment.loading.model(assessment.sections).loads.sum(axis=1) / 1e3
    return [
        CaseLoad(case=case.name, kind=case.kind, description=case.description, total=(total.round(9) + 0.0).tolist())
        for case, total in zip(assessment.loading.cases, totals, strict=True)
    ]


def _governing_rows(assessment: Assessment) -> list[int]:
    """Of combinations too many to list: those that govern a member, a joint, a displacement or a support."""
    loading, forces = assessment.loading, assessment.forces
    angles = np.linspace(0, 2 * np.pi, 72, endpoint=False)
    directions = np.vstack([np.column_stack([np.cos(angles), np.sin(angles), 0 * angles]), [[0, 0, 1], [0, 0, -1]]])
    along = forces.reactions @ directions.T
    reactions = (loading.peaks(part.reshape(len(along), -1), "strength") for part in np.split(along, [72, 73], axis=2))
    rows = {
        *loading.for_nonlinear(forces, "strength"),
        *loading.for_nonlinear(forces, "service"),
        *(rows[values.argmax()] for values, rows in reactions),
        assessment.movements.combinations[assessment.movements.values.argmax()],
    }
    return sorted(rows, key=loading.names.__getitem__)


def combination_records(assessment: Assessment) -> list[CombinationFactors]:
    loading = assessment.loading
    rows = range(len(loading.names)) if loading.is_complete else _governing_rows(assessment)
    strength, service = set(loading.strength), set(loading.service)
    return [
        CombinationFactors(
            name=loading.names[index],
            factors={
                case.name: factor for case, factor in zip(loading.cases, loading.factors[index], strict=True) if factor
            },
            strength=index in strength,
            service=index in service,
        )
        for index in rows
    ]
