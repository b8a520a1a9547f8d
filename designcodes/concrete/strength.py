"""The checks of one reinforced section under many sets of forces, compiled.

`demands` has a row for each `Demand`. A function stops early once the utilisation passes `cutoff`, and moves the row
that did it to the front for the next trial section. With a cutoff of PASS_LIMIT the question is only whether the
section passes, and the utilisation may come out too low.
"""

from designcodes.concrete.codes import check_in_service, shear_stress, shear_stress_with_force
from designcodes.concrete.log import UNBOUNDED, Kind, Shear, Strength, note
from designcodes.concrete.rules import Demand, Rules, Section, compiled
from designcodes.concrete.section import interaction_diagram, needs_no_steel, strength_utilisation
from domemodel.arrays import Array
from domemodel.utilisation import PASS_LIMIT

DEMAND_COLUMNS = len(Demand._fields)


@compiled(inline=True)
def demand_at(demands: Array, row: int) -> Demand:
    return Demand(demands[row, 0], demands[row, 1], demands[row, 2], demands[row, 3], demands[row, 4], demands[row, 5])


@compiled
def _to_front(demands: Array, row: int) -> None:
    for column in range(DEMAND_COLUMNS):
        demands[0, column], demands[row, column] = demands[row, column], demands[0, column]


@compiled
def _shear_base(rules: Rules, section: Section, d: float, area: float) -> tuple[float, float]:
    """Effective depth and shear strength. A mesh on the compressed side counts as lying no deeper than it does."""
    return d, shear_stress(rules, d, area / (section.width * d))


@compiled
def _near_contraflexure(
    rules: Rules, own: tuple[float, float], other: tuple[float, float], compression: float, distance: float
) -> tuple[float, float]:
    """`_shear_base` of the stretched face, which passes to that of a weaker other face as the moment falls to nothing.

    `distance` is that to where the moment changes its sign, over half the thickness.
    """
    own_resistance = shear_stress_with_force(rules, own[1], compression) * own[0]
    if distance >= 1 or shear_stress_with_force(rules, other[1], compression) * other[0] >= own_resistance:
        return own
    return other[0] + distance * (own[0] - other[0]), other[1] + distance * (own[1] - other[1])


@compiled
def check_ultimate(
    rules: Rules, section: Section, layers: Array, demands: Array, cutoff: float, log: Array, corners: Array
) -> float:
    """Axial force with moment, and shear without links. `corners` is room for the interaction diagram."""
    sagging = _shear_base(rules, section, layers[-1, 0], layers[-1, 1])
    hogging = _shear_base(rules, section, section.depth - layers[0, 0], layers[0, 1])
    eccentricity = max(rules.eccentricity_ratio * section.depth, rules.eccentricity)
    worst, sagging_side, hogging_side, drawn = 0.0, 0, 0, False
    for row in range(len(demands)):
        demand = demand_at(demands, row)
        N, M = demand.N, demand.M
        least = max(-N, 0.0) * eccentricity
        if cutoff > PASS_LIMIT or not needs_no_steel(rules, section.width, section.depth, N, max(abs(M), least)):
            if not drawn:
                interaction_diagram(rules, section.width, section.depth, layers, corners)
                drawn = True
            greatest, smallest, sagged, hogged = max(M, least), min(M, -least), 0.0, 0.0
            if -least < M or M >= 0:
                sagged, sagging_side = strength_utilisation(corners, N, greatest, sagging_side)
            if least > M:
                hogged, hogging_side = strength_utilisation(corners, N, smallest, hogging_side)
            moment = greatest if sagged >= hogged else smallest
            used = max(sagged, hogged, N / (rules.squash_limit * corners[len(corners) // 2, 0]))
            if used > 0:
                numbers = Strength(N=N, M=moment, N_resisted=N / used, M_resisted=moment / used)
                note(log, Kind.STRENGTH, used, demand, numbers)
                worst = max(worst, min(used, UNBOUNDED))
        if demand.V > 0:
            compression = -N / (section.width * section.depth)
            own, other = (sagging, hogging) if M >= 0 else (hogging, sagging)
            d, base = _near_contraflexure(rules, own, other, compression, 2 * abs(M) / (demand.V * section.depth))
            resistance = max(shear_stress_with_force(rules, base, compression), 0.0) * section.width * d
            shear = Shear(V=demand.V, resistance=resistance, d=d, compression=compression, concrete=base)
            worst = max(worst, note(log, Kind.SHEAR, demand.V / resistance, demand, shear))
        if worst > cutoff:
            _to_front(demands, row)
            break
    return worst


@compiled
def check_service(rules: Rules, section: Section, layers: Array, demands: Array, cutoff: float, log: Array) -> float:
    """The code's own checks in service."""
    worst = 0.0
    for row in range(len(demands)):
        worst = max(worst, check_in_service(rules, section, layers, demand_at(demands, row), cutoff, log))
        if worst > cutoff:
            _to_front(demands, row)
            break
    return worst
