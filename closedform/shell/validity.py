"""Where each closed form can be trusted: N_phi, N_theta and M_phi within 5% of their peaks by finite elements.

The limits are fitted to random spheres and cones under gravity. The verification suite maps the errors and holds the
limits against them.
"""

import math
from typing import NamedTuple

import numpy as np

from domemodel.shell.model import ShellModel

GOOD = 0.05
_ROUNDING = 1 + 1e-9


class Region(NamedTuple):
    slenderness: float
    """The least R/t, with the hoop radius of curvature at the edge."""
    span: float
    """The least span/t."""
    edge: float = math.inf
    """The greatest cot φ/λ at the support. It is the size of the terms that Geckeler drops."""
    rim: float = math.inf
    """The same at an opening."""
    ring: float = 0.0
    """The least span over the ring's depth. A deep ring is no beam."""


REGIONS: dict[str, dict[str, Region]] = {
    "bessel": {
        "fixed": Region(50, 50),
        "hinged": Region(30, 30),
        "sliding": Region(30, 50),
        "membrane": Region(30, 50),
        "flush ring": Region(100, 50, ring=40),
        "centred ring": Region(50, 50, ring=30),
    },
    "geckeler": {
        "fixed": Region(100, 50, 0.05, 0.075),
        "hinged": Region(150, 50, 0.05, 0.075),
        "sliding": Region(150, 100, 0.075, 0.1),
        "membrane": Region(150, 200, 0.1, 0.075),
        "flush ring": Region(100, 50, 0.03, 0.075, ring=80),
    },
    "membrane": {"membrane": Region(150, 200, 0.1, rim=0)},
}
"""By method and support. With a support that is not listed, the method has no good region."""


def support_name(model: ShellModel) -> str:
    return f"{model.ring.joint} ring" if model.ring and model.acting_ring else model.support


def excesses(model: ShellModel, method: str) -> list[str]:
    """Each way in which one design lies outside the method's good region."""
    meridian, thickness, support = model.meridian, model.thickness, support_name(model)
    if (region := REGIONS[method].get(support)) is None:
        return [f'it has none for the support "{support}"']
    if model.columns:
        return ["it has none on columns, since a ring is no beam near their heads"]

    def dropped(s: float) -> float:
        return float(model.decay_length(s) * np.cos(meridian.angle(s)) / meridian.r(s)) if s else 0.0

    least = {
        "R/t": (float(meridian.hoop_radius(meridian.edge) / thickness), region.slenderness),
        "span/t": (float(2 * meridian.base_radius / thickness), region.span),
    }
    if model.ring and region.ring:
        least["span/ring depth"] = (float(2 * meridian.base_radius / model.ring.depth), region.ring)
    most = {"edge": (dropped(meridian.edge), region.edge), "opening": (dropped(meridian.top), region.rim)}
    return [
        *(
            f"{name} is {math.floor(value)}, below {limit:g}"
            for name, (value, limit) in least.items()
            if value * _ROUNDING < limit
        ),
        *(
            f"cot φ/λ at the {name} is {value:.3f}, above {limit:g}" if limit else "the shell has an opening"
            for name, (value, limit) in most.items()
            if value > limit
        ),
    ]


def warnings(model: ShellModel, method: str) -> list[str]:
    """For one design. Empty within the method's good region, and for finite elements."""
    if method not in REGIONS or not (found := excesses(model, method)):
        return []
    better = '"fe"' if method == "bessel" or excesses(model, "bessel") else '"bessel" or "fe"'
    return [
        f'The design is outside the good region of the method "{method}": {"; ".join(found)}. Its forces may be more '
        f"than {GOOD:.0%} of their peak out. Rely on those of {better}."
    ]
