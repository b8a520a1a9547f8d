"""The shear of a ring on columns."""

import numpy as np

from designcodes.concrete.log import Symbol
from designcodes.concrete.rules import Rules
from domemodel.arrays import Array
from domemodel.shell.columns import ring_shear
from domemodel.shell.forces import EDGE
from domemodel.shell.model import ShellModel
from optimizer.shell.checks.envelope import ULTIMATE, CaseBounds, Envelope
from optimizer.shell.checks.limits import Limit

_TORSION, _REACTION = EDGE.index("ring_torsion"), EDGE.index("reaction_z")


def with_shear_as_torque(bounds: CaseBounds, model: ShellModel) -> CaseBounds:
    """For the choice of bars, a shear V is the torque V·b: it needs no fewer stirrups, and more hoop bars."""
    if not (model.columns and model.ring):
        return bounds
    torque = np.zeros_like(bounds.edge_low)
    torque[..., _TORSION] = (
        ring_shear(model, np.maximum(-bounds.edge_low, bounds.edge_high)[..., _REACTION]) * model.ring.width
    )
    return bounds._replace(edge_low=bounds.edge_low - torque, edge_high=bounds.edge_high + torque)


def strut_limit(model: ShellModel, rules: Rules, envelope: Envelope) -> Limit:
    """The struts of the ring's truss, at 45°, under shear and torsion together. `envelope` has the torque alone."""
    assert model.ring
    width, depth, sizes = model.ring.width, model.ring.depth, np.maximum(-envelope.edge_low, envelope.edge_high)
    wall = width * depth / (2 * (width + depth))
    by_shear = rules.strut / 2 * width * 0.9 * np.maximum(depth - rules.cover - 0.03, depth / 2)
    by_torque = rules.strut * (width - wall) * (depth - wall) * wall
    shear, torque = ring_shear(model, sizes[..., _REACTION]), sizes[..., _TORSION]
    used = (shear / by_shear + torque / by_torque) * (envelope.limit_states == ULTIMATE)
    worst = np.arange(len(used)), used.argmax(axis=1)
    numbers: dict[Symbol, Array | float] = {
        Symbol("V_Ed", "kN"): shear[worst],
        Symbol("V_Rd,max", "kN"): by_shear[:, 0],
        Symbol("T_Ed", "kNm"): torque[worst],
        Symbol("T_Rd,max", "kNm"): by_torque[:, 0],
    }
    clause, formula = "EN 1992-1-1, 6.3.2(4), with the code's strength of a strut", "V_Ed/V_Rd,max + T_Ed/T_Rd,max"
    return Limit("shear and torsion, ring", clause, "ultimate", formula, numbers, used[worst], -1, worst[1], "ring")
