"""A problem's loads, summed by case for a given roof. Shells and trusses start from these."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from designcodes.actions.rules import WEIGHT, Action
from designcodes.actions.standards import STANDARDS
from domemodel.errors import InputError
from domemodel.fields import KeyFault
from domemodel.loads.arrangement import Arrangement
from domemodel.loads.base import Kind, Load, Site, SiteLoad, StandardName
from domemodel.loads.earthquake import Earthquake
from domemodel.loads.kinds import case_kinds
from domemodel.loads.roof import Roof

MAX_ARRANGEMENTS = 64


@dataclass(frozen=True)
class ArrangedLoad:
    """One case of the problem file, or a part of one that takes its factors separately."""

    name: str
    kind: Kind | None
    arrangements: list[Arrangement]
    """Alternatives."""
    action: Action


def arranged(
    loads: Sequence[Load], roof: Roof, thermal_expansion: float, code_standard: StandardName, by_code: bool
) -> list[ArrangedLoad]:
    """In the file's order. `code_standard` goes with the design code, and `by_code` says that its factors apply.

    A dead case that mixes sources, such as weight and shrinkage, is followed by its parts, which are combined in its
    place. So it makes no difference whether the user splits it.
    """
    heights = [load.height_of_eaves for load in loads if load.height_of_eaves is not None]

    def by_standard(load: SiteLoad, site: Site) -> list[Arrangement]:
        return STANDARDS[load.standard or code_standard].clauses[type(load)](load, site)

    site = Site(roof, thermal_expansion, min(heights, default=None), STANDARDS[code_standard].publisher, by_standard)
    worked = [(load, _arrangements(load, number, site)) for number, load in enumerate(loads, 1)]
    for number, load in enumerate(loads, 1):
        if isinstance(load, Earthquake) and (unknown := sorted(load.mass_of.keys() - {load.case for load in loads})):
            raise InputError(f'loads[{number}].mass_of names "{unknown[0]}", which is no load case. Check its name.')
    cases = []
    for name, kind in case_kinds(loads).items():
        own = [(load, arrangements) for load, arrangements in worked if load.case == name]
        whole = _summed(name, kind, own, code_standard)
        parts: dict[str, list[tuple[Load, list[Arrangement]]]] = {}
        for load, arrangements in own if by_code and kind in ("dead", "shrinkage") else ():
            parts.setdefault(_part(load, arrangements), []).append((load, arrangements))
        summed = [_permanent(name if len(parts) == 1 else f"{name}: {part}", kind, part, parts[part]) for part in parts]
        uncombined = replace(whole, action=replace(whole.action, kind=None))
        cases += [uncombined, *summed] if len(parts) > 1 else summed or [whole]
    return cases


def _arrangements(load: Load, number: int, site: Site) -> list[Arrangement]:
    try:
        return load.arrangements(site)
    except KeyFault as fault:
        raise InputError(f"loads[{number}].{fault.key} {fault}") from None
    except InputError as error:
        raise InputError(f"loads: {error}") from None


def _summed(
    name: str, kind: Kind | None, loads: list[tuple[Load, list[Arrangement]]], code_standard: StandardName | None = None
) -> ArrangedLoad:
    sums = [Arrangement()]
    for _, arrangements in loads:
        sums = [so_far + added for so_far in sums for added in arrangements]
        if len(sums) > MAX_ARRANGEMENTS:
            raise InputError(
                f'loads: case "{name}" has too many loads that lie in several ways. Give each its own case.'
            )
    standard = next((load.standard or code_standard for load, _ in loads if isinstance(load, SiteLoad)), None)
    factors = STANDARDS[standard].factors if standard else {}
    return ArrangedLoad(name, kind, sums, Action(name, kind, standard=standard, own_factors=factors))


def _part(load: Load, arrangements: list[Arrangement]) -> str:
    if load.source:
        return load.source
    if load.implied_kind == "shrinkage" or any(arrangement.pressure for arrangement in arrangements):
        return load.type
    return WEIGHT if all(arrangement.is_weight for arrangement in arrangements) else "other loads"


def _permanent(name: str, kind: Kind | None, part: str, loads: list[tuple[Load, list[Arrangement]]]) -> ArrangedLoad:
    """Loads that are no weights are of one source only if they are multiples of one another."""
    is_shrinkage = kind == "shrinkage" or all(load.implied_kind == "shrinkage" for load, _ in loads)
    case = _summed(name, "shrinkage" if is_shrinkage else "dead", loads)
    source = part if part == WEIGHT or loads[0][0].source else pattern(case.arrangements)
    is_operating = all(load.type == "pressure" for load, _ in loads)
    return replace(case, action=replace(case.action, source=source, may_be_absent=is_operating))


def pattern(arrangements: list[Arrangement]) -> str:
    """A text that is the same for loads that are positive multiples of one another."""
    first = arrangements[0]
    joints: dict[int, np.ndarray] = {-1: np.reshape(first.forces_at_every_joint, (-1, 3)).sum(axis=0)}
    for joint, *force in first.joint_forces:
        joints[joint] = joints.get(joint, 0) + np.array(force)
    even = (first.self_weight, first.surface, first.projected, first.pressure, first.opening_edge, first.strain)
    sizes = np.concatenate(
        [*map(np.ravel, (*even, first.wind_harmonic, first.gradient)), *(joints[key] for key in sorted(joints))]
    )
    scale = 1.0 if first.fields or first.points else np.abs(sizes).max() or 1.0
    return repr(
        (sorted(joints), ((sizes / scale).round(9) + 0.0).tolist(), [(one.fields, one.points) for one in arrangements])
    )


def load_warnings(cases: Sequence[ArrangedLoad], code_standard: StandardName, code: str) -> list[str]:
    """Those of the loads themselves, and one for a mixture of standards."""
    warnings = [line for case in cases for arrangement in case.arrangements for line in arrangement.warnings]
    used = {case.name: STANDARDS[case.action.standard] for case in cases if case.action.standard}
    own_publisher = STANDARDS[code_standard].publisher
    is_foreign = any(standard.publisher != own_publisher for standard in used.values())
    if is_foreign or len({standard.title for standard in used.values()}) > 1:
        listed = "; ".join(f'"{name}" follows {standard.title}' for name, standard in used.items())
        loses_kd = own_publisher != "ASCE" and any(
            case.kind == "wind" and used[case.name].publisher == "ASCE" for case in cases if case.name in used
        )
        warnings.append(
            f"Standards are mixed: {listed}; the design code is {code}. Each load takes the factors of its own standard"
            + ", and ASCE's wind loses its directionality factor Kd" * loses_kd
            + ". Their wind speeds and ground snow loads are defined differently, so take each from its own maps, or "
            f'give every load standard = "{code_standard}".'
        )
    return list(dict.fromkeys(warnings))
