"""The records of a truss's result that follow from its design and its forces."""

import numpy as np

from designcodes.actions.truss_cases import cladding_of
from designcodes.actions.truss_loading import Loading
from designcodes.steel.checks import Assessment, spread
from domemodel.errors import InputError
from domemodel.results import Totals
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


def _section_names(assessment: Assessment) -> list[str]:
    sections = assessment.sections
    return [name or f"{area * 1e6:.6g} mm²" for name, area in zip(sections.names.tolist(), sections.area, strict=True)]


def _groups(assessment: Assessment) -> list[Group]:
    truss, sections, ratios = assessment.truss, assessment.sections, assessment.member_ratios
    order = np.lexsort((-ratios, truss.groups))
    worst = order[np.searchsorted(truss.groups[order], np.arange(truss.group_count))]
    tension, compression = (spread(each.values, truss.groups) for each in (assessment.tension, assessment.compression))
    counts, groups = np.bincount(truss.groups), []
    for group, (section, member) in enumerate(zip(_section_names(assessment), worst.tolist(), strict=True)):
        check, combination = assessment.governing(member)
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


def _cut_list(assessment: Assessment) -> list[Cut]:
    """Heaviest section first, and longest piece first."""
    truss, masses, names = assessment.truss, assessment.sections.mass.tolist(), _section_names(assessment)
    pieces: dict[tuple[str, float], list[tuple[int, float]]] = {}
    for group, length in zip(truss.groups.tolist(), truss.lengths.tolist(), strict=True):
        pieces.setdefault((names[group], round(length + 1e-9, 3)), []).append((group + 1, length * masses[group]))
    by_name = dict(zip(names, masses, strict=True))
    return [
        Cut(
            section=name,
            length=length,
            count=len(each),
            mass=sum(mass for _, mass in each),
            groups=sorted({g for g, _ in each}),
        )
        for (name, length), each in sorted(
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
    return {
        name: CaseForces.model_construct(
            axial=(axial / 1e3).tolist(), displacements=moved.tolist(), reactions=(held / 1e3).tolist()
        )
        for name, axial, moved, held in zip(names, forces.axial, forces.displacements, forces.reactions, strict=True)
    }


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


def design_record(assessment: Assessment) -> TrussDesign:
    sections, surface = assessment.sections, assessment.truss.surface
    return TrussDesign(
        sections=sections.names.tolist() if sections.names[0] else None,
        areas=sections.area.tolist(),
        span=surface.span,
        rise=surface.rise,
        groups=_groups(assessment),
        cut_list=_cut_list(assessment),
    )


def load_records(assessment: Assessment) -> list[CaseLoad]:
    totals = assessment.loading.model(assessment.sections).loads.sum(axis=1) / 1e3
    return [
        CaseLoad(case=case.name, kind=case.kind, description=case.description, total=(total.round(9) + 0.0).tolist())
        for case, total in zip(assessment.loading.cases, totals, strict=True)
    ]


def combination_records(loading: Loading) -> list[CombinationFactors]:
    strength, service = set(loading.strength), set(loading.service)
    return [
        CombinationFactors(
            name=name,
            factors={loading.cases[case].name: row[case] for case in np.flatnonzero(row)},
            strength=index in strength,
            service=index in service,
        )
        for index, (name, row) in enumerate(zip(loading.names, loading.factors, strict=True))
    ]
