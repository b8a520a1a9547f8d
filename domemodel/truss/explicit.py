"""The `[structure]` table of a truss given joint by joint, or read from tables, a drawing or a mesh."""

import re
from collections.abc import Sequence
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import AfterValidator, Field, model_validator

from domemodel.arrays import Array
from domemodel.errors import InputError
from domemodel.fields import Id, KeyFault, Name, Positive, Text, match_keys
from domemodel.truss.faults import check_truss
from domemodel.truss.feet import MERGE_TOLERANCE, upright_and_pinned
from domemodel.truss.joints import Jointed
from domemodel.truss.model import MAX_MEMBERS, Truss
from domemodel.truss.quantities import Coordinate
from domemodel.truss.standing import UpAxis
from domemodel.truss.surface import Surface

_ONE_FOR_EACH = {
    "groups": "members",
    "joint_ids": "nodes",
    "member_ids": "members",
    "joint_names": "nodes",
    "member_names": "members",
}


def directions(text: str) -> str:
    letters = re.sub(r"[\s,]", "", text.lower())
    if letters in ("clamped", "fixed"):
        return "clamped"
    if letters in ("pin", "pinned", "yes"):
        return "xyz"
    if not re.fullmatch("[xyz]{1,3}", letters):
        raise InputError(f'is "{text[:40]}". Give the directions that are held, such as "xyz" or "z".')
    return "".join(sorted(set(letters)))


def _many(least: int = 1) -> Any:
    return Field(min_length=least, max_length=MAX_MEMBERS, fail_fast=True)


def joint_indices(ids: Array, wanted: Any, key: str) -> Array:
    """Where the joints that the user's numbers name stand in the list."""
    wanted, order = np.asarray(wanted, dtype=int), np.argsort(ids)
    found = order[np.minimum(np.searchsorted(ids[order], wanted), len(ids) - 1)]
    if len(wrong := np.argwhere(ids[found] != wanted)):
        raise KeyFault(
            f"{key}[{wrong[0][0] + 1}]",
            f"names joint {wanted[tuple(wrong[0])]}, which does not exist. Joints run from {ids.min()} to {ids.max()}.",
        )
    return found


