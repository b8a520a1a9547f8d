"""The checks of one design in words: clause, formula, numbers, place and combination."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from designcodes.concrete import codes as concrete
from designcodes.concrete.buckling_formulas import FORMULAS
from designcodes.concrete.codes import CHECKS
from domemodel.arrays import Array
from domemodel.results import Check, Value
from domemodel.shell.zones import ZONE_NAMES
from optimizer.shell.assess import Assessment, Assessor

SCALES = {"": 1, "mm": 1e3, "mm²": 1e6, "kN": 1e-3, "kNm": 1e-3, "kPa": 1e-3, "MPa": 1e-6}
NO_COMBINATION = "any"


class Wording(NamedTuple):
    formula: str
    values: str
    """Each recorded number as symbol:unit. A unit that ends in / is for each metre of shell, or for the whole ring."""


_SECTION = {
    concrete.STRENGTH: Wording(
        "(N_Ed, M_Ed) ≤ (N_Rd, M_Rd), on the same ray of the section's interaction diagram",
        "N_Ed:kN/ M_Ed:kNm/ N_Rd:kN/ M_Rd:kNm/",
    ),
    concrete.SHEAR: Wording(
        "V_Ed ≤ V_Rd,c = [max(0.12·k·(100·ρ·f_ck)^⅓, v_min) + 0.15·σ_cp]·d", "V_Ed:kN/ V_Rd,c:kN/ d:mm σ_cp:MPa"
    ),
    concrete.CRACK: Wording("w_k = s_r,max·(ε_sm − ε_cm) ≤ w_max", "w_k:mm w_max:mm σ_s:MPa s_r,max:mm"),
    concrete.CONCRETE: Wording(
        "σ_c ≤ 0.6·f_ck, or 0.45·f_ck under quasi-permanent load", "σ_c:MPa limit:MPa N:kN/ M:kNm/"
    ),
    concrete.STEEL: Wording("σ_s ≤ 0.8·f_yk", "σ_s:MPa limit:MPa N:kN/ M:kNm/"),
    concrete.LEAST: Wording("A_s,min ≤ A_s", "A_s,min:mm²/ A_s:mm²/"),
    concrete.MOST: Wording("A_s ≤ 0.04·A_c", "A_s:mm²/ A_s,max:mm²/"),
    concrete.SPACING: Wording("φ + clear gap ≤ s, and s ≤ s_max; whichever governs", "left:mm right:mm"),
    concrete.ROOM: Wording("covers + bars + gaps ≤ section, and φ ≤ cover", "needed:mm available:mm"),
    concrete.STRUT: Wording("2·|N_φθ|/t ≤ strength of cracked concrete", "σ:MPa limit:MPa N_φθ:kN/"),
    concrete.STIRRUPS: Wording("max(ρ_w,min·b/2, T/(2·A_k·f_yd)) ≤ A_sw/s of one leg", "needed:mm²/m provided:mm²/m"),
    concrete.STIRRUP_SPACING: Wording("s ≤ s_max", "s:mm s_max:mm"),
}
_AMERICAN = {
    concrete.STRENGTH: Wording(
        "(N_u, M_u) ≤ (φN_n, φM_n), on the same ray of the section's interaction diagram",
        "N_u:kN/ M_u:kNm/ φN_n:kN/ φM_n:kNm/",
    ),
    concrete.SHEAR: Wording("V_u ≤ φ·[0.66·λ_s·ρ^⅓·√f′c + σ/6]·d", "V_u:kN/ φV_c:kN/ d:mm σ:MPa"),
    concrete.CRACK: Wording("f_s ≤ 280·min(380/(s + 2.5·c_c), 300/s) MPa, and f_y", "f_s:MPa limit:MPa s:mm c_c:mm"),
}


def values(names: str, numbers: Sequence[float] | Array, per: str = "") -> list[Value]:
    """Numbers in SI base units, in the units that `names` gives."""
    found = []
    for name, number in zip(names.split(), numbers, strict=False):
        symbol, unit = name.split(":")
        shown = unit[:-1] + per if unit.endswith("/") else unit
        found.append(Value(symbol=symbol, value=float(number) * SCALES[unit.split("/")[0]], unit=shown))
    return found


def combination_name(assessor: Assessor, number: float) -> str:
    if number < 0:
        return NO_COMBINATION
    cracked, row = divmod(int(number), len(assessor.combinations))
    combination = assessor.combinations[row]
    return f"{combination.name} ({combination.limit_state}{', cracked ring' if cracked else ''})"


def _place(assessment: Assessment, station: float) -> str:
    return f"r = {assessment.model.meridian.r(assessment.s[:, [int(station)]])[0, 0]:.2f} m"


def _section_check(assessor: Assessor, kind: int, record: Array, part: str, location: str) -> Check:
    code, american = assessor.code, assessor.rules.american
    wording = (_SECTION | _AMERICAN if american else _SECTION)[kind]
    clause = (part == "ring" and code.ring_clauses.get(kind)) or code.clauses[kind]
    title = "crack width" if kind == concrete.CRACK and not american else CHECKS[kind]
    return Check(
        name=f"{title}, {part}" if part else title,
        clause=f"{code.title}, {clause}",
        utilisation=record[0],
        location=location,
        combination=combination_name(assessor, record[2]) if record[0] else NO_COMBINATION,
        formula=wording.formula,
        values=values(wording.values, record[3:], "" if part == "ring" else "/m") if record[0] else [],
    )


def _shell_checks(assessor: Assessor, assessment: Assessment) -> list[Check]:
    checks = []
    for kind in range(len(CHECKS)):
        for direction, part in enumerate(("meridional", "hoop")):
            zone = int(np.argmax(assessment.shell_records[0, :, direction, kind, 0]))
            record = assessment.shell_records[0, zone, direction, kind]
            if record[0]:
                place = f"{ZONE_NAMES[zone]} zone" + (f", {_place(assessment, record[1])}" if record[1] >= 0 else "")
                checks.append(_section_check(assessor, kind, record, "" if kind == concrete.STRUT else part, place))
            elif kind == concrete.CRACK:
                checks.append(_section_check(assessor, kind, record, part, "no tension at the bars in service"))
    return checks


def _whole_dome_checks(assessor: Assessor, assessment: Assessment) -> list[Check]:
    code, (_, buckling, source) = assessor.code, FORMULAS[type(assessment.model.meridian)]
    scaled = ", scaled to follow the finite elements" if assessor.buckling_scales else ""
    wordings = {
        "buckling": (source, Wording(buckling + scaled, "p:kPa allowed:kPa")),
        "thin shell": ("Assefa (2019)", Wording("t ≤ R/20", "t:mm limit:mm")),
        "ring proportions": (
            "design.least_ring_ratio",
            Wording(f"{assessor.ring_ratio:g}·t ≤ min(b, h)", "least:mm side:mm"),
        ),
        "deflection": (f"{code.title}, {code.displacement_clause}", Wording("(1 + creep)·u ≤ limit", "u:mm limit:mm")),
        "radial displacement": ("Assefa (2019)", Wording("u_r ≤ limit", "u_r:mm limit:mm")),
    }
    checks = []
    for name, limit in assessment.limits.items():
        value, allowed, station, combination = (float(np.ravel(each)[0]) for each in limit)
        clause, wording = wordings[name]
        place = "ring" if name.startswith("ring") else "whole shell"
        checks.append(
            Check(
                name=name,
                clause=clause,
                utilisation=value / allowed,
                location=_place(assessment, station) if station >= 0 else place,
                combination=combination_name(assessor, combination),
                formula=wording.formula,
                values=values(wording.values, (value, allowed)),
            )
        )
    return checks


def design_checks(assessor: Assessor, assessment: Assessment) -> list[Check]:
    """Of the first design of a thorough assessment, each at its worst place."""
    records = assessment.ring.records[0] if assessment.ring else []
    ring = [_section_check(assessor, kind, each, "ring", "ring") for kind, each in enumerate(records) if each[0]]
    return [*_shell_checks(assessor, assessment), *ring, *_whole_dome_checks(assessor, assessment)]


def failing(checks: Sequence[Check]) -> list[Check]:
    """The worst first."""
    return sorted((check for check in checks if not check.passes), key=lambda check: -check.utilisation)
