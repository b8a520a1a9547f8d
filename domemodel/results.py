"""What every command returns. Numbers are in the problem file's bare units, as in `result.json`."""

import hashlib
import json
import platform
from collections.abc import Iterable
from importlib import metadata
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from domemodel.common import ProblemBase
from domemodel.readings import FileReading
from domemodel.utilisation import PASS_LIMIT, shown_utilisation

Verdict = Literal["confirmed", "not-confirmed", "infeasible", "unchecked"]
CheckGroup = Literal["ultimate", "stability", "serviceability", "detailing"]
"""The limit state of a check, or "detailing" for a rule that does not depend on the loads."""


_TITLES = {
    "least steel": "minimum reinforcement",
    "most steel": "maximum reinforcement",
    "nominal steel": "minimum reinforcement",
    "ring steel": "ring reinforcement",
    "steel stress": "reinforcement stress",
    "least thickness": "minimum thickness",
    "greatest thickness": "maximum thickness",
    "thin shell": "thin-shell limit",
}


class Record(BaseModel):
    """A part of a result. JSON has no infinity or NaN, so neither is accepted."""

    model_config = ConfigDict(allow_inf_nan=False, use_attribute_docstrings=True, defer_build=True)


class Value(Record):
    """One number of a worked formula."""

    symbol: str
    value: float
    unit: str = ""


class Check(Record):
    """The worst place and combination for one clause."""

    name: str
    clause: str
    utilisation: float
    location: str
    combination: str
    formula: str = ""
    values: list[Value] = []
    part: str = ""
    """What is checked, such as "shell", "ring", "members" or "whole structure"."""
    limit_state: CheckGroup | None = None

    @property
    def title(self) -> str:
        """The name in the engineer's own terms. `name` is a key that programs rely on, and does not change."""
        subject, comma, place = self.name.partition(",")
        return _TITLES.get(subject, subject) + comma + place

    @property
    def shown(self) -> str:
        """The utilisation as text."""
        return shown_utilisation(self.utilisation)

    @property
    def passes(self) -> bool:
        return self.utilisation <= PASS_LIMIT


def failure_warning(checks: Iterable[Check]) -> list[str]:
    """A warning that names, in the given order, those that fail; if any do."""
    failed = "; ".join(f"{check.title} ({check.shown})" for check in checks if not check.passes)
    return [f"Checks that fail: {failed}."] if failed else []


class Objective(Record):
    name: Literal["cost", "mass"]
    value: float
    unit: str


class Comparison(Record):
    """One quantity by both paths, where they differ most. Deviations and errors are shares of its peak."""

    quantity: str
    fast: float
    fe: float
    deviation: float
    tolerance: float
    mesh_error: float
    agrees: bool
    case: str = ""
    unit: str = ""


class Totals(Record):
    """What designs of any kind are compared by. None means that a price or a factor was not given."""

    mass: float
    """kg."""
    cost: float | None = None
    currency: str = ""
    carbon: float | None = None
    """kg CO₂e."""


class Neighbour(Record):
    """The objective with one variable moved away from the optimum; None where that design is infeasible."""

    variable: str
    value: float
    unit: str
    objective: float | None


class Search(Record):
    method: str
    evaluations: int
    history: list[tuple[int, float]] = []
    """Evaluations so far, and the best feasible objective by then."""
    lower_bound: float | None = None
    proved_optimal: bool = False
    neighbours: list[Neighbour] = []


class Provenance(Record):
    input_hash: str
    seed: int | None = None
    versions: dict[str, str]


class Result(Record):
    """The keys common to shells and trusses. Each kind adds `design` and `forces`."""

    format: Literal[1] = 1
    name: str
    structure: str
    """The problem's `structure.type`."""
    method: str
    """The solver that gave `forces`."""
    verdict: Verdict
    reasons: list[str] = []
    """Why the verdict is not `confirmed`, and what to change."""
    missing: list[str] = []
    """Components that are not installed and were needed, each with its cure."""
    objective: Objective | None = None
    totals: Totals | None = None
    checks: list[Check] = []
    comparison: list[Comparison] = []
    search: Search | None = None
    warnings: list[str] = []
    frequencies: list[float] = []
    """The lowest natural frequencies by the fast path, in Hz."""
    fe_frequencies: list[float] = []
    """The same by finite elements."""
    fixed_problem: dict[str, Any] | None = None
    """The problem with every size, section and bar of this design fixed. It is saved as `design.toml`."""
    readings: list[FileReading] = []
    """What was understood of each file that the problem named."""
    provenance: Provenance
    attachments: dict[str, bytes] = Field(default={}, exclude=True, repr=False)
    """Files that only the finite-element path can make, by name: VTU meshes and PNG pictures."""

    @property
    def governing(self) -> Check | None:
        return max(self.checks, key=lambda check: check.utilisation, default=None)

    def to_dict(self) -> dict[str, Any]:
        return self.model_dump(mode="json")


def provenance(problem: ProblemBase, seed: int | None = None, packages: Iterable[str] = ()) -> Provenance:
    """The hash is of the validated problem, so comments, layout and the choice of units do not change it."""
    text = json.dumps(problem.model_dump(mode="json"), sort_keys=True)
    versions = {"python": platform.python_version()}
    for package in ("cupola", "numpy", "scipy", *packages):
        try:
            versions[package] = metadata.version(package)
        except metadata.PackageNotFoundError:
            versions[package] = "not installed"
    return Provenance(input_hash=hashlib.sha256(text.encode()).hexdigest(), seed=seed, versions=versions)