class ExplicitTruss(Jointed):
    """Any truss. The z axis points up."""

    type: Literal["truss"]
    """The kind of structure."""
    nodes: Annotated[tuple[tuple[Coordinate, Coordinate, Coordinate], ...], _many(2)]
    """x, y and z of each joint; or a CSV or xlsx file with the columns joint, x, y, z and, if wanted, support."""
    members: Annotated[tuple[tuple[Id, Id], ...], _many()]
    """Each member's two joints; or a CSV or xlsx file with the columns start, end and maybe member, group, section."""
    groups: Annotated[tuple[Annotated[Id, Field(ge=1)], ...], _many()] | None = None
    """The group of each member, from 1. A group shares one section. By default each member is its own."""
    supports: Annotated[tuple[tuple[Id, Annotated[str, AfterValidator(directions)]], ...], _many()]
    """Joints with what is held, such as [1, "xyz"] or [1, "clamped"]; a table of them; or "base" to pin the lowest."""
    panels: Annotated[tuple[Annotated[tuple[Id, ...], Field(min_length=3, max_length=200)], ...], _many()] | None = None
    """The joints round each cladding panel, for area loads. Not needed where triangles of members cover the plan."""
    geometry: Name | None = None
    """In place of nodes and members: a DXF drawing, a mesh of lines or faces, or the workbook of a whole model."""
    geometry_unit: Literal["m", "cm", "mm", "ft", "in"] | None = None
    """The unit of a mesh, of a drawing in place of its own, and of a table of joints whose titles give none."""
    up_axis: UpAxis | None = None
    """The axis that points up in the joints' coordinates and in their file. By default z. Loads always have z up."""
    merge_tolerance: Annotated[Positive, Field(ge=1e-7, le=0.01)] = MERGE_TOLERANCE
    """Ends read from a file are merged if they are nearer than this share of the model's size."""
    joint_ids: Annotated[tuple[Id, ...], _many()] | None = None
    """The number of each joint, if not 1, 2, 3 and so on."""
    member_ids: Annotated[tuple[Id, ...], _many()] | None = None
    """The number of each member, if not 1, 2, 3 and so on."""
    joint_names: Annotated[tuple[Name, ...], _many()] | None = None
    """Filled in from a table that names its joints. Loads and a table of reference forces may use the names."""
    member_names: Annotated[tuple[Name, ...], _many()] | None = None
    """The same for members."""
    group_names: Annotated[tuple[Name, ...], _many()] | None = None
    """A name for each group."""
    import_notes: Annotated[tuple[Text, ...], _many(0)] = ()
    """Filled in as files are read: each merge, and what was passed over. The report lists them."""

    @model_validator(mode="before")
    @classmethod
    def _set_upright(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        data = match_keys(data, cls.model_fields)
        if data.get("geometry") is not None:
            raise KeyFault("geometry", "names a file that has not been read. Give nodes and members.")
        return upright_and_pinned(data)

    @model_validator(mode="after")
    def _check(self) -> Self:
        for key, wanted in _ONE_FOR_EACH.items():
            given, count = getattr(self, key), len(getattr(self, wanted))
            if given and len(given) != count:
                raise KeyFault(key, f"has {len(given)} entries for {count} {wanted}. Give one for each.")
        for key, numbers in (
            ("joint_ids", self.joint_ids or ()),
            ("member_ids", self.member_ids or ()),
            ("supports", [joint for joint, _ in self.supports]),
        ):
            values, counts = np.unique(numbers, return_counts=True)
            if (counts > 1).any():
                raise KeyFault(key, f"has the number {values[counts > 1][0]} twice. Give it once.")
        used = set(self.groups or range(1, len(self.members) + 1))
        if max(used) > len(used):
            empty = min(set(range(1, len(used) + 1)) - used)
            raise KeyFault("groups", f"has no member in group {empty}. Number the groups 1, 2, 3 without gaps.")
        if self.group_names and len(self.group_names) != len(used):
            raise KeyFault("group_names", f"has {len(self.group_names)} names for {len(used)} groups. Give one each.")
        check_truss(self.build())
        return self

    @property
    def member_count(self) -> int:
        return len(self.members)

    def build(self, rise: float | None = None) -> Truss:
        nodes = np.array(self.nodes)
        ids = np.array(self.joint_ids or range(1, len(nodes) + 1))
        groups = np.array(self.groups or range(1, len(self.members) + 1)) - 1
        supports = joint_indices(ids, [joint for joint, _ in self.supports], "supports")
        fixed = np.zeros(nodes.shape, dtype=bool)
        fixed[supports] = [[axis in held or held == "clamped" for axis in "xyz"] for _, held in self.supports]
        clamped = np.zeros(nodes.shape, dtype=bool)
        clamped[supports] = [[held == "clamped"] for _, held in self.supports]
        centre, span = _plan(nodes, supports)
        truss = Truss(
            nodes=nodes,
            members=joint_indices(ids, self.members, "members"),
            groups=groups,
            supports=supports,
            fixed=fixed,
            group_names=self.group_names or ("",) * (groups.max() + 1),
            joint_ids=ids,
            member_ids=np.array(self.member_ids or range(1, len(groups) + 1)),
            surface=Surface("sphere", span, max(float(np.ptp(nodes[:, 2])), 1e-6 * span)),
            panels=_panels(ids, self.panels or ()),
            centre=(float(centre[0]), float(centre[1])),
            clamped=clamped if clamped.any() else None,
        )
        return self.joined(truss)


def _plan(nodes: Array, supports: Array) -> tuple[Array, float]:
    """The middle and the diameter of the smaller of two circles round the plan: about the supports, or the outline."""
    plan = nodes[:, :2]
    centres = np.array([plan[supports].mean(axis=0), (plan.min(axis=0) + plan.max(axis=0)) / 2])
    spans = 2 * np.linalg.norm(plan - centres[:, None], axis=2).max(axis=1)
    best = int(spans[1] < 0.999 * spans[0])
    return centres[best], float(spans[best] or np.ptp(nodes[:, 2]))


def _panels(ids: Array, panels: Sequence[Sequence[int]]) -> tuple[Array, ...]:
    if not panels:
        return ()
    width, seen = max(map(len, panels)), set()
    for number, panel in enumerate(panels, 1):
        if len(set(panel)) < len(panel) or frozenset(panel) in seen:
            raise KeyFault(f"panels[{number}]", "repeats a joint or an earlier panel. Give each once.")
        seen.add(frozenset(panel))
    padded = joint_indices(ids, [[*panel, *[panel[0]] * (width - len(panel))] for panel in panels], "panels")
    sizes = np.array([len(panel) for panel in panels])
    return tuple(padded[sizes == size, :size] for size in np.unique(sizes))
