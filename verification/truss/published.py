"""The six domes of Saraç (2005), the classical sizing problems and those on frequency, as problem trees.

The thesis's figures are lost, so its domes are reconstructed from the text: say so wherever they are reported.
"as_printed" has the joint loads as the thesis prints them, and "as_run" those that its author seems to have used.
"""

import json
from dataclasses import dataclass
from importlib import resources
from typing import Any

DOMES = ("dome354_h434", "dome354_h828", "dome756", "dome208", "dome560", "dome444")
CLASSICAL = ("bar10", "bar25", "bar25_discrete", "bar120")
CASES = (*((name, "as_printed") for name in (*DOMES, *CLASSICAL)), *((name, "as_run") for name in DOMES[:3]))
"""Every name with each of its variants."""


@dataclass(frozen=True)
class Published:
    tree: dict[str, Any]
    """The sizing problem, joint by joint, with the stability check off."""
    printed_mass: float
    """kg."""
    printed_sections: list[str] | None
    best_mass: float
    """The lightest known, in kg."""
    best_sizes: list[str] | list[float]
    """Its sections, or its areas in m²."""

    def with_sizes(self, sizes: list[str] | list[float]) -> dict[str, Any]:
        """The tree of one fixed design."""
        free = ("sections", "areas", "area_catalogue")
        structure = {key: value for key, value in self.tree["structure"].items() if key not in free}
        return self.tree | {"structure": structure | {"sections" if isinstance(sizes[0], str) else "areas": sizes}}


def _data(name: str) -> dict[str, Any]:
    return json.loads((resources.files("verification.truss") / "data" / f"{name}.json").read_bytes())


def frequency_problem(name: str) -> tuple[dict[str, Any], float]:
    """The tree of "dome600" or "dome1180", and the mass in kg that Kaveh and Biabani Hamedani reach."""
    data = _data(name)
    return data["problem"], data["printed_mass"]


def published(name: str, variant: str = "as_printed") -> Published:
    data = _data(name)
    tree, best = data["problem"], data["best"][variant]
    if variant == "as_run":
        printed = {load["case"]: load for load in tree["loads"]}
        tree["loads"] = [printed[load] if isinstance(load, str) else load for load in data["as_run"]]
    return Published(tree, data["printed_mass"], data["printed_sections"], best["mass"], best["sizes"])
