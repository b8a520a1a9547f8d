"""A truss as it is drawn, even one that is not whole or not valid."""

from typing import Self

from domemodel.results import Record
from domemodel.truss.model import Truss


class Wireframe(Record):
    """Members and supports are places in `nodes`, from 0."""

    nodes: list[list[float]]
    """In m."""
    joint_ids: list[int]
    members: list[list[int]] = []
    supports: list[int] = []
    groups: list[int] = []
    """Of each member, from 0."""
    group_names: list[str] = []
    """Empty where the groups have no names."""

    @classmethod
    def of(cls, truss: Truss) -> Self:
        return cls(
            nodes=truss.nodes.tolist(),
            joint_ids=truss.joint_ids.tolist(),
            members=truss.members.tolist(),
            supports=truss.supports.tolist(),
            groups=truss.groups.tolist(),
            group_names=list(truss.group_names) if any(truss.group_names) else [],
        )
