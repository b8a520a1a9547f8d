"""How near members with stiff joints are to a plastic hinge. It is no clause: it ranks the trials for collapse."""

import numpy as np

from designcodes.steel.code import MemberChecks, Members
from designcodes.steel.demands import Demands
from designcodes.steel.ec3 import reduction_factor, relative_slenderness
from designcodes.steel.working import Working
from domemodel.truss.design import Steel

_AT_A_JOINT = 0.75
"""The weight of a moment at a member's end. A hinge there sheds moment, while one in the span lets it buckle."""
_RESTRAINED_LENGTH = 0.7
"""Of a member whose neighbours are compressed too, but less, over its true length."""


def hinge_checks(steel: Steel, members: Members, is_bowed: bool) -> MemberChecks:
    """The axial force and the moment, each over its plastic resistance, added.

    With bowed members a dome collapses when that is near 1. The forces of straight members lack the bows'
    moments, so a buckling curve stands in for them, roughly.
    """
    sections, strength = members.sections, steel.yield_strength
    relative = relative_slenderness(_RESTRAINED_LENGTH * members.slenderness, steel.modulus, strength)
    squash, reduction = strength * sections.area, 1.0 if is_bowed else reduction_factor(relative, "a")

    def checks(demands: Demands) -> dict[str, Working]:
        axial = np.maximum(demands.compression / reduction, demands.tension) / squash
        of_box = np.hypot(demands.moment_y / sections.plastic_modulus_y, demands.moment_z / sections.plastic_modulus_z)
        bending = np.where(sections.is_box, of_box, demands.moment / sections.plastic_modulus_y) / strength
        if is_bowed:
            bending = (
                bending * np.maximum(demands.span_moment, _AT_A_JOINT * demands.end_moment) / (demands.moment + 1e-300)
            )
        return {"first hinge": Working(axial + (1.0 if is_bowed else 0.6) * bending, "", "", {})}

    return checks
